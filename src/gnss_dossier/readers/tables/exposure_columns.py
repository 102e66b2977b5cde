"""Which columns of an exposure table give its time, its amount, its health and its groups."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.history import HOUR
from gnss_dossier.readers.tables import classes, contents, dates
from gnss_dossier.readers.tables.contents import SATELLITE, Column
from gnss_dossier.readers.tables.exposure_times import MONTHS, calendar_span, spans_of_time
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.outside_table import TOTAL
from gnss_dossier.readers.tables.table import Question, Table, has_word

_HEALTHY = re.compile(
    "healthy|usable|ok|operational|active|nominal|(in|en) service|available|good|gesund|sain"
)
_UNHEALTHY = re.compile(
    r"(un|not\s|non-?)(healthy|usable|operational|available)|outage|marginal|maintenance|inactive"
    r"|spare|reserve|(in )?test(ing)?|(de)?commission(ing|ed)|retired|(out of|hors) service|down"
    r"|off|ungesund"
)
_GROUPING = re.compile(r"[.,'’\s](?=\d{3}(\D|$))|%")
# The beginnings of words in a heading.
_COUNTS_IF_YES = r"healthy|usable|in service|includ|counts?\b|counted|active|operational|valid"
_HEALTH = r"healthy|usable|in service|operat|gesund|sains?\b|исправ|健康"
_MOST = 70  # Satellites of one constellation.
_LOST = "unhealthy|unusable|outage|down|maint|gap|missing|exclud"
_LOST_IN_PROSE = "unhealthy|unusable|not (healthy|usable)|out of service|decommission|retired"
_PART_OF_THE_TIME = (
    r"quart|trimest|half|semest|month|monat|mois|mes\b|week|woche|semaine|doy|days?\b|tage?\b"
    r"|jours?\b|coverage|uptime|availab"
)
_GROUP = r"block|plane|slot|group|orbit|shell|generation|batch|svn?\b|sat|prn"
_NO_GROUP = (
    r"remark|note|comment|source|descri|no\b|nr\b|id\b|row|index|number|item|export|version|rev"
    r"|updat|creat|author|status|file|signal|freq|station|receiver|bemerk"
)


def judge(table: Table) -> None:
    """Find the time and the amount by their contents, or put each doubt on the table."""
    rows = [row for row in table.rows if not any(map(TOTAL.match, row[1]))]
    trial = replace(table, rows=rows[:: 1 + len(rows) // 1500])
    _find_time(trial)
    if "satellite" not in table.fields:
        for column in contents.unnamed(trial):
            if column.names(SATELLITE) and column.mostly(r"[A-Z]+ ?\d+"):
                column.take("satellite")
    contents.find_constellation(trial)
    try:
        times = spans_of_time(replace(trial, cautions=[]))
    except Question:
        raise
    except InputError:
        return  # The whole table is read next, and that names the row.
    lengths = [(ends - begins) / HOUR for begins, ends in times]
    if not amount_field(table):
        _find_amount(trial, lengths)
    if amount := amount_field(table):
        _check_amount(trial, amount, lengths)
    if table.doubts:
        take_groups(table)


def amount_field(table: Table) -> str | None:
    return next((name for name in ("hours", "satellites") if name in table.fields), None)


def _find_time(table: Table) -> None:
    """Years, quarters or months; or else the first two columns of dates."""
    fields = table.fields
    columns = [c for c in contents.unnamed(table) if not c.names(contents.PAPERWORK)]
    for column in columns:
        if "date" in fields or {"start", "end"} <= fields.keys():
            break
        spans = [calendar_span(cell) for cell in column.values]
        if "year" in fields and not all(spans):
            spans = [calendar_span(f"2020 {cell}") for cell in column.values]
            if column.type == contents.NUMBER:  # They must go round, and follow the year.
                name = {12: "month", 4: "quarter"}.get(len(spans))
                if name and all(spans) and column.index == fields["year"] + 1:
                    column.take(name)
                continue
        if all(spans) and column.type != contents.DATE:
            months = min(span[2] for span in spans if span)
            column.take({12: "year", 1: "month"}.get(months, "quarter"))
        elif column.type == contents.DATE and not MONTHS.keys() & fields.keys():
            column.take("end" if "start" in fields else "start")
    index = fields.get("date", None if "end" in fields else fields.get("start"))
    if index is not None and index not in table.declared:
        _one_date(Column(table, index))
    day = fields.get("date")
    for column in columns:
        if day is not None and column.type == contents.DATE and column.index not in table.meant:
            Column(table, day).ask(["start", "date"], "Another date follows.")
            column.ask(["end", TEXT], "It may be the last day of each row.")


def _one_date(column: Column) -> None:
    """One date for each month, quarter or year stands for all of it, or for that day alone."""
    table = column.table
    if column.values and all(calendar_span(c) and not dates.readings(c) for c in column.values):
        column.take("month")
    elif column.index in table.meant:
        column.take("date")
    for order in dates.ORDERS:
        days = [found[order].utc for c in column.values if order in (found := dates.readings(c))]
        edges = all(day.day == 1 for day in days) or all((day + 24 * HOUR).day == 1 for day in days)
        steps = set(np.diff(sorted(12 * day.year + day.month for day in days)).tolist())
        name = next((name for name, months in MONTHS.items() if steps == {months}), None)
        if name and edges and len(days) == len(column.values) > 2:
            largest = max(_median(Column(table, other)) for other in range(len(table.header)))
            if largest > 2100:  # More hours than any day has, and no year.
                column.take(name)
            else:
                column.ask([name, "date"], f"Each may stand for its {name}, or for its day.")
            return


def _median(column: Column, lengths: Sequence[float] = ()) -> float:
    """Of its numbers, each over its row's length. Three digits after a mark are thousands."""
    digits = (_GROUPING.sub("", cell).replace(",", ".") for cell in column.cells)
    pairs = zip(digits, lengths or repeat(1), strict=False)
    found = [float(n) / hours for n, hours in pairs if re.fullmatch(r"\d+\.?\d*", n) and hours > 0]
    return float(np.median(found)) if found and column.type == contents.NUMBER else 0.0


def _find_amount(table: Table, lengths: Sequence[float]) -> None:
    """Hours give a plausible fleet when they are spread over the row's time. A count is one."""
    single, fits = "satellite" in table.fields, []
    for column in contents.unnamed(table):
        fleet, value = _median(column, lengths), _median(column)
        if column.names(_LOST, contents.MEASURED, "fault|cumul|kumul") or not value:
            continue
        if column.names(r"days?\b|tage") and column.names(SATELLITE) and 1 < 24 * fleet < _MOST:
            fits.append((column, "satellite_days"))
        elif (0.5 < fleet < 1.001) if single else (2 < fleet < _MOST and value > _MOST):
            fits.append((column, "satellite_hours"))
        elif 2 <= value <= _MOST and not (single or column.names(_PART_OF_THE_TIME, r"hours?\b")):
            fits.append((column, "satellites"))
    named = [fit for fit in fits if fit[1] != "satellites"]
    named = named or [fit for fit in fits if fit[0].names(SATELLITE, _HEALTH)]
    best = [fit for fit in named if fit[0].names(_HEALTH)] or named
    for place, (column, meaning) in enumerate(best or fits):
        if len(best) == 1:
            column.take(meaning)
        else:
            column.ask([TEXT, meaning] if place else [meaning, TEXT], "It may be the exposure.")


def _check_amount(table: Table, amount: str, lengths: Sequence[float]) -> None:
    """Another column may show that the amount is more than was monitored and healthy."""
    read = Column(table, table.fields[amount])
    if read.names("cumul|kumul|running|so far|to date"):
        problem = f"{read.heading!r} is a running total. Give each row its own hours."
        raise table.error(table.numbers[0], problem)
    gross, fleet = not read.names(_HEALTH), _median(read, lengths if amount == "hours" else ())
    for column in contents.unnamed(table):
        if column.type != contents.NUMBER or set(column.values) <= {"0", "1"}:
            continue
        in_hours = _median(column) > _MOST
        fewer = fleet > 1.001 * _median(column, lengths if in_hours else ())
        if gross and column.names(_LOST):
            column.ask([TEXT], f"If {read.heading!r} includes it, subtract it there first.")
        elif gross and fewer and column.names("healthy|usable"):
            read.ask([TEXT, table.meaning(read.index)], "It may include unhealthy time.")
            meaning = "satellite_hours" if in_hours else "satellites"
            column.ask([meaning, TEXT], f"It may be the healthy part of {read.heading!r}.")
        elif amount == "satellites" and column.names(_PART_OF_THE_TIME):
            percent = "%" in column.heading + column.values[0]
            share = "percent" if percent or 24 * _median(column, lengths) > 1.001 else "days"
            if not {"start", "date"} & table.fields.keys() or column.names("coverage|monitor"):
                choices = [name for name in MONTHS if column.names(name)] or [share, TEXT]
                column.ask(choices, "It may be the part of the row's time that counts.")


def unhealthy_rows(table: Table) -> set[int]:
    """By a column that gives each row's health, whatever its heading."""
    stated = [table.fields["health"]] if "health" in table.fields else []
    return {row for i in [*table.undeclared(), *stated] for row in _unhealthy(Column(table, i))}


def _unhealthy(column: Column) -> list[int]:
    table, heading = column.table, column.heading
    cells = dict(zip(table.numbers, map(classes.folded, column.cells), strict=True))
    values, stated = set(cells.values()) - {""}, column.index in table.fields.values()
    healthy, unhealthy = (set(filter(form.fullmatch, values)) for form in (_HEALTHY, _UNHEALTHY))
    yes, no = values & classes.YES, values & classes.NO
    if column.names("unhealthy|unusable|exclud"):
        healthy, unhealthy = healthy | no, unhealthy | yes
    elif stated or column.names(_COUNTS_IF_YES):
        healthy, unhealthy = healthy | yes, unhealthy | no
    if not (rest := values - healthy - unhealthy):
        if unhealthy:
            table.fields.setdefault("health", column.index)
        return [row for row, value in cells.items() if value in unhealthy]
    # A health of 0 is good in GPS, and bad in a column of flags.
    codes = len(values) > 1 and (values <= {"0", "1"} or column.names(r"health\b"))
    coded = codes and column.names("health", _COUNTS_IF_YES, _LOST)
    if stated or coded or (unhealthy and not column.names("remark|note|comment")):
        row, setting = next(row for row in cells if cells[row] in rest), table.as_text(heading)
        written = quoted(dict(table.rows)[row][column.index])
        problem = f"{quoted(heading)} seems to give the health, but {written} is not known."
        cure = f"Write healthy or unhealthy. If it is something else, set {setting}."
        raise table.error(row, f"{problem} {cure}", ignoring=setting)
    marks = no if values == yes | no and len(values) > 1 else unhealthy
    marks |= {value for value in rest if has_word(_LOST_IN_PROSE, value)}
    rows = (row for row, value in cells.items() if value in marks)
    table.caution_rows(f"that {quoted(heading)} may mark as no exposure", rows, "They count.")
    return []


def take_groups(table: Table) -> list[str]:
    """The columns that can tell overlapping rows apart. A row's number, date or remark cannot."""

    def is_group(column: Column) -> bool:
        if column.index in table.declared or column.names(_GROUP):
            return table.declared.get(column.index) != TEXT
        values = filter(None, map(classes.folded, column.values))
        plain = (re.fullmatch(r"[\d.,:%\s]+", value) or dates.is_date(value) for value in values)
        return not (column.names(_NO_GROUP) or all(plain))

    groups = [index for index in table.unread() if is_group(Column(table, index))]
    table.meant = dict.fromkeys(groups, "label") | table.meant
    return [table.header[index] for index in groups]

"""Which columns of an exposure table give its time, its amount, its health and its groups."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.history import HOUR
from gnss_dossier.readers.tables import classes, contents, dates, satellites
from gnss_dossier.readers.tables.contents import SATELLITE, Column
from gnss_dossier.readers.tables.exposure_times import MONTHS, calendar_span, spans_of_time
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.outside_table import TOTAL
from gnss_dossier.readers.tables.table import Question, Table, filled, has_word

_HEALTHY = re.compile(
    "healthy|usable|ok|operational|active|nominal|(in|en) service|available|good|gesund|sain"
)
_UNHEALTHY = re.compile(
    r"(un|not\s|non-?)(healthy|usable|operational|available)|outage|marginal|maintenance|inactive"
    r"|spare|reserve|(in )?test(ing)?|(de)?commission(ing|ed)|retired|(out of|hors) service|down"
    r"|off|ungesund"
)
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
            if column.names(SATELLITE) and column.mostly(lambda c: re.fullmatch(r"[A-Z]+ ?\d+", c)):
                table.take(column.index, "satellite")
    for column in contents.unnamed(trial):
        if all(cell.upper() in satellites.NAMES for cell in column.values):
            table.take(column.index, "constellation")
    try:
        lengths = [
            (ends - begins) / HOUR for begins, ends in spans_of_time(replace(trial, cautions=[]))
        ]
    except Question:
        raise
    except InputError:
        return  # The whole table is read next, and that names the row.
    if not {"hours", "satellites"} & table.fields.keys():
        _find_amount(trial, lengths)
    if amount := next((name for name in ("hours", "satellites") if name in table.fields), None):
        _check_amount(trial, amount, lengths)
    if table.doubts:
        table.meant |= {
            table.header.index(name): "label" for name in group_columns(table)
        } | table.meant


def _find_time(table: Table) -> None:
    """Years, quarters or months; or else the first two columns of dates."""
    fields = table.fields
    for column in contents.unnamed(table):
        if (
            column.names(contents.PAPERWORK)
            or "date" in fields
            or {"start", "end"} <= fields.keys()
        ):
            continue
        spans = [calendar_span(cell) for cell in column.values]
        if "year" in fields and not all(spans):
            spans = [calendar_span(f"2020 {cell}") for cell in column.values]
            if column.type == contents.NUMBER:  # They must go round, and follow the year.
                name = {12: "month", 4: "quarter"}.get(len(spans))
                if name and all(spans) and column.index == fields["year"] + 1:
                    table.take(column.index, name)
                continue
        if all(spans) and column.type != contents.DATE:
            months = min(span[2] for span in spans if span)
            table.take(column.index, {12: "year", 1: "month"}.get(months, "quarter"))
        elif column.type == contents.DATE and not MONTHS.keys() & fields.keys():
            table.take(column.index, "end" if "start" in fields else "start")
    index = fields.get("date", None if "end" in fields else fields.get("start"))
    if index is not None and index not in table.declared:
        _one_date(Column(table, index))
    for column in contents.unnamed(table) if "date" in fields else ():
        if column.type == contents.DATE and not column.names(contents.PAPERWORK):
            table.ask(fields.get("date", index or 0), ["start", "date"], "Another date follows.")
            table.ask(column.index, ["end", TEXT], "It may be the last day of each row.")


def _one_date(column: Column) -> None:
    """One date for each month, quarter or year stands for all of it, or for that day alone."""
    table, index = column.table, column.index
    if column.values and all(calendar_span(c) and not dates.readings(c) for c in column.values):
        table.take(index, "month")
    elif index in table.meant:
        table.take(index, "date")
    for order in dates.ORDERS:
        days = [found[order].utc for c in column.values if order in (found := dates.readings(c))]
        edges = all(day.day == 1 for day in days) or all((day + 24 * HOUR).day == 1 for day in days)
        steps = set(np.diff(sorted(12 * day.year + day.month for day in days)).tolist())
        name = next((name for name, months in MONTHS.items() if steps == {months}), None)
        if name and edges and len(days) == len(column.values) > 2:
            largest = max(_median(Column(table, other)) for other in range(len(table.header)))
            if largest > 2100:  # More hours than any day has, and no year.
                table.take(index, name)
            else:
                table.ask(index, [name, "date"], f"Each may stand for its {name}, or for its day.")
            return


def _median(column: Column, lengths: Sequence[float] = ()) -> float:
    """Of its numbers, each over its row's length. Three digits after a mark are thousands."""
    digits = (
        re.sub(r"[.,'’\s](?=\d{3}(\D|$))|%", "", cell).replace(",", ".") for cell in column.cells
    )
    pairs = zip(digits, lengths or repeat(1), strict=False)
    found = [
        float(n) / length for n, length in pairs if re.fullmatch(r"\d+\.?\d*", n) and length > 0
    ]
    return float(np.median(found)) if found and column.type == contents.NUMBER else 0.0


def _find_amount(table: Table, lengths: Sequence[float]) -> None:
    """Hours give a plausible fleet when they are spread over the row's time. A count is one."""
    single, fits = "satellite" in table.fields, {}
    for column in contents.unnamed(table):
        fleet, value = _median(column, lengths), _median(column)
        if column.names(_LOST, contents.MEASURED, "fault|cumul|kumul") or not value:
            continue
        if column.names(r"days?\b|tage") and column.names(SATELLITE) and 1 < 24 * fleet < _MOST:
            fits[column.index] = "satellite_days"
        elif (0.5 < fleet < 1.001) if single else (2 < fleet < _MOST and value > _MOST):
            fits[column.index] = "satellite_hours"
        elif (
            not single and 2 <= value <= _MOST and not column.names(_PART_OF_THE_TIME, r"hours?\b")
        ):
            fits[column.index] = "satellites"
    named = [i for i in fits if fits[i] != "satellites"] or [
        i for i in fits if Column(table, i).names(SATELLITE, _HEALTH)
    ]
    best = [i for i in named if Column(table, i).names(_HEALTH)] or named
    for place, index in enumerate(best or fits):
        if len(best) == 1:
            table.take(index, fits[index])
        else:
            table.ask(index, [fits[index], TEXT][:: -1 if place else 1], "It may be the exposure.")


def _check_amount(table: Table, amount: str, lengths: Sequence[float]) -> None:
    """Another column may show that the amount is more than was monitored and healthy."""
    read = Column(table, table.fields[amount])
    if read.names("cumul|kumul|running|so far|to date"):
        raise table.error(
            table.numbers[0], f"{read.heading!r} is a running total. Give each row its own hours."
        )
    for column in contents.unnamed(table):
        counted = column.type == contents.NUMBER and not set(column.values) <= {"0", "1"}
        if counted and not read.names(_HEALTH) and column.names(_LOST):
            why = f"If {read.heading!r} includes it, subtract it there first."
            table.ask(column.index, [TEXT], why)
        elif (
            counted
            and not read.names(_HEALTH)
            and column.names("healthy|usable")
            and _median(read, lengths if amount == "hours" else ())
            > 1.001 * _median(column, lengths if _median(column) > _MOST else ())
        ):
            meaning = "satellites" if _median(column) <= _MOST else "satellite_hours"
            table.ask(
                read.index, [TEXT, table.meaning(read.index)], "It may include unhealthy time."
            )
            table.ask(
                column.index, [meaning, TEXT], f"It may be the healthy part of {read.heading!r}."
            )
        elif counted and amount == "satellites" and column.names(_PART_OF_THE_TIME):
            days = (
                24 * _median(column, lengths) <= 1.001
                and "%" not in column.heading + column.values[0]
            )
            if not {"start", "date"} & table.fields.keys() or column.names("coverage|monitor"):
                choices = ["days", TEXT] if days else ["percent", TEXT]
                choices = [name for name in MONTHS if column.names(name)] or choices
                table.ask(
                    column.index, choices, "It may be the part of the row's time that counts."
                )


def _values(table: Table, index: int) -> dict[int, str]:
    return {
        row: text for row, cells in table.rows if (text := classes.folded(filled(cells[index])))
    }


def unhealthy_rows(table: Table) -> set[int]:
    """By a column that gives each row's health, whatever its heading."""
    stated = [table.fields["health"]] if "health" in table.fields else []
    return {row for index in [*table.undeclared(), *stated] for row in _unhealthy(table, index)}


def _unhealthy(table: Table, index: int) -> set[int]:
    heading, cells = table.header[index], _values(table, index)
    values = set(cells.values())
    healthy, unhealthy = (set(filter(form.fullmatch, values)) for form in (_HEALTHY, _UNHEALTHY))
    stated = index in table.fields.values()
    if Column(table, index).names("unhealthy|unusable|exclud"):
        healthy, unhealthy = healthy | (values & classes.NO), unhealthy | (values & classes.YES)
    elif stated or Column(table, index).names(_COUNTS_IF_YES):
        healthy, unhealthy = healthy | (values & classes.YES), unhealthy | (values & classes.NO)
    rows = {row for row, value in cells.items() if value in unhealthy}
    if not (rest := values - healthy - unhealthy):
        if unhealthy:
            table.fields.setdefault("health", index)
        return rows
    # A health of 0 is good in GPS, and bad in a column of flags.
    codes = len(values) > 1 and (values <= {"0", "1"} or Column(table, index).names(r"health\b"))
    coded = codes and Column(table, index).names(f"health|{_COUNTS_IF_YES}|{_LOST}")
    if stated or coded or (unhealthy and not Column(table, index).names("remark|note|comment")):
        row = next(row for row, value in cells.items() if value in rest)
        setting = table.options.setting({heading: TEXT})
        raise table.error(
            row,
            f"{quoted(heading)} seems to give the health, but"
            f" {quoted(dict(table.rows)[row][index])} is not known. Write healthy or unhealthy. If"
            f" it is something else, set {setting}.",
            ignoring=setting,
        )
    if values <= classes.YES | classes.NO and len(values) > 1:
        rows = {row for row, value in cells.items() if value in classes.NO}
    worded = {value for value in rest if has_word(_LOST_IN_PROSE, value)}
    rows |= {row for row, value in cells.items() if value in worded}
    table.caution_rows(f"that {quoted(heading)} may mark as no exposure", rows, "They count.")
    return set()


def group_columns(table: Table) -> list[str]:
    """Those that can tell overlapping rows apart. A row's number, a date or a remark cannot."""

    def is_group(index: int) -> bool:
        if index in table.declared or Column(table, index).names(_GROUP):
            return table.declared.get(index) != TEXT
        values = set(_values(table, index).values())
        plain = (re.fullmatch(r"[\d.,:%\s]+", value) or dates.is_date(value) for value in values)
        return not (Column(table, index).names(_NO_GROUP) or all(plain))

    return [table.header[index] for index in table.unread() if is_group(index)]

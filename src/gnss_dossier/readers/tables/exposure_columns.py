"""The other columns of an exposure table: health, groups, and what would cut its hours."""

import re

from gnss_dossier._support.errors import quoted
from gnss_dossier.readers.tables import classes, dates
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.table import Table, filled, has_word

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


def _names(table: Table, index: int, stems: str) -> bool:
    return has_word(stems, table.header[index].replace("_", " "))


def _values(table: Table, index: int) -> dict[int, str]:
    return {
        row: text for row, cells in table.rows if (text := classes.folded(filled(cells[index])))
    }


def check_amount(table: Table, amount: str) -> None:
    """Stop where another column shows that the amount is more than was watched and healthy."""
    column, first = table.fields[amount], table.numbers[0] if table.rows else 1
    heading, amounts = quoted(table.header[column]), _values(table, column)
    if _names(table, column, "cumul|kumul|running|so far|to date"):
        raise table.error(first, f"{heading} is a running total. Give each row its own hours.")
    for index in table.undeclared():
        values = _values(table, index)
        numbers = {row: v for row, v in values.items() if re.fullmatch(r"[\d.,'\s]+%?", v)}
        counted = len(numbers) == len(values) and not set(values.values()) <= {"0", "1"}
        problem = ""
        if counted and not _names(table, column, "healthy"):
            if _names(table, index, _LOST):
                problem = f"looks like what is no exposure, and {heading} may include it"
            elif _names(table, index, "healthy|usable") and numbers != amounts:
                problem = f"looks like the healthy part of {heading}"
        parts = all(re.fullmatch(r"[qh][1-4]", v) or dates.month_number(v) for v in values.values())
        by_days = {"start", "date"} & table.fields.keys()
        if (
            amount == "satellites"
            and values
            and not by_days
            and (parts or _names(table, index, _PART_OF_THE_TIME))
        ):
            problem = "looks like a part of the row's time, all of which would count"
        if problem:
            setting = table.options.setting({table.header[index]: TEXT})
            raise table.error(
                first,
                f"{quoted(table.header[index])} {problem}. Give the healthy hours that were watched"
                f" in the column 'satellite_hours'. Only if they are right already, set {setting}.",
                ignoring=setting,
            )


def unhealthy_rows(table: Table) -> set[int]:
    """By a column that gives each row's health, whatever its heading."""
    stated = [table.fields["health"]] if "health" in table.fields else []
    return {row for index in [*table.undeclared(), *stated] for row in _unhealthy(table, index)}


def _unhealthy(table: Table, index: int) -> set[int]:
    heading, cells = table.header[index], _values(table, index)
    values = set(cells.values())
    healthy, unhealthy = (set(filter(form.fullmatch, values)) for form in (_HEALTHY, _UNHEALTHY))
    stated = index in table.fields.values()
    if _names(table, index, "unhealthy|unusable|exclud"):
        healthy, unhealthy = healthy | (values & classes.NO), unhealthy | (values & classes.YES)
    elif stated or _names(table, index, _COUNTS_IF_YES):
        healthy, unhealthy = healthy | (values & classes.YES), unhealthy | (values & classes.NO)
    rows = {row for row, value in cells.items() if value in unhealthy}
    if not (rest := values - healthy - unhealthy):
        if unhealthy:
            table.fields.setdefault("health", index)
        return rows
    # A health of 0 is good in GPS, and bad in a column of flags.
    codes = len(values) > 1 and (values <= {"0", "1"} or _names(table, index, r"health\b"))
    coded = codes and _names(table, index, f"health|{_COUNTS_IF_YES}|{_LOST}")
    if stated or coded or (unhealthy and not _names(table, index, "remark|note|comment")):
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
        if index in table.declared or _names(table, index, _GROUP):
            return table.declared.get(index) != TEXT
        values = set(_values(table, index).values())
        plain = (re.fullmatch(r"[\d.,:%\s]+", value) or dates.is_date(value) for value in values)
        return not (_names(table, index, _NO_GROUP) or all(plain))

    return [table.header[index] for index in table.unread() if is_group(index)]

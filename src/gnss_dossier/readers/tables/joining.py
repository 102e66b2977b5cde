"""Which sheets of a workbook make the table, and whether the others hold records."""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from gnss_dossier._support.errors import quoted
from gnss_dossier.readers.tables import classes, outside_table, satellites
from gnss_dossier.readers.tables.sheet import Sheet
from gnss_dossier.readers.tables.table import Question, Table, has_word

_YEARS = re.compile(r"(?:19|20)\d\d(?: ?[-–] ?\d{2,4})?")


def _without_years(sheets: Sequence[Sheet]) -> list[str | None]:
    """What else each name says; None for one without a year."""
    return [_YEARS.sub("", s.name).strip() if _YEARS.search(s.name) else None for s in sheets]


def named_for_years(sheets: Sequence[Sheet]) -> bool:
    """Whether the sheets' names differ only by a year."""
    rest = set(_without_years(sheets))
    return len(rest) == 1 and None not in rest


def may_be_joined(sheets: Sequence[Sheet], same_headings: bool) -> bool:
    """One sheet may lack a year, as 'Log' beside '2019'. No name may say what its rows do not."""
    rest = _without_years(sheets)
    if rest.count(None) != 1 or len(set(rest)) > 2:
        return named_for_years(sheets)
    name = sheets[rest.index(None)].name
    telling = has_word("wide|constel|health|unhealth|outage", name) or satellites.system_named(name)
    return same_headings and not (telling or classes.NARROW.match(classes.folded(name)))


def rivals(sheets: Sequence[Sheet]) -> Question:
    """For several sheets that could each be the table."""
    names = [sheet.name for sheet in sorted(sheets, key=lambda sheet: -len(sheet.rows))]
    why = (
        "Several sheets could each be the table. If more than one holds records, join them instead,"
        " with a column for what their names say."
    )
    return Question(why, "sheet", names)


def check_apart(tables: Sequence[Table], extents: Sequence[tuple[datetime, datetime]]) -> None:
    """Sheets that share a time may be copies of each other. An extent excludes its end."""
    if any(later[0] < earlier[1] for earlier, later in pairwise(sorted(extents))):
        raise rivals([table.sheet for table in tables])


def check_unread(others: Sequence[Sheet], tables: Sequence[Table], dated: bool) -> None:
    """Stop if a sheet that was not read seems to hold records; else add a caution."""
    options = tables[0].options
    read = ", ".join(quoted(table.sheet.name) for table in tables)
    for sheet in others if options.sheet is None and dated else ():
        if records := outside_table.records(sheet.rows, dated=True):
            why = (
                f"Row {records[0]} of the sheet {quoted(sheet.name)} is dated, but only {read} has"
                " a header that is known. If both hold records, join them instead."
            )
            question = Question(why, "sheet", [tables[0].sheet.name, sheet.name])
            question.ignoring = f"{options.key}.sheet={tables[0].sheet.name}"
            raise question
    if others:
        unread = ", ".join(quoted(sheet.name) for sheet in others)
        tables[0].cautions.append(f"Only the sheet {read} was read, not {unread}.")

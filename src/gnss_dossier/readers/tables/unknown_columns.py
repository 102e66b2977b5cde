"""What is not read of a log: could it make the verdict worse?"""

import re
from collections.abc import Sequence

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.history import Record
from gnss_dossier.readers.tables import classes, column_signs, dates, signs_of_scope, signs_of_time
from gnss_dossier.readers.tables.column_signs import Column, Doubt, first_doubt, is_number
from gnss_dossier.readers.tables.layout import TEXT, Layout
from gnss_dossier.readers.tables.table import Table, filled

_NO_FAULT = re.compile(
    r"false[- ](alarm|positive)|dismiss|reject|withdrawn|cancel|retract|duplicate|delet|invalid"
    r"|not? (a )?fault|exclude|spurious|fehlalarm|fausse al"
)
_QUANTITY = (
    r"block|plane|slot|peak|max|ura|iod|sigma|thresh|range|magnitude|size|elev|lat\b|lon|sever"
    r"|priority|mjd|([kcm]?m|[nuµm]s|deg|db|hz|m/s)\b"
)
# Beside a date, these repeat it.
_OF_THE_ONSET = ("year", "month", "day", "doy", "week", "tow", "hour")


def _as_unknown_number(column: Column) -> Doubt | None:
    """Under a heading that says nothing to us, numbers may be anything."""
    known = [
        column_signs.SATELLITE,
        column_signs.MEASUREMENT,
        column_signs.IDENTIFIER,
        column_signs.BYSTANDER,
        _QUANTITY,
    ]
    numbered = column.values == [str(number + 1) for number in range(len(column.entries))]
    if numbered or column.names("|".join(known)) or not column.mostly(is_number):
        return None
    open_ended = (entry for entry in column.entries if entry[0].duration_hours is None)
    return first_doubt("a number that may be a duration", "", open_ended, False)


def _doubt(column: Column, layout: Layout) -> Doubt | None:
    part = layout.field_again(column.heading)
    if part in _OF_THE_ONSET and column.mostly(lambda cell: is_number(cell) or cell.isalpha()):
        return signs_of_time.as_another_day(column, part) if part in layout.anchors else None
    found = [
        signs_of_time.as_date(column, layout),
        signs_of_time.as_part_of_an_end(column),
        signs_of_time.as_duration(column, layout),
        signs_of_time.as_unit(column),
        signs_of_time.as_time_of_day(column),
        signs_of_time.as_length_in_words(column),
        signs_of_time.as_time_zone(column),
        signs_of_scope.as_count(column),
        signs_of_scope.as_flag(column),
        signs_of_scope.as_scope(column),
        signs_of_scope.as_list(column),
        signs_of_scope.as_hint(column),
        _as_unknown_number(column),
    ]
    return max(filter(None, found), key=lambda doubt: doubt.stops, default=None)


def check_unknown_columns(
    table: Table, layout: Layout, records: Sequence[Record], mttn_hours: float
) -> None:
    """Stop, with the setting that settles the doubts; or add cautions."""
    stopping: dict[str, Doubt] = {}
    for index in table.undeclared():
        cells = (filled(cells[index]) for _, cells in table.rows)
        entries = [entry for entry in zip(records, cells, strict=True) if entry[1]]
        column = Column(table, index, entries, mttn_hours)
        doubt = _doubt(column, layout) if entries else None
        if doubt and doubt.stops:
            stopping[column.heading] = doubt._replace(cell=dict(table.rows)[doubt.row][index])
        elif doubt:
            table.caution(
                f"The column {quoted(column.heading)} is kept as text, though {quoted(doubt.cell)}"
                f" in row {doubt.row} looks like {doubt.looks_like}. If it matters, say what the"
                f" column is in {table.options.key}.columns."
            )
        table.caution_rows(
            f"that {quoted(column.heading)} may mark as no fault",
            (r.row for r, _ in column.saying(_NO_FAULT.match)),
            "They count; delete a row that should not.",
        )
    if stopping:
        raise _refusal(table, stopping)


def check_titles(table: Table, records: Sequence[Record]) -> None:
    """A title, a note or the sheet's name may say what the rows do not."""
    unread = {row for row, _ in table.passed_over}
    lines = (" ".join(cells).strip() for row, cells in table.sheet.rows if row in unread)
    texts = [text for text in [table.sheet.name, *lines] if not text.startswith("#")]
    if records and all(record.wide is None and not record.either for record in records):
        table.caution_values(
            "These words around the table speak of wide faults",
            (text for text in texts if classes.WIDE_IN_PROSE.search(classes.folded(text))),
            "No row has a scope, so each counts as narrow.",
        )
    table.caution_values(
        "These words around the table speak of a time zone",
        filter(dates.LOCAL_TIME.search, texts),
        "A time is taken as UTC unless it or its heading has an offset.",
    )


def _refusal(table: Table, found: dict[str, Doubt]) -> InputError:
    heading, first = next(iter(found.items()))
    listed = ", and ".join(
        f"{quoted(name)} looks like {doubt.looks_like} ({quoted(doubt.cell)})"
        for name, doubt in found.items()
    )
    meanings = {name: doubt.meaning for name, doubt in found.items() if doubt.meaning}
    cautious = table.options.setting(meanings) if first.meaning else ""
    cure = f"To read it so, set {cautious}" if cautious else "Move it into the log's own columns"
    return table.error(
        first.row,
        f"the column {listed}. That is not being read, and could worsen the verdict. {cure}. Only"
        f" if it is something else, set {table.options.setting({heading: TEXT})}.",
        ignoring=table.options.setting(dict.fromkeys(found, TEXT)),
        cautious=cautious,
    )

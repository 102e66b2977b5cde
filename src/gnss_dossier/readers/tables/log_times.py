"""Which columns of a log say when each fault began and ended, by how their cells relate."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.errors import InputError
from gnss_dossier.rates.history import HOUR
from gnss_dossier.readers.tables import contents, dates, log_lengths, ranges
from gnss_dossier.readers.tables.contents import CLOCK, DATE, END, PAPERWORK, START, WHEN, Column
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.log_lengths import Length
from gnss_dossier.readers.tables.onsets import read_onsets_and_ends
from gnss_dossier.readers.tables.table import Table

_SAMPLE, _MINUTE = 200, 1 / 60
_SOON_HOURS, _MONTH_HOURS, _YEAR_HOURS = 72, 30 * 24, 366 * 24


def judge(table: Table) -> None:
    """Give those columns their meanings, or put each doubt on the table."""
    sample = replace(table, rows=table.rows[:: 1 + len(table.rows) // _SAMPLE])
    cells = [ranges.split_range(cell)[0] for _, row in sample.rows for cell in row if cell[7:]]
    found = [dates.readings(cell) for cell in set(cells) if not cell.isdecimal()]
    order = max(dates.ORDERS, key=lambda order: sum(order in readings for readings in found))
    sample.options = replace(table.options, date_order=table.options.date_order or order)
    by_contents = not _tried(sample)
    if by_contents:
        _find_onset(sample)
    _find_time(sample)
    if not _tried(sample):
        return  # The whole table is read next, and that names the row.
    _find_earlier(sample)
    _find_time(sample)
    read = Length({}, _hours(sample), True)
    log_lengths.judge(sample, read, list(_ends(sample)), by_contents or bool(table.doubts))


def _tried(table: Table, **more: int) -> list[tuple[dates.Instant, dates.Instant | None]]:
    """Each row's onset and end, with those further fields; nothing if they cannot be read so."""
    trial = replace(table, fields=table.fields | more, cautions=[], notes={})
    try:
        return read_onsets_and_ends(trial, None)
    except InputError:
        return []


def _hours(table: Table, **more: int) -> FloatArray:
    """From each row's onset to its end. Where either has no time of day, in whole days."""
    hours = np.full(len(table.rows), np.nan)
    for row, (onset, end) in enumerate(_tried(table, **more)):
        if end and onset.timed and end.timed:
            hours[row] = (end.utc - onset.utc) / HOUR
        elif end:
            hours[row] = (end.written.date() - onset.written.date()) / HOUR
    return hours


def _find_onset(table: Table) -> None:
    """The earliest of the dates, unless a heading says otherwise; or else a date in parts."""
    if "onset" in table.fields:
        return
    columns, alone = contents.unnamed(table), replace(table, fields={})

    def rank(column: Column) -> tuple[object, ...]:
        first = next((onset for onset, _ in _tried(alone, onset=column.index)), None)
        day = (first.written.date(), not first.timed, first.written) if first else ()
        return column.names(PAPERWORK), not column.names(START), column.names(END), not first, *day

    if best := min((column for column in columns if column.type == DATE), key=rank, default=None):
        if best.names(PAPERWORK, END) and not best.names(START):
            best.ask(["onset", TEXT], "Its heading is not that of an onset.")
        else:
            best.take("onset")
        return
    for year in (column for column in columns if column.mostly(r"(19|20)\d\d")):
        for parts in ("year", "month", "day"), ("year", "doy"):
            fields = {part: year.index + place for place, part in enumerate(parts)}
            if max(fields.values()) < len(table.header) and _tried(table, **fields):
                for part, index in fields.items():
                    Column(table, index).take(part, "Side by side, these numbers make a date.")
                return


def _find_time(table: Table) -> None:
    """A time of day beside an onset that has none."""
    if "time" in table.fields or any(onset.timed for onset, _ in _tried(table)):
        return
    other = END, PAPERWORK, contents.DURATION, contents.MEASURED
    clocks = [c for c in contents.unnamed(table) if c.type == CLOCK]
    clocks = [c for c in clocks if c.names(START) or not c.names(*other)]
    if best := min(clocks, key=lambda column: not column.names(START), default=None):
        small = all(re.match(r"0?[0-5]\D", cell) for cell in best.values)
        if small and not (best.names(START, WHEN) or "duration" in table.fields or clocks[1:]):
            best.ask(["time", "duration (hh:mm)", TEXT], "It may be either.")
        else:
            best.take("time")


def _find_earlier(table: Table) -> None:
    """A known heading does not win against a date that is earlier."""
    held = contents.anchor(table)
    onset_words = (START, WHEN) if held.names(PAPERWORK) else (START,)
    for column, hours in _later_hours(table):
        if column.type != DATE or column.names(PAPERWORK, "last|previous"):
            continue
        usual, why = np.nanmedian(hours), f"It is earlier than {held.heading!r}."
        if column.repeats() and not 0 <= np.nanmin(hours) <= usual <= _SOON_HOURS:
            column.ask([TEXT], contents.SECOND_TABLE)
        elif not -_YEAR_HOURS < usual < 0 or np.nanmax(hours) > 0:
            continue
        elif column.names(*onset_words) and not held.names(START):
            table.fields.pop("time", None)
            held.take(TEXT)
            column.take("onset", why)
            return
        else:
            held.ask([table.meaning(held.index), TEXT], "Another date is earlier.")
            column.ask([TEXT, "onset"], why)


def _as_end(column: Column) -> dict[str, int]:
    """The fields that it would give. A day goes with a time of day beside it."""
    table, index = column.table, column.index
    if column.type == CLOCK:
        return {"end_time": index} | {k: i for k, i in table.fields.items() if k == "end"}
    beside = next((c for c in contents.unnamed(table) if c.index == index + 1), None)
    clock = beside and beside.type == CLOCK and not beside.names(contents.DURATION)
    apart = clock and ":" not in column.values[0]
    return {"end": index, "end_time": index + 1} if apart else {"end": index}


def _later_hours(table: Table) -> Iterator[tuple[Column, FloatArray]]:
    """For each other column of dates or times: how long after the onset they are."""
    bare = replace(table, fields={k: i for k, i in table.fields.items() if k[:3] != "end"})
    used: dict[str, int] = {}
    for column in contents.unnamed(table):
        if column.type in (DATE, CLOCK) and column.index not in used.values():
            known = (hours := _hours(bare, **(used := _as_end(column))))[~np.isnan(hours)]
            # One that always differs by the same is the onset again, in another time scale.
            same = known.size > 2 and not np.ptp(known)
            if known.size and (column.names(END) or not (same or np.abs(known).max() < _MINUTE)):
                yield column, hours


def _ends(table: Table) -> Iterator[Length]:
    """Those that could be an end. What always comes days later is paperwork."""
    for column, hours in _later_hours(table):
        paperwork = column.names(PAPERWORK)
        named = column.names(END) and not paperwork
        soon = 6 if paperwork else _MONTH_HOURS if named else _SOON_HOURS
        length = column.type == CLOCK and column.names(contents.DURATION)
        other = length or column.names(contents.MEASURED)
        if np.nanmin(hours) >= 0 and np.nanmedian(hours) <= soon and not other:
            yield Length({index: name for name, index in _as_end(column).items()}, hours, named)

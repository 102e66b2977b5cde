"""Which columns of a log say how long each fault lasted, and in what unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.readers.tables import contents, dates, durations, headings
from gnss_dossier.readers.tables.contents import CLOCK, DURATION, IDENTIFIER, NUMBER, Column
from gnss_dossier.readers.tables.headings import HOURS_PER_UNIT
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.table import Table

_NO_LENGTH = f"{IDENTIFIER}|{contents.PAPERWORK}|{contents.BYSTANDER}|{contents.REMARK}"
_NO_TIME = f"{_NO_LENGTH}|{contents.SATELLITE}|{contents.WHEN}|year|month|doy|week|block"
_ZONE = re.compile(rf"(?i:[ap]\.?m\.?)|[-+](0[1-9]|1[0-4]):?[03]0|{dates.LOCAL_TIME.pattern}[\d:]*")


class Length(NamedTuple):
    """One way in which columns could give the faults' durations."""

    meanings: dict[int, str]
    hours: FloatArray  # For each row; NaN where it gives none.
    named: bool  # Whether its heading, or another column, bears that out.

    def agrees(self, other: "Length") -> bool:
        apart = np.abs(self.hours - other.hours)
        near = apart <= np.maximum(1.5 / 60, 0.05 * self.hours)
        return bool(near.any() and (near | np.isnan(apart)).all())


def judge(table: Table, read: Length, ends: list[Length], wary: bool) -> None:
    """A duration that equals an end less the onset settles both, and its own unit.

    Bare numbers may be anything, so they are asked about only if `wary`.
    """
    if "end" in table.fields and "end_time" not in table.fields:  # A day may still lack its time.
        read = next((e for e in ends if e.named and table.fields["end"] in e.meanings), read)
        _settle(table, [read])
    ends = [read] if np.isfinite(read.hours).any() else ends
    stated = [Column(table, table.fields["duration"])] if "duration" in table.fields else []
    lengths = [ways for c in [*stated, *contents.unnamed(table)] if (ways := _readings(c, stated))]
    for ways in lengths:
        if agreeing := next((way for way in ways if any(map(way.agrees, ends))), None):
            ways[:] = [agreeing._replace(named=True)]
            ends = [next(filter(agreeing.agrees, ends))._replace(named=True)]
    # The column that is known comes first, then an end, then a duration.
    options = [[end] for end in ends]
    named = [ways for ways in options if ways[0].named] or [w for w in lengths if w[0].named]
    named = lengths[:1] if stated else named
    if named and all(ways is named[0] or ways[0].agrees(named[0][0]) for ways in named):
        _settle(table, named[0])
        read = read._replace(hours=np.fmax(read.hours, named[0][0].hours))
    for ways in [*options, *lengths]:
        if ways[0].meanings.keys() - table.fields.values() - table.doubts.keys():
            _weigh(table, ways, read, wary)
    judged = {index for ways in lengths for index in ways[0].meanings}
    _check_rest(table, bool(np.isnan(read.hours).any()), judged)


def _readings(column: Column, stated: Sequence[Column]) -> list[Length]:
    """One for each unit that it may be in."""
    table, words = column.table, column.said.words
    unit = next((HOURS_PER_UNIT[w] for w in words if len(w) > 4 and w in HOURS_PER_UNIT), None)
    named = column.names(DURATION) and not column.names(IDENTIFIER)
    if column in stated:
        named, unit = True, durations.unit_hours(table) or unit
    elif named or words[-1:] not in (("m",), ("d",)):
        unit = column.said.unit_hours or unit
        named = named or bool(unit and not words[1:])  # As 'Minutes'.
    other = column.type == contents.WORDS or column.names(contents.MEASURED)
    if column.type == contents.DATE or (other and not named):
        return []
    meaning = table.meant.get(column.index, "duration")
    clock = column.said.clock or headings.parse(meaning).clock
    choices = {meaning: (0.0, clock)}
    if any(map(contents.is_number, column.values)) and not table.sheet.units:
        names = durations.UNIT_NAMES.items()
        choices = {f"duration_{name}": (u, "") for u, name in names if unit in (None, u)}
    elif not (clock or unit) and any(re.fullmatch(r"\d+:\d\d", c) for c in column.values):
        choices = {"duration (hh:mm)": (0, "hm"), "duration (mm:ss)": (0, "ms")}
    found = []
    for meaning, form in choices.items():
        hours = np.array([durations.rough_hours(cell, *form) for cell in column.cells])
        if column in stated or 2 * np.isfinite(hours).sum() >= sum(map(bool, column.cells)):
            found.append(Length({column.index: meaning}, hours, named))
    return found


def _settle(table: Table, ways: Sequence[Length]) -> None:
    for index, meaning in ways[0].meanings.items():
        if ways[1:]:
            choices = [way.meanings[index] for way in ways]
            Column(table, index).ask(choices, "Nothing gives its unit.")
        else:
            Column(table, index).take(meaning)


def _weigh(table: Table, ways: Sequence[Length], read: Length, wary: bool) -> None:
    """A column that is not read: ask if it could time a fault that nothing else does."""
    way, column = ways[0], Column(table, next(iter(ways[0].meanings)))
    hours = np.fmax.reduce([way.hours for way in ways])
    bare = bool(ways[1:]) and column.type == NUMBER and not way.named
    fills = (hours[np.isnan(read.hours)] > 0).any()
    if bare and not (fills and _may_be_time(column)):
        return
    longer = np.flatnonzero(hours > 1.05 * np.nan_to_num(read.hours) + 1 / 60)
    rival = longer.size and table.layout.field_again(column.heading) == "duration"
    if rival and not fills and "duration" in table.fields:
        column.ask([TEXT], "It is a second duration, and longer. Correct one instead.")
    elif fills and way.named and way.agrees(read):
        _settle(table, ways)
    elif fills and (wary or not bare) and not column.names(contents.REMARK):
        for index in way.meanings:
            either = ["duration (hh:mm)"] if column.type == CLOCK else []
            choices = dict.fromkeys([*(way.meanings[index] for way in ways), *either, TEXT])
            Column(table, index).ask(list(choices), "It may give how long a fault lasted.")
    elif column.type != CLOCK and not column.names(contents.PAPERWORK):
        what = "an end" if column.type == contents.DATE else "a duration"
        column.caution(what, [column.cells[row] for row in longer])


def _may_be_time(column: Column) -> bool:
    """Unless its numbers count the rows, name something, or are part of the date."""
    whole = [int(cell) for cell in column.values if cell.isdecimal() and len(cell) < 12]
    naming = whole and (set(np.diff(whole)) == {1} or min(whole) > 99_999)
    return not (naming or column.names(_NO_TIME) or column.heading == "(1)")


def _check_rest(table: Table, untimed: bool, judged: set[int]) -> None:
    """What speaks of a duration or an end, in a form that cannot be read."""
    unit = table.said("duration").unit_hours
    for column in contents.unnamed(table):
        timing = column.names(DURATION, contents.END) and not column.names(_NO_LENGTH)
        in_words = timing and column.mostly(re.compile(r"\d|\b(hours?|days?|overnight)\b").search)
        unread = column.type != contents.DATE and (column.index not in judged or not untimed)
        units = {HOURS_PER_UNIT.get(cell) for cell in column.values} - {None, unit}
        hours = column.said.words in (("hours",), ("h",), ("days",)) and column.type == NUMBER
        beside = "duration" in table.fields and (hours or (units and column.names("unit|einheit")))
        day = "end" not in table.fields and column.names(r"\w*day\b|doy|week|tag\b|dat[eu]")
        if (in_words and unread and (untimed or day)) or beside:
            why = "If it is part of a duration or an end, move it into that column instead."
            column.ask([TEXT], why)
        column.caution("part of the time", list(filter(_ZONE.fullmatch, column.values)))

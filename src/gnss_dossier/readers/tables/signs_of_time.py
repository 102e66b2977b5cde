"""Whether a column that is not read could make a fault longer, or hold more faults."""

import re
from collections.abc import Callable
from datetime import timedelta

from gnss_dossier.rates.history import HOUR, Record
from gnss_dossier.readers.tables import column_signs, dates, durations, ranges
from gnss_dossier.readers.tables.column_signs import Column, Doubt, first_doubt, is_number
from gnss_dossier.readers.tables.headings import HOURS_PER_UNIT
from gnss_dossier.readers.tables.layout import Layout

# A date further from the onset than this is no end, unless its heading says so.
_LONGEST_FAULT_HOURS = 30 * 24
_LENGTH_IN_WORDS = re.compile(
    r"\d ?(h|hrs?|std|d|ч)\b|(\d{3}|[6-9]\d) ?min|\d:\d\d|\d{3}/\d{4}"
    r"|\b(hours?|days?|overnight)\b"
)


def _if_longer(
    column: Column, looks_like: str, meaning: str, hours: Callable[[Record, str], float], sure: bool
) -> Doubt | None:
    """It stops if a fault with no other duration would then be longer than is committed."""
    lengths = ((record, cell, hours(record, cell)) for record, cell in column.entries)
    longer = [(r, c, h) for r, c, h in lengths if h > 1.05 * (r.duration_hours or 0) + 1 / 60]
    if worse := [
        (r, c) for r, c, h in longer if r.duration_hours is None and h > column.mttn_hours
    ]:
        return first_doubt(looks_like, meaning, worse, sure)
    return first_doubt(looks_like, meaning, ((r, c) for r, c, _ in longer), False)


def _longest_hours(cell: str, unit_hours: float | None) -> float:
    """The most that a cell could mean; 0 if it is no duration. Without a unit, that is hours."""
    parsed = durations.parse(cell.lstrip(">≥ ").rstrip("+"), "hm")
    if parsed is None:
        return 0.0
    # 1,234 may be a thousand.
    number = re.sub(r"[.,'’ ](?=\d{3}(\D|$))", "", parsed.number).replace(",", ".")
    plain = re.fullmatch(r"\+?\d*\.?\d+\.?(e[-+]?\d+)?", number)
    return float(number) * (parsed.unit_hours or unit_hours or 1.0) if plain else 0.0


def _has_unit_of_time(cell: str) -> bool:
    # '30 m' is more often metres, 09:30:00 a time of day, and 1D or 5s a label.
    if re.fullmatch(r"[~<>]?[\d.,]+ ?m|\d\d:\d\d:\d\d|\d[ds]", cell.lower()):
        return False
    parsed = durations.parse(cell.lstrip(">≥ "))
    return bool(parsed and parsed.unit_hours)


def as_duration(column: Column, layout: Layout) -> Doubt | None:
    """A doubt if the column may hold a longer duration, or a part of it."""
    named = column.names(column_signs.DURATION) and not column.names(column_signs.IDENTIFIER)
    measured = column.names(column_signs.MEASUREMENT) and not named
    unit = column.said.unit_hours
    if measured or (not named and column.said.words[-1:] in (("m",), ("d",))):
        unit = None
    if column.names(column_signs.END) and not named and column.mostly(dates.time_of_day):
        return None
    by_heading = (named or unit) and column.mostly(lambda cell: _longest_hours(cell, unit))
    if not by_heading and (measured or not column.mostly(_has_unit_of_time)):
        return None
    lengths = {cell: _longest_hours(cell, unit) for cell in column.values}
    # A heading that says something else in brackets may count epochs.
    unclear = unit is None and "(" in column.heading and not column.said.clock
    meaning = "" if unclear else f"duration_{durations.UNIT_NAMES[unit]}" if unit else "duration"
    if layout.field_again(column.heading) == "duration":
        rival = (
            e for e in column.entries if lengths[e[1]] > 1.05 * (e[0].duration_hours or 0) + 0.1
        )
        if doubt := first_doubt("a second, longer duration", meaning, rival, True):
            return doubt
    if unit and len(column.said.words) == 1 and "duration" in column.table.fields:
        parts = column.where(lengths.get)  # Hours in one column, and minutes in the next.
        if any(abs(lengths[c] - (r.duration_hours or 0)) > 0.1 for r, c in parts) and unit >= 1:
            return first_doubt("part of the duration", "", parts, True)
    sure = not column.names(column_signs.REMARK)
    return _if_longer(column, "a duration", meaning, lambda _, cell: lengths[cell], sure)


def as_unit(column: Column) -> Doubt | None:
    """Units of time in a column of their own, where the duration's heading gives a shorter one."""
    unit = column.table.said("duration").unit_hours if "duration" in column.table.fields else None
    if not (unit and column.names("unit|einheit|unidad|един|单位")):
        return None
    longer = column.saying(lambda cell: HOURS_PER_UNIT.get(cell, 0) > unit and cell != "m")
    return first_doubt("another unit of the duration", "", longer, True)


def as_time_of_day(column: Column) -> Doubt | None:
    """It may be an onset, an end, or a duration in hours and minutes."""
    ending = column.names(column_signs.END)
    without_colon = ending or column.said.clock or column.said.zone is not None

    def is_time(cell: str) -> bool:
        plain = cell.replace("-", "").isdecimal()
        return bool(dates.time_of_day(ranges.split_range(cell)[0]) and (without_colon or not plain))

    def hours(record: Record, cell: str) -> float:
        start, end = map(dates.time_of_day, ranges.split_range(cell))
        if start is None or end:
            return (end.elapsed - start.elapsed) / HOUR % 24 if start and end else 0.0
        since = (start.elapsed / HOUR - record.onset.hour - record.onset.minute / 60) % 24
        settled = ending or since < 1 / 60 or record.duration_hours is not None
        return since if settled else max(since, start.elapsed / HOUR)

    if not column.mostly(is_time):
        return None
    timed = any(record.timed for record, _ in column.entries)
    spans = column.mostly(lambda cell: ranges.split_range(cell)[1])
    what, meaning = ("an end", "end") if (ending or timed) and not spans else ("a time", "time")
    if column.names(column_signs.DURATION):
        what, meaning = "a duration", "duration"
    sure = ending or not column.names(f"{column_signs.CLERICAL}|{column_signs.MEASUREMENT}")
    return _if_longer(column, what, meaning, hours, sure)


def as_date(column: Column, layout: Layout) -> Doubt | None:
    """A doubt if the column's dates may be ends, or other onsets."""
    table, ending = column.table, column.names(column_signs.END)
    clerical = column.names(column_signs.CLERICAL)
    # Another table has the onset's heading again, or stands beyond an empty column.
    again = layout.field_again(column.heading) == "onset"
    beyond = table.gap_between(column.index, next(a for a in layout.anchors if a in table.fields))
    if not column.mostly(
        lambda c: dates.is_date(c) and (ending or beyond or again or not is_number(c))
    ):
        return None

    def hours(record: Record, cell: str) -> float:
        found = dates.readings(cell, table.sheet.epoch, column.said.mjd)
        when = found.get(table.date_order) or next(iter(found.values()), None)
        if when is None or (not (when.timed or ending) and when.utc.date() == record.onset.date()):
            return 0.0
        return (when.utc + timedelta(days=not when.timed) - record.onset) / HOUR

    if (again or beyond) and not (ending or clerical):
        reach = 24 if again else _LONGEST_FAULT_HOURS
        apart = ((r, cell) for r, cell in column.entries if not -24 <= hours(r, cell) <= reach)
        if doubt := first_doubt("the onsets of a second table", "", apart, True):
            return doubt

    def as_end(record: Record, cell: str) -> float:
        length = hours(record, cell)
        return length if ending or length <= _LONGEST_FAULT_HOURS else 0.0

    sure = (ending or column.mostly(lambda cell: ":" in cell)) and not clerical
    earlier = (e for e in column.entries if not clerical and -366 * 24 < hours(*e) < -24)
    return _if_longer(column, "an end", "end", as_end, sure) or first_doubt(
        "an earlier onset", "onset", earlier, False
    )


def as_part_of_an_end(column: Column) -> Doubt | None:
    """Numbers that belong to an end, which matter even beside its time of day."""
    fields = column.table.fields
    if not column.mostly(is_number):
        return None
    if "end" in fields or not column.names(column_signs.END) or column.names("time to|to date"):
        return None
    of_day = column.names(r"date|\w*day\b|doy|week|mjd|datum|tag\b")
    if not (of_day or (column.names(r"time|zeit|[ts]ow\b|epoch") and not column.said.unit_hours)):
        return None
    open_ended = (e for e in column.entries if "duration" not in fields or not e[0].duration_hours)
    return first_doubt("part of an end", "end_doy" if of_day else "end_time", open_ended, True)


def as_another_day(column: Column, part: str) -> Doubt | None:
    """A day of the year or month, or a GPS week, that is not the onset's."""

    def disagrees(record: Record, cell: str) -> bool:
        # The onset is in UTC, and the column need not be.
        days = [record.onset + timedelta(days=shift) for shift in (-1, 0, 1)]
        possible = {day.timetuple().tm_yday for day in days} | {day.day for day in days}
        if part == "week":
            weeks = {(day - dates.GPS_EPOCH).days // 7 for day in days}
            possible = {*range(54), *weeks, *(w % 1024 for w in weeks), *(w - 1024 for w in weeks)}
        elif part == "day":
            possible |= {*range(8)}  # Of the week.
        return cell.isdecimal() and len(cell) < 5 and int(cell) not in possible

    found = (entry for entry in column.entries if disagrees(*entry))
    return first_doubt("the date of a second table", "", found, True)


def as_length_in_words(column: Column) -> Doubt | None:
    """Under a heading that speaks of a duration or an end, a cell in no form that is known."""
    other = "|".join(
        [
            column_signs.REMARK,
            column_signs.IDENTIFIER,
            column_signs.CLERICAL,
            column_signs.BYSTANDER,
        ]
    )
    if not column.names(f"{column_signs.DURATION}|{column_signs.END}") or column.names(other):
        return None
    known = column.where(lambda cell: durations.parse(cell, "hm") or ranges.is_moment(cell))
    if len(known) == len(column.entries):
        return None
    worded = [e for e in column.saying(_LENGTH_IN_WORDS.search) if e[0].duration_hours is None]
    return first_doubt("a duration or an end, in words", "", worded, True)


def as_time_zone(column: Column) -> Doubt | None:
    """A doubt if the column may hold a time zone, or a.m. and p.m."""
    form = rf"(?i:[ap]\.?m\.?)|[-+](0[1-9]|1[0-4]):?[03]0|{dates.LOCAL_TIME.pattern}[\d:]*"
    return first_doubt(
        "part of the time", "", column.where(lambda cell: re.fullmatch(form, cell)), False
    )

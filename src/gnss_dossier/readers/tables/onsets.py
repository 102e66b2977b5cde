"""When each fault began and ended, from whichever columns a log has for that."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import compress

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import Period
from gnss_dossier.readers.tables import dates
from gnss_dossier.readers.tables.dates import GPS_TIME, LOCAL_TIME, Clock, Instant
from gnss_dossier.readers.tables.instants import not_a_date, read_instants
from gnss_dossier.readers.tables.ranges import split_ranges
from gnss_dossier.readers.tables.table import Table

PARTS = ("year", "month", "day", "doy", "week", "tow", "hour", "minute", "second", "sod")
_WEEKS_IN_A_CYCLE = timedelta(weeks=1024)
Moment = Instant | Clock | None


def _whole(text: str) -> int:
    return int(text.removesuffix(".0"))


def _calendar(year: str, month: str, day: str) -> Instant | None:
    number = dates.month_number(month) or _whole(month)
    found = dates.calendar_day(year.removesuffix(".0"), number, _whole(day))
    return Instant(found, False) if found else None


def _ordinal(year: str, day: str) -> Instant | None:
    found = dates.day_of_year(year.removesuffix(".0"), _whole(day))
    return Instant(found, False) if found else None


def _week(week: str, seconds: str) -> Instant | None:
    return dates.gps_week(_whole(week), float(seconds.replace(",", ".")))


def _clock(hour: str, minute: str, second: str = "0") -> Clock | None:
    return dates.time_of_day(f"{_whole(hour)}:{_whole(minute):02}:{float(second):06.3f}")


Forms = Mapping[tuple[str, ...], Callable[..., Moment]]
_DAY_FORMS: Forms = {
    ("year", "doy"): _ordinal,
    ("year", "month", "day"): _calendar,
    ("week", "tow"): _week,
    ("year", "day"): _ordinal,
}
_CLOCK_FORMS: Forms = {
    ("hour", "minute", "second"): _clock,
    ("hour", "minute"): _clock,
    ("sod",): lambda seconds: Clock(timedelta(seconds=min(float(seconds), 86400)), None),
}


def _from_parts(table: Table, forms: Forms, prefix: str, used: set[str]) -> list[Moment] | None:
    """By the first form that the columns allow. An end takes its larger parts from the onset."""
    for parts, compose in forms.items():
        names = [prefix + part if prefix + part in table.fields else part for part in parts]
        if names[-1] != prefix + parts[-1] or not set(names) <= table.fields.keys():
            continue
        used.update(names)
        found: list[Moment] = []
        own = [name.startswith(prefix) for name in names]
        for row, *cells in zip(table.numbers, *map(table.filled, names), strict=True):
            try:
                found.append(compose(*cells))
            except ValueError:
                found.append(None)
            if found[-1] is None and any(compress(cells, own)):
                shown = ", ".join(f"{table.heading(n)} {table.quote(row, n)}" for n in names)
                raise table.error(row, f"{shown} give no date or time. Correct them.")
        return found
    return None


def _clock_in(text: str, four_digits: bool) -> Clock | None:
    """A spreadsheet drops the zero of 0905, and keeps a time as a part of a day."""
    if re.fullmatch(r"0[.,]\d+", text):
        return Clock(timedelta(seconds=round(86400 * float(text.replace(",", ".")))), None)
    if four_digits and re.fullmatch(r"(0|\d{3,4})(\.0)?", text):
        text = text.removesuffix(".0").zfill(4)
    return dates.time_of_day(text)


def _clocks(table: Table, name: str, texts: Sequence[str]) -> dict[str, Clock]:
    """Those of the texts that are times of day."""
    said = table.said(name)
    # Under a bare 'Time', 325 could be minutes. Beside 1705, or under 'Start', it is not.
    bare = said.words == ("time",) and not said.clock and said.zone is None
    four_digits = not bare or any(re.fullmatch(r"\d{4}(\.0)?", text) for text in texts)
    short = {text for text in texts if 0 < len(text) < 30 and not said.date_order}
    return {text: clock for text in short if (clock := _clock_in(text, four_digits))}


def _moments(
    table: Table, columns: Sequence[tuple[str, Sequence[str]]], period: Period | None
) -> list[list[Moment]]:
    """Each text as a time of day, or else as a date, in the time scale of its heading."""
    clocks = [{}, *(_clocks(table, *column) for column in columns[1:])]  # The first holds dates.
    rest = [
        (name, ["" if text in known else text for text in texts])
        for (name, texts), known in zip(columns, clocks, strict=True)
    ]
    found, instants = [], read_instants(table, rest, period)
    for (name, texts), known, days in zip(columns, clocks, instants, strict=True):
        moments = [known.get(text) or day for text, day in zip(texts, days, strict=True)]
        if (zone := table.said(name).zone) is not None:
            moments = [m._replace(zone=zone) if m and m.zone is None else m for m in moments]
        found.append(moments)
    return found


def _joined(day: Moment, time: Moment) -> Moment:
    """A date and a time as one. It raises if the two columns say different things."""
    if day is None or time is None:
        return day or time
    if isinstance(day, Instant) and isinstance(time, Clock):
        both = day.at(time)
        if not day.timed or abs(both.utc - day.utc) < timedelta(minutes=1):
            return day if day.timed else both
    if isinstance(day, Instant) and isinstance(time, Instant):
        same_day = not day.timed and day.written.date() == time.written.date()
        if same_day or day == time:
            return time
    raise ValueError


def read_onsets_and_ends(
    table: Table, period: Period | None
) -> list[tuple[Instant, Instant | None]]:
    (days, day_ends), (times, time_ends) = (split_ranges(table, n) for n in ("onset", "time"))
    columns = [
        ("onset", days), ("time", times), ("end", table.filled("end")),
        ("end_time", table.filled("end_time")), ("onset", day_ends), ("time", time_ends),
    ]  # fmt: skip
    moments = _moments(table, columns, period)
    used: set[str] = set()
    forms = [(_DAY_FORMS, ""), (_CLOCK_FORMS, ""), (_DAY_FORMS, "end_"), (_CLOCK_FORMS, "end_")]
    for place, (part_forms, prefix) in enumerate(forms):
        if columns[place][0] not in table.fields:
            moments[place] = _from_parts(table, part_forms, prefix, used) or moments[place]
    if not {"onset", "time"} & table.fields.keys() and not {"day", "doy", "tow"} & used:
        raise table.options.no_column(table.sheet.path, "onset", "holds a whole date")
    # Beside a date, its parts are the user's own columns.
    for name in [n for n in table.fields if n.removeprefix("end_") in PARTS and n not in used]:
        del table.fields[name]
    _note_scales(table)
    found, overnight = [], []
    for row, day, time, end_day, end_time, *range_ends in zip(table.numbers, *moments, strict=True):
        try:
            onset = _joined(day, time)
            end = _joined(_joined(end_day, end_time), _joined(*range_ends))
        except ValueError:
            raise table.error(row, "two columns give different times. Correct one.") from None
        if not isinstance(onset, Instant):
            if onset and "onset" not in table.fields and "time" in table.fields:
                raise table.error(row, not_a_date("onset", table.quote(row, "time")))
            cure = "Give its date. Delete the row only if it is no fault."
            raise table.error(row, f"the onset is missing. {cure}")
        if end and onset.zone is None and any(range_ends) and end.zone in (GPS_TIME, timedelta()):
            onset = onset._replace(zone=end.zone)
        if isinstance(end, Clock):
            if isinstance(end.zone, timedelta) and end.zone and end.zone != onset.zone:
                cure = "If it marks a later day, write the end's date. If not, give it to both."
                raise table.error(row, f"the end has an offset that the onset lacks. {cure}")
            end = onset.at(end)
            if end.utc < onset.utc:
                end = end._replace(written=end.written + timedelta(days=1))
                overnight.append(row)
        elif end:
            shown_midnight = (row, table.fields.get("end")) in table.sheet.midnights
            timed = end.timed or (shown_midnight and onset.timed and end.written > onset.written)
            # An end with a date of its own takes GPS time from its onset, but no offset.
            inherits = end.zone is None and onset.zone == GPS_TIME
            end = Instant(end.written, timed, GPS_TIME if inherits else end.zone)
        if period and "week" in used and _a_cycle_early(onset.utc, period):
            problem = f"its week gives {onset.utc:%Y-%m-%d}, and may have rolled over"
            raise table.error(row, f"{problem} or be Galileo's. Give the full GPS week.")
        found.append((onset, end))
    table.caution_rows(
        "whose end time is before their onset", overnight, "They are taken to end on the next day."
    )
    return found


def _a_cycle_early(onset: datetime, period: Period) -> bool:
    return onset not in period and any(onset + n * _WEEKS_IN_A_CYCLE in period for n in (1, 2))


def _note_scales(table: Table) -> None:
    for name in {"onset", "time", "end", "end_time", "tow"} & table.fields.keys():
        said = table.said(name)
        if said.zone == GPS_TIME or name == "tow":
            table.notes[name] = "GPS time, converted to UTC"
        elif said.zone:
            table.notes[name] = "converted to UTC"
        elif LOCAL_TIME.search(table.heading(name)):
            table.caution(
                f"The times under {quoted(table.heading(name))} were taken as UTC. If they are not,"
                " put their offset in the heading, as in (UTC+9)."
            )
        elif said.mjd:
            table.notes[name] = "modified Julian date"

"""When each fault began and ended, from whichever columns a log has for that."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta

from gnss_dossier._support.errors import InputError, quoted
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
    found = dates.calendar_day(
        year.removesuffix(".0"), dates.month_number(month) or _whole(month), _whole(day)
    )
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
        for index, cells in enumerate(zip(*map(table.filled, names), strict=True)):
            try:
                found.append(compose(*cells))
            except ValueError:
                found.append(None)
            if found[-1] is None and any(
                c for n, c in zip(names, cells, strict=True) if n.startswith(prefix)
            ):
                row, written = table.rows[index]
                shown = (f"{table.heading(n)} {quoted(written[table.fields[n]])}" for n in names)
                raise table.error(row, f"{', '.join(shown)} give no date or time. Correct them.")
        return found
    return None


def _clock_in(text: str, four_digits: bool) -> Clock | None:
    """A spreadsheet drops the zero of 0905, and keeps a time as a part of a day."""
    if re.fullmatch(r"0[.,]\d+", text):
        return Clock(timedelta(seconds=round(86400 * float(text.replace(",", ".")))), None)
    if four_digits and re.fullmatch(r"(0|\d{3,4})(\.0)?", text):
        text = text.removesuffix(".0").zfill(4)
    return dates.time_of_day(text)


def _moments(
    table: Table, columns: Sequence[tuple[str, Sequence[str]]], period: Period | None
) -> list[list[Moment]]:
    """Each text as a time of day, or else as a date, in the time scale of its heading."""
    clocks = []
    for place, (name, texts) in enumerate(columns):
        # Under a bare 'Time', 325 could be minutes. Beside 1705, or under 'Start', it is not.
        said = table.said(name)
        four_digits = bool(said.words != ("time",) or said.clock or said.zone is not None) or any(
            re.fullmatch(r"\d{4}(\.0)?", text) for text in texts
        )
        clocks.append(
            [
                _clock_in(t, four_digits)
                if place and 0 < len(t) < 30 and not said.date_order
                else None
                for t in texts
            ]
        )
    rest = [
        (name, ["" if clock else text for text, clock in zip(texts, column_clocks, strict=True)])
        for (name, texts), column_clocks in zip(columns, clocks, strict=True)
    ]
    return [
        [_in_scale(clock or day, zone) for clock, day in zip(column_clocks, days, strict=True)]
        for (name, _), column_clocks, days in zip(
            columns, clocks, read_instants(table, rest, period), strict=True
        )
        for zone in [table.said(name).zone]
    ]


def _in_scale(moment: Moment, zone: dates.Zone) -> Moment:
    return (
        moment._replace(zone=zone)
        if moment and zone is not None and moment.zone is None
        else moment
    )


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
        raise InputError(
            f"{table.sheet.path}: no column holds a whole date. Add one, or name it with"
            f" {table.options.setting({'its heading': 'onset'})}."
        )
    # Beside a date, its parts are the user's own columns.
    for name in [n for n in table.fields if n.removeprefix("end_") in PARTS and n not in used]:
        del table.fields[name]
    _note_scales(table)
    found, overnight = [], []
    for (row, cells), (day, time, end_day, end_time, *range_ends) in zip(
        table.rows, zip(*moments, strict=True), strict=True
    ):
        try:
            onset = _joined(day, time)
            end = _joined(_joined(end_day, end_time), _joined(*range_ends))
        except ValueError:
            raise table.error(row, "two columns give different times. Correct one.") from None
        if not isinstance(onset, Instant):
            written = (
                cells[table.fields["time"]]
                if onset and "onset" not in table.fields and "time" in table.fields
                else ""
            )
            missing = "the onset is missing. Give its date. Delete the row only if it is no fault."
            raise table.error(row, not_a_date("onset", written) if written else missing)
        if end and onset.zone is None and any(range_ends) and end.zone in (GPS_TIME, timedelta()):
            onset = onset._replace(zone=end.zone)
        if isinstance(end, Clock):
            if isinstance(end.zone, timedelta) and end.zone and end.zone != onset.zone:
                raise table.error(
                    row,
                    "the end has an offset that the onset lacks. If it marks a later day, give the"
                    " end its date. Otherwise give both the offset.",
                )
            end = onset.at(end)
            if end.utc < onset.utc:
                end = end._replace(written=end.written + timedelta(days=1))
                overnight.append(row)
        elif end:
            shown_midnight = (row, table.fields.get("end")) in table.sheet.midnights
            timed = end.timed or (shown_midnight and onset.timed and end.written > onset.written)
            end = Instant(end.written, timed, _scale_of(onset) if end.zone is None else end.zone)
        if period and "week" in used and _a_cycle_early(onset.utc, period):
            raise table.error(
                row,
                f"its week gives {onset.utc:%Y-%m-%d}, and may have rolled over or be Galileo's."
                " Give the full GPS week.",
            )
        found.append((onset, end))
    table.caution_rows(
        "whose end time is before their onset", overnight, "They are taken to end on the next day."
    )
    return found


def _scale_of(onset: Instant) -> dates.Zone:
    """An end with a date of its own takes GPS time from its onset, but no offset."""
    return GPS_TIME if onset.zone == GPS_TIME else None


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

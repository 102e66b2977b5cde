"""A fault log: one row for each fault. A row that cannot be read stops the run."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import HOUR, Period, Reading, Record
from gnss_dossier.readers.tables import classes, dates, joining, log_scopes, log_times, satellites
from gnss_dossier.readers.tables.contents import Column
from gnss_dossier.readers.tables.dates import Instant
from gnss_dossier.readers.tables.durations import read_durations_hours
from gnss_dossier.readers.tables.finding import read_tables
from gnss_dossier.readers.tables.layout import LIKELY, STATED, Layout, Match, ReadOptions
from gnss_dossier.readers.tables.onsets import PARTS, read_onsets_and_ends
from gnss_dossier.readers.tables.proposal import read_or_propose
from gnss_dossier.readers.tables.ranges import split_range
from gnss_dossier.readers.tables.table import Table, settled

_FIRST_LAUNCH = datetime(1978, 2, 22)
_DITTO = {"〃", '"', "''", "”", "″", "ditto", "dito", "idem", "same", "as above", "same as above"}
_UNITS = "min mins minute minutes m h hr hrs hour hours s sec secs seconds d day days"
_DURATIONS = ("duration", "fault duration", "time to notify", "ttn", "length")
_HEADINGS = {
    "onset": (
        "onset, onset date, onset datetime, date, datetime, date and time, start, start date, "
        "start datetime, begin, timestamp, epoch, fault date, fault start, fault onset, event date"
    ),
    "time": "time, onset time, start time, time of day, fault time, utc time",
    "year": "year",
    "doy": "doy, day of year",
    "end": "end, end date, end datetime, stop, stop date, fault end, finish, notified",
    "end_time": "end time, stop time",
    "duration": ", ".join(
        [*(f"{name} {unit}" for name in _DURATIONS for unit in [*_UNITS.split(), ""]), "minutes"]
    ),
    "count": "count, faults, number of faults, fault count",
    "satellite": satellites.HEADINGS,
    "constellation": "constellation, gnss, system",
    "kind": "kind, type, fault kind, fault type",
    "scope": "scope, extent, fault scope, narrow wide, wide",
    "event": "event, event id",
    "satellite_count": "satellite count",
}
_PARTS = {
    "year": "year, yr, yyyy",
    "month": "month, mon",
    "day": "day, day of month",
    "doy": "doy, day of year, jday, julian day",
    "week": "week, gps week, wn, gps wn, week number",
    "tow": "tow, sow, gps tow, gps sow, seconds of week, second of week, time of week, gps seconds",
    "hour": "hour, hh",
    "minute": "minute, min",
    "second": "second, seconds, sec",
    "sod": "sod, seconds of day, second of day",
}
_LIKELY = {
    "onset": "from, start date and time, onset date and time",
    "time": "begin time",
    "end": "to, until, end date and time",
    "end_time": "",
    "duration": "",
    "satellite": satellites.LIKELY_HEADINGS,
    **{
        field + part: ", ".join(f"{side} {name}" for side in sides for name in names.split(", "))
        for field, sides in [("", ["", "start", "onset"]), ("end_", ["end", "stop"])]
        for part, names in _PARTS.items()
    },
}


def _is_clock(cell: str) -> bool:
    start = split_range(cell)[0]
    clock = dates.time_of_day(start) or re.fullmatch(r"\d{3}|0[.,]\d+", start)
    return bool(clock) and not dates.readings(start)


def _by_contents(match: Match, column: Column) -> str | None:
    """'Start' over times of day is a time. A likely heading needs contents that bear it out."""
    name, sample = match.field, column.values[:200]
    if name in ("onset", "end") and sample and all(map(_is_clock, sample)):
        return {"onset": "time", "end": "end_time"}[name]
    if name in ("day", "end_day") and column.mostly(dates.is_date):
        return {"day": "onset", "end_day": "end"}[name]
    if match.strength == STATED or not sample:
        return name
    if name == "constellation":
        fits = any(map(satellites.system_named, sample))
    elif name == "count":
        fits = any(re.search(r"^\W?\d", cell) for cell in sample)
    elif match.strength > LIKELY or name in ("duration", "satellite"):
        fits = True
    elif name.removeprefix("end_") in PARTS:
        fits = column.mostly(lambda c: re.fullmatch(r"[\d.,]+", c) or dates.month_number(c))
    else:
        fits = column.mostly(lambda c: _is_clock(c) or dates.readings(split_range(c)[0]))
    return name if fits else None


LAYOUT = Layout(
    _HEADINGS,
    anchors=("onset", "time", "doy", "day", "week"),
    dated=True,
    likely=_LIKELY,
    forms={satellites.LIST: "satellite"},
    with_unit=("duration", "tow", "end_tow"),
    by_contents=_by_contents,
)


@dataclass(frozen=True)
class Context:
    """What the study knows, which tells a doubt that matters from one that does not."""

    constellation: str = ""  # That of a satellite given by its number alone.
    period: Period | None = None
    latest: datetime = datetime.max  # No onset is later.


def read_fault_log(
    path: Path, options: ReadOptions, context: Context
) -> tuple[list[Record], list[Reading]]:
    """Every row of the log, and how each of its sheets was read."""
    return read_or_propose(partial(read_log, path, context), path, options)


def read_log(
    path: Path, context: Context, options: ReadOptions
) -> tuple[list[Record], list[Table]]:
    """As `read_fault_log`, but a doubt raises a `Question`."""
    tables = read_tables(path, LAYOUT, options)
    times = []
    for table in tables:
        if "week" in table.fields and "second" in table.fields and "hour" not in table.fields:
            table.fields.setdefault("tow", table.fields.pop("second"))
        log_times.judge(table)
        times.append(read_onsets_and_ends(table, context.period))
        log_scopes.judge(table, [onset.utc for onset, _ in times[-1]])
    settled(tables)
    by_sheet = [_records(*pair, context) for pair in zip(tables, times, strict=True)]
    records = [record for sheet_records in by_sheet for record in sheet_records]
    if len(tables) > 1:
        if not joining.named_for_years([table.sheet for table in tables]):
            onsets = [[record.onset for record in sheet] for sheet in by_sheet if sheet]
            joining.check_apart(tables, [(min(t), max(t) + timedelta.resolution) for t in onsets])
        blank = {heading: "" for sheet in by_sheet if sheet for heading in sheet[0].remarks}
        records = [replace(record, remarks={**blank, **record.remarks}) for record in records]
    return records, tables


def _records(
    table: Table, times: Sequence[tuple[Instant, Instant | None]], context: Context
) -> list[Record]:
    _check_cells(table)
    # What a field cannot hold stays in the dossier as a remark.
    kept = ["kind"] if any(map(classes.is_free, set(table.filled("kind")))) else []
    match = "satellite" in table.fields and LAYOUT.match(table.heading("satellite"))
    if match == ("satellite", LIKELY):
        kept.append("satellite")
    stated_hours = read_durations_hours(table)
    named = satellites.read_satellites(table, context.constellation)
    classed = classes.read_classes(table, named)
    events, remarks = table.filled("event"), table.other_columns(*kept)
    records, sheet = [], table.sheet.name if table.several else ""
    for i, row in enumerate(table.numbers):
        (onset, end), satellite, (kind, wide, either) = times[i], named[i], classed[i]
        _check_onset(table, row, onset.utc, context.latest)
        hours = _duration_hours(table, row, onset, end, stated_hours[i])
        records.append(
            Record(
                row, onset.utc, onset.timed, satellite.name, satellite.system, kind, wide, hours,
                events[i], remarks[i], sheet, either, satellite.svn,
            )
        )  # fmt: skip
    systems = set(table.filled("constellation")) - {""}
    table.caution_values(
        "These are no constellation's name",
        (cell for cell in systems if not satellites.system_named(cell)),
        "Such a row counts, unless its satellite is of another constellation.",
    )
    struck = table.sheet.struck.intersection(table.numbers)
    table.caution_rows("that are struck through", struck, log_scopes.THEY_COUNT)
    _check_titles(table, records)
    return records


def _check_titles(table: Table, records: Sequence[Record]) -> None:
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


def _check_cells(table: Table) -> None:
    """A row is one fault. A ditto mark would join it to every other ditto, not to the row above."""
    for row, cell in zip(table.numbers, table.column("count"), strict=True):
        if cell not in ("", "1", "1.0"):
            found = f"{quoted(table.heading('count'))} is {table.quote(row, 'count')}"
            cure = "Give each fault a row, or use 'faults.by_year'."
            raise table.error(row, f"{found}, but a row is one fault. {cure}")
    for row, event in table.numbered("event"):
        if event.casefold() in _DITTO:
            raise table.error(row, f"the event is {quoted(event)}. Write the event's name in full.")


def _check_onset(table: Table, row: int, onset: datetime, latest: datetime) -> None:
    """A date that cannot be true was mistyped or misread. To set it aside would lose a fault."""
    if not _FIRST_LAUNCH <= onset <= latest:
        when = "in the future" if onset > latest else "before any navigation satellite"
        problem = f"the onset reads as {onset:%Y-%m-%d}, which is {when}."
        mjd = "A modified Julian date needs 'MJD' in its heading."
        raise table.error(row, f"{problem} Correct it, or write it as 2012-06-17. {mjd}")


def _duration_hours(
    table: Table, row: int, onset: Instant, end: Instant | None, stated: float | None
) -> float | None:
    """From the stated duration or the end. An end without a time is taken as that day's close."""
    if stated is not None and stated > 1e6:
        raise table.error(row, "the duration is over a million hours. Check its unit.")
    if end is None:
        return stated
    hours = (end.utc + timedelta(days=not end.timed) - onset.utc) / HOUR
    if hours < 0 or (hours == 0 and not end.timed):
        raise table.error(row, "the fault ends before its onset. Correct one of the two.")
    if stated is None:
        return hours
    if not (onset.timed and end.timed):
        return stated
    if abs(hours - stated) > max(1.5 / 60, 0.05 * hours):
        problem = f"the end is {hours * 60:g} min after the onset, but the duration is"
        raise table.error(row, f"{problem} {stated * 60:g} min. Correct the one that is wrong.")
    return max(hours, stated)

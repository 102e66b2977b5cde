"""A fault log: one row for each fault. A row that cannot be read stops the run."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise
from pathlib import Path

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import HOUR, Period, Reading, Record
from gnss_dossier.readers.tables import (
    classes,
    dates,
    finding,
    joining,
    log_scopes,
    log_times,
    proposal,
    ranges,
    satellites,
)
from gnss_dossier.readers.tables.contents import Column
from gnss_dossier.readers.tables.dates import Instant
from gnss_dossier.readers.tables.durations import read_durations_hours
from gnss_dossier.readers.tables.layout import LIKELY, STATED, Layout, Match, ReadOptions
from gnss_dossier.readers.tables.onsets import PARTS, read_onsets_and_ends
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
    "satellite": ", ".join(satellites.SATELLITE_HEADINGS),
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
    "onset": ["from", "start date and time", "onset date and time"],
    "time": ["begin time"],
    "end": ["to", "until", "end date and time"],
    "end_time": [],
    "duration": [],
    "satellite": satellites.LIKELY_HEADINGS,
    **{
        field + part: [f"{side} {name}" for side in sides for name in names.split(", ")]
        for field, sides in [("", ["", "start", "onset"]), ("end_", ["end", "stop"])]
        for part, names in _PARTS.items()
    },
}


def _by_contents(match: Match, column: Column) -> str | None:
    """'Start' over times of day is a time. A likely heading needs contents that bear it out."""

    def is_clock(cell: str) -> bool:
        start = ranges.split_range(cell)[0]
        clock = dates.time_of_day(start) or re.fullmatch(r"\d{3}|0[.,]\d+", start)
        return bool(clock) and not dates.readings(start)

    name = match.field
    if not column.values:
        return name
    if name in ("onset", "end") and all(map(is_clock, column.values[:200])):
        return {"onset": "time", "end": "end_time"}[name]
    if name in ("day", "end_day") and column.mostly(dates.is_date):
        return {"day": "onset", "end_day": "end"}[name]
    if match.strength == STATED:
        return name
    if name == "constellation":
        fits = any(map(satellites.system_named, column.values[:200]))
    elif name == "count":
        fits = any(re.search(r"^\W?\d", cell) for cell in column.values[:200])
    elif match.strength > LIKELY or name in ("duration", "satellite"):
        fits = True
    elif name.removeprefix("end_") in PARTS:
        fits = column.mostly(
            lambda cell: re.fullmatch(r"[\d.,]+", cell) or dates.month_number(cell)
        )
    else:
        fits = column.mostly(lambda c: is_clock(c) or dates.readings(ranges.split_range(c)[0]))
    return name if fits else None


LAYOUT = Layout(
    {name: names.split(", ") for name, names in _HEADINGS.items()},
    anchors=("onset", "time", "doy", "day", "week"),
    dated=True,
    likely=_LIKELY,
    forms={log_scopes.LIST: "satellite"},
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
    records, tables = proposal.read_or_propose(partial(read_log, path, context), path, options)
    return records, [table.reading() for table in tables]


def read_log(
    path: Path, context: Context, options: ReadOptions
) -> tuple[list[Record], list[Table]]:
    """As `read_fault_log`, but a doubt raises a `Question`."""
    tables = finding.read_tables(path, LAYOUT, options)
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
        _check_sheets(tables, by_sheet)
        blank = dict.fromkeys(
            (heading for sheet in by_sheet if sheet for heading in sheet[0].remarks), ""
        )
        records = [replace(record, remarks={**blank, **record.remarks}) for record in records]
    return records, tables


def _check_sheets(tables: list[Table], by_sheet: list[list[Record]]) -> None:
    """Sheets that share a time may be copies of each other."""
    sheets = [table.sheet for table in tables]
    spans = sorted((min(on), max(on)) for sheet in by_sheet if (on := [r.onset for r in sheet]))
    overlap = any(later[0] <= earlier[1] for earlier, later in pairwise(spans))
    if overlap and not joining.named_for_years(sheets):
        raise joining.rivals(sheets)


def _records(
    table: Table, times: Sequence[tuple[Instant, Instant | None]], context: Context
) -> list[Record]:
    _check_counts(table)
    listed = log_scopes.LIST in table.meant.values()
    # What a field cannot hold stays in the dossier as a remark.
    kept = ["kind"] if any(map(classes.is_free, set(table.filled("kind")))) else []
    if "satellite" in table.fields and LAYOUT.match(table.heading("satellite")) == (
        "satellite",
        LIKELY,
    ):
        kept.append("satellite")
    columns = zip(
        table.numbers,
        times,
        read_durations_hours(table),
        satellites.read_satellites(table, context.constellation),
        classes.read_classes(table),
        _satellite_counts(table),
        _events(table),
        table.other_columns(*kept),
        strict=True,
    )
    records: list[Record] = []
    sheet = table.sheet.name if table.several else ""
    svns = satellites.read_svns(table)
    for row, (onset, end), stated, named, (kind, wide, either), several, event, remarks in columns:
        satellite, system, count = named
        _check_onset(table, row, onset.utc, context.latest)
        several = several or (listed and count == satellites.SEVERAL)
        if (count == satellites.SEVERAL and not (wide or several)) or (several and wide is False):
            cell = table.written("satellite" if count == satellites.SEVERAL else "satellite_count")[
                len(records)
            ]
            raise table.error(
                row,
                f"{quoted(cell)} is more than one satellite. If they had one cause, give the row"
                " the scope wide, in a column 'scope'. Otherwise give each a row of its own.",
            )
        hours = _duration_hours(table, row, onset, end, stated)
        records.append(
            Record(
                row, onset.utc, onset.timed, satellite, system, kind, several or wide, hours, event,
                remarks, sheet, either, stated_svn=svns[len(records)],
            )
        )  # fmt: skip
    table.caution_values(
        "These are no constellation's name",
        (
            cell
            for cell in set(table.filled("constellation"))
            if cell and not satellites.system_named(cell)
        ),
        "Such a row counts, unless its satellite is of another constellation.",
    )
    table.caution_rows(
        "that are struck through",
        table.sheet.struck.intersection(table.numbers),
        "They count; delete a row that should not.",
    )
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


def _check_counts(table: Table) -> None:
    for row, cell, written in zip(
        table.numbers, table.column("count"), table.written("count"), strict=True
    ):
        if cell not in ("", "1", "1.0"):
            raise table.error(
                row,
                f"{quoted(table.heading('count'))} is {quoted(written)}, but a row is one fault."
                " Give each fault a row, or use 'faults.by_year'.",
            )


def _satellite_counts(table: Table) -> list[bool]:
    """Whether each row says that it took more than one."""
    several = {"": False}
    for row, cell in zip(table.numbers, table.filled("satellite_count"), strict=True):
        if cell not in several:
            number = re.fullmatch(r"[~>≥]?(\d{1,6})(\.0)?\+?(?: (?:out )?of \d+)?", cell)
            if not number and satellites.parse(cell).number != satellites.SEVERAL:
                raise table.error(row, f"{quoted(cell)} is no number of satellites. Correct it.")
            several[cell] = not number or int(number[1]) > 1 or cell != number[0].strip(">≥+")
    return [several[cell] for cell in table.filled("satellite_count")]


def _events(table: Table) -> list[str]:
    """A ditto mark would join its row to every other ditto, and not to the row above."""
    events = table.filled("event")
    for row, event in zip(table.numbers, events, strict=True):
        if event.casefold() in _DITTO:
            raise table.error(row, f"the event is {quoted(event)}. Write the event's name in full.")
    return events


def _check_onset(table: Table, row: int, onset: datetime, latest: datetime) -> None:
    """A date that cannot be true was mistyped or misread. To set it aside would lose a fault."""
    if not _FIRST_LAUNCH <= onset <= latest:
        when = "in the future" if onset > latest else "before any navigation satellite"
        raise table.error(
            row,
            f"the onset reads as {onset:%Y-%m-%d}, which is {when}. Correct it, or write it as"
            " 2012-06-17. A modified Julian date needs 'MJD' in its heading.",
        )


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
        raise table.error(
            row,
            f"the end is {hours * 60:g} min after the onset, but the duration is "
            f"{stated * 60:g} min. Correct the one that is wrong.",
        )
    return max(hours, stated)

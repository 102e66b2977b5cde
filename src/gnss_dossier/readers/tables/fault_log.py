"""A fault log: one row for each fault. A row that cannot be read stops the run."""

import re
from collections.abc import Mapping
from datetime import timedelta
from pathlib import Path
from typing import TypeVar

from gnss_dossier.errors import quoted
from gnss_dossier.rates.history import HOUR, Kind, Record
from gnss_dossier.readers.tables.dates import Instant, read_instants
from gnss_dossier.readers.tables.numbers import read_numbers
from gnss_dossier.readers.tables.satellites import SATELLITE_HEADINGS, identify, is_several
from gnss_dossier.readers.tables.table import Layout, ReadOptions, Table, read_table

T = TypeVar("T")

_HOURS_PER_UNIT = {
    **dict.fromkeys(["min", "mins", "minute", "minutes", "m"], 1 / 60),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 1.0),
    **dict.fromkeys(["s", "sec", "secs", "seconds"], 1 / 3600),
    **dict.fromkeys(["d", "day", "days"], 24.0),
}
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
        [*(f"{name} {unit}" for name in _DURATIONS for unit in [*_HOURS_PER_UNIT, ""]), "minutes"]
    ),
    "count": "count, faults, number of faults, fault count",
    "satellite": ", ".join(SATELLITE_HEADINGS),
    "constellation": "constellation, gnss, system",
    "kind": "kind, type, fault kind, fault type",
    "scope": "scope, extent, fault scope, narrow wide, wide",
    "event": "event, event id",
}
LAYOUT = Layout({k: v.split(", ") for k, v in _HEADINGS.items()}, ("onset", "time", "doy"))

_BLANKS = {"", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nat", "none", "null", "unknown"}
_CONTINUOUS = "continuous, c, clock, signal, manoeuvre, maneuver, physical"
_DISCRETE = "discrete, d, navigation message, message, ephemeris, upload"
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(_CONTINUOUS.split(", "), "continuous"),
    **dict.fromkeys(_DISCRETE.split(", "), "discrete"),
}
_WIDE = {
    **dict.fromkeys(["narrow", "n", "nf", "single", "satellite", "no", "false"], False),
    **dict.fromkeys(["wide", "w", "wf", "constellation", "yes", "true"], True),
}


def read_fault_log(
    path: Path, constellation: str, options: ReadOptions
) -> tuple[list[Record], list[str]]:
    """Every row of the log, and cautions about how the file was read.

    A satellite given by its number alone is taken to belong to `constellation`.
    """
    table = read_table(path, LAYOUT, options)
    for (row, _), cell in zip(table.rows, table.column("count"), strict=True):
        if cell not in ("", "1"):
            raise table.error(
                row,
                f"{quoted(table.heading('count'))} is {quoted(cell)}, but a row is one fault. Give"
                " each a row, use 'faults.by_year', or rename the column.",
            )
    onset_cells = _joined(table, "onset", "time")
    if "doy" in table.fields and "year" in table.fields and "onset" not in table.fields:
        parts = zip(table.column("year"), table.column("doy"), onset_cells, strict=True)
        onset_cells = [f"{year}-{day:0>3} {time}".strip() for year, day, time in parts]
    else:
        # Beside a date, these two are the user's own columns.
        table.fields = {k: v for k, v in table.fields.items() if k not in ("year", "doy")}
    end_cells = _joined(table, "end", "end_time")
    end_cells = [
        f"{onset.split()[0]} {end}" if onset and re.fullmatch(r"\d\d?(:\d\d){1,2}", end) else end
        for onset, end in zip(onset_cells, end_cells, strict=True)
    ]
    onsets, ends = read_instants(table, ("onset", onset_cells), ("end", end_cells))
    columns = zip(
        table.rows,
        onsets,
        ends,
        _durations_hours(table),
        zip(_filled(table, "satellite"), _filled(table, "constellation"), strict=True),
        _choices(table, "kind", _KINDS, "continuous or discrete"),
        _choices(table, "scope", _WIDE, "narrow or wide"),
        _filled(table, "event"),
        table.other_columns(),
        strict=True,
    )
    records = []
    for (row, _), onset, end, duration, (label, system), kind, wide, event, remarks in columns:
        if onset is None:
            raise table.error(row, "the onset is missing. Give it, or delete the row.")
        if not wide and is_several(label):
            raise table.error(
                row,
                f"{quoted(label)} is more than one satellite. Give each a row of its own, "
                "or set the scope to wide.",
            )
        satellite, system = identify(table, row, label, system, constellation)
        hours = _duration_hours(table, row, onset, end, duration)
        records.append(
            Record(
                row, onset.utc, onset.timed, satellite, system, kind, wide, hours, event, remarks
            )
        )
    return records, table.cautions


def _filled(table: Table, name: str) -> list[str]:
    return ["" if cell.lower() in _BLANKS else cell for cell in table.column(name)]


def _joined(table: Table, day: str, time: str) -> list[str]:
    pairs = zip(_filled(table, day), _filled(table, time), strict=True)
    return [f"{first} {second}".strip() for first, second in pairs]


def _choices(table: Table, name: str, meanings: Mapping[str, T], cure: str) -> list[T | None]:
    found = []
    for (row, _), cell in zip(table.rows, _filled(table, name), strict=True):
        word = " ".join(cell.lower().split()).removesuffix(" fault")
        if word and word not in meanings:
            raise table.error(
                row,
                f"the {name} {quoted(cell)} is not known. Write {cure}, leave it blank, or "
                f"rename the column {quoted(table.heading(name))} to keep it as text.",
            )
        found.append(meanings.get(word))
    return found


def _durations_hours(table: Table) -> list[float | None]:
    cells = _filled(table, "duration")
    if not any(cells):
        return [None] * len(cells)
    heading = re.sub(r"[^a-z]", "", table.heading("duration").lower())
    heading = re.sub("|".join(_DURATIONS).replace(" ", ""), "", heading)
    numbers, scales = [], []
    for (row, _), cell in zip(table.rows, cells, strict=True):
        number, unit = cell, heading
        if clock := re.fullmatch(r"(\d{1,6}):([0-5]\d):([0-5]\d)", cell):
            number, unit = str(int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3])), "s"
        elif (own := re.fullmatch(r"([\d.,]+)\s*([a-z]+)", cell.lower())) and own[
            2
        ] in _HOURS_PER_UNIT:
            number, unit = own[1], own[2]
        elif re.search(r":|\d\s*[a-df-z]", cell.lower()):
            raise table.error(
                row, f"the duration {quoted(cell)} is ambiguous. Write 90 min or 1:30:00."
            )
        if cell and not unit:
            raise table.error(
                row, f"the duration {quoted(cell)} has no unit. Name the column duration_min."
            )
        numbers.append(number)
        scales.append(_HOURS_PER_UNIT.get(unit, 0.0))
    values = read_numbers(table, "duration", numbers)
    return [None if v is None else v * scale for v, scale in zip(values, scales, strict=True)]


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
        raise table.error(
            row, "the fault ends before its onset. Correct it, or give the end a date."
        )
    if stated is None:
        return hours
    if not (onset.timed and end.timed):
        return stated
    if abs(hours - stated) > max(1.5 / 60, 0.05 * hours):
        raise table.error(
            row,
            f"the end is {hours * 60:g} min after the onset, but the duration is "
            f"{stated * 60:g} min. Correct or remove one of the two.",
        )
    return max(hours, stated)

"""A table of healthy satellite-hours: a row for each span of time, and for each group if wanted."""

import re
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

from gnss_dossier.errors import InputError, quoted
from gnss_dossier.rates.exposure import Span
from gnss_dossier.rates.history import HOUR
from gnss_dossier.readers.tables.dates import FIRST_YEAR, LAST_YEAR, read_instants
from gnss_dossier.readers.tables.numbers import read_numbers
from gnss_dossier.readers.tables.satellites import SATELLITE_HEADINGS, identify
from gnss_dossier.readers.tables.table import Layout, ReadOptions, Table, read_table

MAX_SATELLITES = 1000
_REMARK = re.compile(r"(?i)remark|note|comment|source|description")
LAYOUT = Layout(
    {
        "start": ["start", "from", "start date", "begin"],
        "end": ["end", "to", "end date", "stop"],
        "date": ["date", "day"],
        "year": ["year"],
        "month": ["month"],
        "hours": [
            "satellite_hours",
            "hours",
            "healthy hours",
            "healthy satellite hours",
            "exposure",
            "exposure hours",
        ],
        "satellites": ["satellites", "healthy satellites"],
        "satellite": SATELLITE_HEADINGS,
        "constellation": ["constellation", "gnss", "system"],
    },
    ("start", "date", "year", "month"),
)


def read_exposure_table(
    path: Path, constellation: str, options: ReadOptions
) -> tuple[list[Span], list[str]]:
    """The rows that are not of another constellation, and cautions about the reading."""
    table = read_table(path, LAYOUT, options)
    amount = next((name for name in ("hours", "satellites") if name in table.fields), None)
    if amount is None:
        raise InputError(f"{path}: no column 'satellite_hours' or 'satellites'. Add one.")
    columns = zip(
        table.rows,
        _times(table),
        read_numbers(table, table.heading(amount), table.column(amount)),
        zip(table.column("satellite"), table.column("constellation"), strict=True),
        table.other_columns(),
        strict=True,
    )
    spans = []
    for (row, _), (begins, ends), number, (label, system), labels in columns:
        length = (ends - begins) / HOUR
        if length <= 0:
            raise table.error(row, "it ends before it starts. Correct one of the two.")
        if number is None:
            raise table.error(row, f"{quoted(table.heading(amount))} is blank. Give it, or 0.")
        if any(
            re.match(r"(?i)(sub)?total|sum\b|all\b", text) for text in [label, *labels.values()]
        ):
            raise table.error(row, "this looks like a total, which would count twice. Delete it.")
        satellite, system = identify(table, row, label, system, constellation)
        hours = number if amount == "hours" else number * length
        if hours > length * (1 if satellite else MAX_SATELLITES) * (1 + 1e-9):
            watched = "one satellite" if satellite else f"{MAX_SATELLITES} satellites"
            raise table.error(
                row,
                f"{hours:g} satellite-hours is more than {watched} can have in {length:g} h. "
                "Check the unit and the dates.",
            )
        if not constellation or system in ("", constellation):
            named = {"satellite": satellite} if "satellite" in table.fields else {}
            spans.append(Span(row, begins, ends, hours, labels | named))
    _refuse_overlaps(table, spans)
    if foreign := len(table.rows) - len(spans):
        table.cautions.append(
            f"Rows of the exposure for another constellation, not counted: {foreign:,}."
        )
    return spans, table.cautions


def _times(table: Table) -> list[tuple[datetime, datetime]]:
    """When each row begins and ends. A last day counts whole."""
    if "start" in table.fields and "end" not in table.fields:
        raise InputError(f"{table.path}: a column 'start' needs a column 'end'. Add it.")
    if "start" not in table.fields and "date" not in table.fields:
        cells = zip(table.rows, table.column("year"), table.column("month"), strict=True)
        return [_calendar_span(table, row, year, month) for (row, _), year, month in cells]
    names = ("start", "end") if "start" in table.fields else ("date", "date")
    starts, ends = read_instants(table, *((name, table.column(name)) for name in names))
    if "end" in names and any(re.fullmatch(r"\d{5}(\.0*)?", end) for end in table.column("end")):
        table.cautions.append("An end given as a day number is taken as a last day, counted whole.")
    times = []
    for (row, _), start, end in zip(table.rows, starts, ends, strict=True):
        if start is None or end is None:
            raise table.error(row, "a date is missing. Give it, or delete the row.")
        times.append((start.utc, end.utc + timedelta(days=names[1] == "date" or not end.timed)))
    return times


def _calendar_span(table: Table, row: int, year: str, month: str) -> tuple[datetime, datetime]:
    text = "-".join(filter(None, [year.removesuffix(".0"), month.removesuffix(".0")]))
    match = re.fullmatch(r"(\d{4})(?:[-/.](0?[1-9]|1[0-2])(?:-01)?)?", text)
    if (
        not match
        or not FIRST_YEAR <= int(match[1]) <= LAST_YEAR
        or (not month and "month" in table.fields)
    ):
        raise table.error(row, f"{quoted(text)} is not a year or month. Write 2018 or 2018-06.")
    number, first, last = int(match[1]), int(match[2] or 1), int(match[2] or 12)
    return datetime(number, first, 1), datetime(number + last // 12, last % 12 + 1, 1)


def _refuse_overlaps(table: Table, spans: list[Span]) -> None:
    latest: dict[tuple[str, ...], Span] = {}
    for span in sorted(spans, key=lambda span: span.begins):
        key = tuple(text for name, text in span.labels.items() if not _REMARK.match(name))
        before = latest.get(key)
        if before and span.begins < before.ends:
            raise table.error(
                span.row,
                f"it overlaps row {before.row}, so hours would count twice. A last day "
                "counts whole; rows for different groups need a column that tells them apart.",
            )
        latest[key] = span
    ordered = sorted(spans, key=lambda span: span.begins)
    if "satellite" not in table.fields and any(b.begins < a.ends for a, b in pairwise(ordered)):
        columns = ", ".join(map(quoted, spans[0].labels))
        table.cautions.append(
            f"Rows of the exposure overlap, and are added as groups by {columns}."
        )

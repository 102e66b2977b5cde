"""A table of healthy satellite-hours: a row for each span of time, and for each group if wanted."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.history import HOUR, Reading, Span
from gnss_dossier.readers.tables import (
    dates,
    exposure_columns,
    exposure_rows,
    finding,
    joining,
    satellites,
)
from gnss_dossier.readers.tables.exposure_rows import TOTAL
from gnss_dossier.readers.tables.instants import read_instants
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.numbers import read_numbers
from gnss_dossier.readers.tables.table import Table

MAX_SATELLITES = 1000
# Above any that these have had in service, or have signals for.
LARGEST_FLEET = {"gps": 40, "glonass": 36, "galileo": 40, "beidou": 65}
_TIMES = ("start", "end", "date", "year", "month")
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
        "satellite": satellites.SATELLITE_HEADINGS,
        "constellation": ["constellation", "gnss", "system"],
    },
    anchors=("start", "date", "year", "month"),
    dated=True,
    likely={"start": [], "end": [], "date": [], "satellite": ["svn"]},
    stated_only=("health", "group"),
    by_contents=lambda match, cells: (
        match.field
        if match.field != "constellation" or any(map(satellites.system_named, set(cells)))
        else None
    ),
)


def read_exposure_table(
    path: Path, constellation: str, options: ReadOptions, hypothetical: bool = False
) -> tuple[list[Span], list[Reading]]:
    """The rows that count, and how each sheet was read."""
    tables = finding.read_tables(path, LAYOUT, options)
    by_sheet = [_spans(table, constellation) for table in tables]
    sheets = [(spans, table) for spans, table in zip(by_sheet, tables, strict=True) if spans]
    extents = [
        replace(spans[0], begins=min(s.begins for s in spans), ends=max(s.ends for s in spans))
        for spans, _ in sheets
    ]
    if exposure_rows.first_overlap(extents, lambda _: 0):
        raise joining.rivals([table.sheet for table in tables], options)
    most = MAX_SATELLITES if hypothetical else LARGEST_FLEET.get(constellation, MAX_SATELLITES)
    for sheet_spans, table in sheets:
        peak, when = exposure_rows.peak_satellites(sheet_spans)
        if when and peak > most * (1 + 1e-9):
            rows = [span.row for span in sheet_spans if span.begins <= when < span.ends]
            raise table.error(
                rows[-1],
                f"{f'with {len(rows) - 1:,} more in the same time, ' if rows[1:] else ''}it gives"
                f" {peak:,.1f} satellites at once, and this constellation has at most {most}. Check"
                " the unit, and look for a total or a row that is there twice.",
            )
    return [span for spans in by_sheet for span in spans], [table.reading() for table in tables]


def _spans(table: Table, constellation: str) -> list[Span]:
    amount = next((name for name in ("hours", "satellites") if name in table.fields), None)
    if amount is None:
        raise InputError(
            f"{table.sheet.path}: no column 'satellite_hours' or 'satellites'. Add one, or name it"
            f" with {table.options.setting({'its heading': 'satellite_hours'})}."
        )
    numbers = _amounts(table, amount)
    unhealthy = exposure_columns.unhealthy_rows(table)
    exposure_columns.check_amount(table, amount)
    svn = "satellite" in table.fields and "svn" in table.said("satellite").words
    columns = zip(
        table.numbers,
        _times(table),
        numbers,
        satellites.read_satellites(table, constellation, caution=False),
        table.filled("constellation"),
        table.other_columns("satellite") if svn else table.other_columns(),
        strict=True,
    )
    by_system: dict[str, list[Span]] = {}
    for row, (begins, ends), number, (satellite, system, count), stated, labels in columns:
        length = (ends - begins) / HOUR
        if length <= 0:
            raise table.error(row, "it ends before it starts. Correct one of the two.")
        if stated and not system and constellation:
            cure = "Delete it if it is a total." if TOTAL.match(stated) else "Correct it."
            raise table.error(row, f"{quoted(stated)} is not the name of one constellation. {cure}")
        hours = number if amount == "hours" else number * length
        single = "" if count == satellites.SEVERAL or TOTAL.match(satellite) else satellite
        if single and hours > length * (1 + 1e-9):
            raise table.error(
                row,
                f"{hours:g} satellite-hours is more than one satellite can have in {length:g} h. "
                "Check the unit and the dates.",
            )
        if row in unhealthy:
            table.passed_over.append((row, "unhealthy"))
        elif constellation and system not in ("", constellation):
            table.passed_over.append((row, "of another constellation"))
        else:
            named = {"satellite": satellite} if "satellite" in table.fields else {}
            by_system.setdefault(system, []).append(
                Span(row, begins, ends, hours, labels | named, single)
            )
    spans = sorted((s for group in by_system.values() for s in group), key=lambda span: span.row)
    _check_fleet_column(table, spans)
    spans = _without_totals(table, spans, amount, constellation)
    for why, said in [
        ("of another constellation", "for another constellation"),
        ("unhealthy", "that are not healthy"),
        ("a total", "that are the sum of others"),
    ]:
        if rows := sum(reason == why for _, reason in table.passed_over):
            table.caution(f"Rows of the exposure {said}, not counted: {rows:,}.")
    return spans


def _amounts(table: Table, name: str) -> list[float]:
    """Those of the rows, once a closing total without dates is passed over."""
    heading, index = table.heading(name), table.fields[name]
    numbers = []
    for row, number in zip(
        table.numbers, read_numbers(table, heading, table.column(name)), strict=True
    ):
        if (row, index) in table.sheet.merged:
            raise table.error(
                row, f"{quoted(heading)} is merged with the row above. Give each row its own."
            )
        if row in table.sheet.struck:
            raise table.error(
                row, "it is struck through. Delete it, or remove the line if it counts."
            )
        if number is None:
            raise table.error(row, f"{quoted(heading)} is blank. Give it, or 0.")
        numbers.append(number)
    if len(numbers) > 2 and exposure_rows.same_hours(numbers[-1], sum(numbers[:-1]), len(numbers)):
        row, cells = table.rows[-1]
        if not any(re.search(r"\d", cells[table.fields[n]]) for n in _TIMES if n in table.fields):
            table.passed_over.append((row, "a total"))
            del table.rows[-1], numbers[-1]
    return numbers


def _check_fleet_column(table: Table, spans: list[Span]) -> None:
    """Beside a number of satellites, the hours must be those of all of them."""
    if not {"hours", "satellites"} <= table.fields.keys():
        return
    fleets = dict(zip(table.numbers, table.column("satellites"), strict=True))
    for span in spans:
        if not re.fullmatch(r"\d+([.,]\d+)?", fleets[span.row]):
            continue
        stated = float(fleets[span.row].replace(",", "."))
        implied = span.satellite_hours / ((span.ends - span.begins) / HOUR)
        if (stated >= 2 and 0 < implied <= 1.01) or implied > stated + 1:
            raise table.error(
                span.row,
                f"{quoted(table.heading('hours'))} gives {implied:.3g} satellites, but"
                f" {quoted(table.heading('satellites'))} has {stated:g}. Correct one. If the hours"
                f" are only the length of the row's time, set {table.as_text('hours')}.",
            )
    table.notes["satellites"] = "only checked against the hours"


def _without_totals(table: Table, spans: list[Span], amount: str, constellation: str) -> list[Span]:
    groups = exposure_columns.group_columns(table)
    labels = [*groups, "satellite"] if "satellite" in table.fields else groups
    totals = {span.row for span in exposure_rows.totals(table, spans, labels, amount == "hours")}
    table.passed_over += [(row, "a total") for row in totals]
    spans = [span for span in spans if span.row not in totals]
    for span in spans:
        if any(TOTAL.match(span.labels[name]) for name in labels):
            raise table.error(
                span.row, "this looks like a total, which would count twice. Delete it."
            )
        for label in map(span.labels.__getitem__, groups if constellation else ()):
            # E3 is a slot of GPS, and E a plane.
            if len(label) > 2 and satellites.parse(label).system not in ("", constellation):
                raise table.error(
                    span.row,
                    f"{quoted(label)} seems to be of another constellation. Say so in a column"
                    " 'constellation', or delete the row.",
                )
    exposure_rows.check_overlaps(table, spans, groups)
    return spans


def _times(table: Table) -> list[tuple[datetime, datetime]]:
    """When each row begins and ends. A last day counts whole."""
    if "start" in table.fields and "end" not in table.fields:
        raise InputError(f"{table.sheet.path}: a column 'start' needs a column 'end'. Add it.")
    if "start" not in table.fields and "date" not in table.fields:
        cells = zip(table.numbers, table.column("year"), table.column("month"), strict=True)
        return [_calendar_span(table, row, year, month) for row, year, month in cells]
    names = ("start", "end") if "start" in table.fields else ("date", "date")
    starts, ends = read_instants(table, [(name, table.column(name)) for name in names])
    if "end" in names and any(re.fullmatch(r"\d{5}(\.0*)?", end) for end in table.column("end")):
        table.caution("An end given as a day number is taken as a last day, counted whole.")
    # Among times of day, a workbook's 00:00 is one too. By itself it is how pandas writes a day.
    midnights = table.sheet.midnights if any(end and end.timed for end in ends) else set()
    times = []
    for row, start, end in zip(table.numbers, starts, ends, strict=True):
        if start is None or end is None:
            raise table.error(row, "a date is missing. Give it, or delete the row.")
        timed = names[1] == "end" and (end.timed or (row, table.fields["end"]) in midnights)
        times.append((start.utc, end.utc + timedelta(days=not timed)))
    return times


def _calendar_span(table: Table, row: int, year: str, month: str) -> tuple[datetime, datetime]:
    number = str(dates.month_number(month) or month.removesuffix(".0"))
    text = "-".join(filter(None, [year.removesuffix(".0"), number]))
    match = re.fullmatch(r"(\d{4})(?:[-/.](0?[1-9]|1[0-2])(?:-01)?)?", text)
    if (
        not match
        or not dates.FIRST_YEAR <= int(match[1]) <= dates.LAST_YEAR
        or (not month and "month" in table.fields)
    ):
        shown = " with ".join(map(quoted, filter(None, [year, month]))) or "a blank"
        raise table.error(row, f"{shown} is not a year or month. Write 2018 or 2018-06.")
    whole, first, last = int(match[1]), int(match[2] or 1), int(match[2] or 12)
    return datetime(whole, first, 1), datetime(whole + last // 12, last % 12 + 1, 1)

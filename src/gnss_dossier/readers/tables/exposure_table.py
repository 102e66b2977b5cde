"""A table of healthy satellite-hours: a row for each span of time, and for each group if wanted."""

import math
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.history import HOUR, Reading, Span
from gnss_dossier.readers.tables import (
    exposure_columns,
    exposure_rows,
    finding,
    joining,
    proposal,
    satellites,
)
from gnss_dossier.readers.tables.exposure_times import TIMES, spans_of_time
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.numbers import read_numbers
from gnss_dossier.readers.tables.outside_table import TOTAL
from gnss_dossier.readers.tables.table import Table, settled

MAX_SATELLITES = 1000
# Above any that these have had in service, or have signals for.
LARGEST_FLEET = {"gps": 40, "glonass": 36, "galileo": 40, "beidou": 65}
LAYOUT = Layout(
    {
        "start": ["start", "from", "start date", "begin"],
        "end": ["end", "to", "end date", "stop"],
        "date": ["date", "day"],
        "year": ["year"],
        "quarter": ["quarter"],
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
    anchors=("start", "date", "year", "quarter", "month"),
    dated=True,
    likely={"start": [], "end": [], "date": [], "satellite": ["svn"]},
    stated_only=("health", "group", "label", "days", "percent"),
    forms={"satellite_days": "hours"},
    by_contents=lambda match, column: (
        match.field
        if match.field != "constellation" or any(map(satellites.system_named, column.values))
        else None
    ),
)


def read_exposure_table(
    path: Path, constellation: str, options: ReadOptions, hypothetical: bool = False
) -> tuple[list[Span], list[Reading]]:
    """The rows that count, and how each sheet was read."""
    read = partial(read_spans, path, constellation, hypothetical)
    spans, tables = proposal.read_or_propose(read, path, options)
    return spans, [table.reading() for table in tables]


def read_spans(
    path: Path, constellation: str, hypothetical: bool, options: ReadOptions
) -> tuple[list[Span], list[Table]]:
    """As `read_exposure_table`, but a doubt raises a `Question`."""
    tables = finding.read_tables(path, LAYOUT, options)
    for table in tables:
        exposure_columns.judge(table)
    settled(tables)
    by_sheet = [_spans(table, constellation) for table in tables]
    sheets = [(spans, table) for spans, table in zip(by_sheet, tables, strict=True) if spans]
    extents = [
        replace(spans[0], begins=min(s.begins for s in spans), ends=max(s.ends for s in spans))
        for spans, _ in sheets
    ]
    if exposure_rows.first_overlap(extents, lambda _: 0):
        raise joining.rivals([table.sheet for table in tables])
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
    return [span for spans in by_sheet for span in spans], tables


def _spans(table: Table, constellation: str) -> list[Span]:
    amount = next((name for name in ("hours", "satellites") if name in table.fields), None)
    if amount is None:
        raise InputError(
            f"{table.sheet.path}: no column 'satellite_hours' or 'satellites'. Add one, or name it"
            f" with {table.options.setting({'its heading': 'satellite_hours'})}."
        )
    numbers = _amounts(table, amount)
    unhealthy = exposure_columns.unhealthy_rows(table)
    unit = 24 if "satellite_days" in table.meant.values() else 1
    # The part of each row's time that was monitored.
    parts = [
        [number / whole for number in _amounts(table, name)]
        if name in table.fields
        else [all_of_it] * len(numbers)
        for name, whole, all_of_it in [("days", 1, math.inf), ("percent", 100, 1)]
    ]
    svn = "satellite" in table.fields and "svn" in table.said("satellite").words
    columns = zip(
        table.numbers,
        spans_of_time(table),
        numbers,
        *parts,
        satellites.read_satellites(table, constellation, caution=False),
        table.filled("constellation"),
        table.other_columns("satellite") if svn else table.other_columns(),
        strict=True,
    )
    by_system: dict[str, list[Span]] = {}
    for row, (begins, ends), number, days, share, (
        satellite,
        system,
        count,
    ), stated, labels in columns:
        length = (ends - begins) / HOUR
        if length <= 0:
            raise table.error(row, "it ends before it starts. Correct one of the two.")
        if stated and not system and constellation:
            cure = "Delete it if it is a total." if TOTAL.match(stated) else "Correct it."
            raise table.error(row, f"{quoted(stated)} is not the name of one constellation. {cure}")
        hours = number * (unit if amount == "hours" else min(length * share, 24 * days))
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
        table.numbers,
        read_numbers(table, heading, [cell.rstrip(" %") for cell in table.column(name)]),
        strict=True,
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
        if not any(re.search(r"\d", cells[table.fields[n]]) for n in TIMES if n in table.fields):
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
    table.meant = {table.header.index(name): "label" for name in groups} | table.meant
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

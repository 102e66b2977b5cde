"""A table of healthy satellite-hours: a row for each span of time, and for each group if wanted."""

import math
import re
from functools import partial
from pathlib import Path

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import HOUR, Reading, Span
from gnss_dossier.readers.tables import exposure_columns, exposure_rows, joining, satellites
from gnss_dossier.readers.tables.exposure_times import TIMES, spans_of_time
from gnss_dossier.readers.tables.finding import read_tables
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.numbers import required_numbers
from gnss_dossier.readers.tables.outside_table import TOTAL
from gnss_dossier.readers.tables.proposal import read_or_propose
from gnss_dossier.readers.tables.table import Table, settled

MAX_SATELLITES = 1000
# Above any that these have had in service, or have signals for.
LARGEST_FLEET = {"gps": 40, "glonass": 36, "galileo": 40, "beidou": 65}
LAYOUT = Layout(
    {
        "start": "start, from, start date, begin",
        "end": "end, to, end date, stop",
        "date": "date, day",
        "year": "year",
        "quarter": "quarter",
        "month": "month",
        "hours": (
            "satellite_hours, hours, healthy hours, healthy satellite hours, exposure, "
            "exposure hours"
        ),
        "satellites": "satellites, healthy satellites",
        "satellite": satellites.HEADINGS,
        "constellation": "constellation, gnss, system",
    },
    anchors=("start", "date", "year", "quarter", "month"),
    dated=True,
    likely={"start": "", "end": "", "date": "", "satellite": "svn"},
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
    return read_or_propose(partial(read_spans, path, constellation, hypothetical), path, options)


def read_spans(
    path: Path, constellation: str, hypothetical: bool, options: ReadOptions
) -> tuple[list[Span], list[Table]]:
    """As `read_exposure_table`, but a doubt raises a `Question`."""
    tables = read_tables(path, LAYOUT, options)
    for table in tables:
        exposure_columns.judge(table)
    settled(tables)
    by_sheet = [_spans(table, constellation) for table in tables]
    extents = [(min(s.begins for s in own), max(s.ends for s in own)) for own in by_sheet if own]
    joining.check_apart(tables, extents)
    most = MAX_SATELLITES if hypothetical else LARGEST_FLEET.get(constellation, MAX_SATELLITES)
    for table, spans in zip(tables, by_sheet, strict=True):
        peak, when = exposure_rows.peak_satellites(spans)
        if when and peak > most * (1 + 1e-9):
            rows = [span.row for span in spans if span.begins <= when < span.ends]
            raise table.error(
                rows[-1],
                f"{f'with {len(rows) - 1:,} more in the same time, ' if rows[1:] else ''}it gives"
                f" {peak:,.1f} satellites at once, and this constellation has at most {most}. Check"
                " the unit, and look for a total or a row that is there twice.",
            )
    return [span for spans in by_sheet for span in spans], tables


def _spans(table: Table, constellation: str) -> list[Span]:
    amount = exposure_columns.amount_field(table)
    if amount is None:
        either = "'satellite_hours' or 'satellites'"
        raise table.options.no_column(table.sheet.path, "satellite_hours", either)
    table.refuse_struck()
    numbers = _amounts(table, amount)
    _drop_closing_total(table, numbers)
    unhealthy = exposure_columns.unhealthy_rows(table)
    unit = 24 if "satellite_days" in table.meant.values() else 1
    # The part of each row's time that was monitored.
    days = _amounts(table, "days") if "days" in table.fields else [math.inf] * len(numbers)
    percent = _amounts(table, "percent") if "percent" in table.fields else [100] * len(numbers)
    times, spans = spans_of_time(table), []
    named = satellites.read_satellites(table, constellation, caution=False)
    labels = table.other_columns(*["satellite"] if "svn" in table.said("satellite").words else [])
    for i, (row, stated) in enumerate(table.numbered("constellation")):
        (begins, ends), satellite = times[i], named[i]
        length = (ends - begins) / HOUR
        if length <= 0:
            raise table.error(row, "it ends before it starts. Correct one of the two.")
        if stated and not satellite.system and constellation:
            cure = "Delete it if it is a total." if TOTAL.match(stated) else "Correct it."
            raise table.error(row, f"{quoted(stated)} is not the name of one constellation. {cure}")
        watched = min(length * (percent[i] / 100), 24 * days[i])
        hours = numbers[i] * (unit if amount == "hours" else watched)
        several = satellite.number == satellites.SEVERAL or TOTAL.match(satellite.name)
        single = "" if several else satellite.name
        if single and hours > length * (1 + 1e-9):
            problem = f"{hours:g} satellite-hours is more than one satellite can have"
            raise table.error(row, f"{problem} in {length:g} h. Check the unit and the dates.")
        if "satellite" in table.fields:
            labels[i]["satellite"] = satellite.name
        if row in unhealthy:
            table.passed_over.append((row, "unhealthy"))
        elif constellation and satellite.system not in ("", constellation):
            table.passed_over.append((row, "of another constellation"))
        else:
            spans.append(Span(row, begins, ends, hours, labels[i], single))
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
    for row in table.numbers:
        if (row, table.fields[name]) in table.sheet.merged:
            problem = f"{quoted(table.heading(name))} is merged with the row above."
            raise table.error(row, f"{problem} Give each row its own.")
    return required_numbers(table, name, "%")


def _drop_closing_total(table: Table, numbers: list[float]) -> None:
    """A last row without dates, which has the sum of the others."""
    if len(numbers) > 2 and exposure_rows.same_hours(numbers[-1], sum(numbers[:-1]), len(numbers)):
        row, cells = table.rows[-1]
        if not any(re.search(r"\d", cells[table.fields[n]]) for n in TIMES if n in table.fields):
            table.passed_over.append((row, "a total"))
            del table.rows[-1], numbers[-1]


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
            hours, fleet = table.heading("hours"), table.heading("satellites")
            problem = f"{hours!r} gives {implied:.3g} satellites, but {fleet!r} has {stated:g}."
            cure = f"If the hours are only the length of the row's time, set {table.as_text(hours)}"
            raise table.error(span.row, f"{problem} Correct one. {cure}.")
    table.notes["satellites"] = "only checked against the hours"


def _without_totals(table: Table, spans: list[Span], amount: str, constellation: str) -> list[Span]:
    groups = exposure_columns.take_groups(table)
    labels = [*groups, "satellite"] if "satellite" in table.fields else groups
    totals = {span.row for span in exposure_rows.totals(table, spans, labels, amount == "hours")}
    table.passed_over += [(row, "a total") for row in totals]
    spans = [span for span in spans if span.row not in totals]
    for span in spans:
        if any(TOTAL.match(span.labels[name]) for name in labels):
            problem = "this looks like a total, which would count twice. Delete it."
            raise table.error(span.row, problem)
        for label in map(span.labels.__getitem__, groups if constellation else ()):
            # E3 is a slot of GPS, and E a plane.
            if len(label) > 2 and satellites.parse(label).system not in ("", constellation):
                problem = f"{quoted(label)} seems to be of another constellation."
                cure = "Say so in a column 'constellation', or delete the row."
                raise table.error(span.row, f"{problem} {cure}")
    exposure_rows.check_overlaps(table, spans, groups)
    return spans

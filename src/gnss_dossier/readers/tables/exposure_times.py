"""When each row of an exposure table begins and ends."""

import re
from datetime import datetime, timedelta

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.readers.tables import dates
from gnss_dossier.readers.tables.instants import read_instants
from gnss_dossier.readers.tables.table import Table

MONTHS = {"year": 12, "quarter": 3, "month": 1}
TIMES = ("start", "end", "date", *MONTHS)


def spans_of_time(table: Table) -> list[tuple[datetime, datetime]]:
    """A last day counts whole."""
    if "start" in table.fields and "end" not in table.fields:
        raise InputError(f"{table.sheet.path}: a column 'start' needs a column 'end'. Add it.")
    if "start" not in table.fields and "date" not in table.fields:
        return _calendar_spans(table)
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


def calendar_span(text: str) -> tuple[int, int, int] | None:
    """The year, first month and number of months: of 2018, 2018-06, June 2018 or Q2 2018."""
    found = re.fullmatch(r"(.*?)(?<!\d)(19[7-9]\d|2[01]\d\d)(?:\.0|年|년)?(.*)", text[:40].lower())
    rest = re.sub(r"^[\W_]+|[\W_]+$|[月월]", "", found[1] + found[3]) if found else "?"
    if part := re.fullmatch(r"([qtkhs])([1-4])|([1-4])[qt]", rest):
        months = 6 if part[1] in ("h", "s") else 3
        first = (int(part[2] or part[3]) - 1) * months + 1
    else:
        months = 1 if rest else 12
        number = re.fullmatch(r"m?(\d\d?)(\.0|-01)?", rest)
        first = int(number[1]) if number else dates.month_number(rest) if rest else 1
    return (int(found[2]), first, months) if found and 1 <= first <= 12 else None


def _calendar_spans(table: Table) -> list[tuple[datetime, datetime]]:
    name = next((name for name in reversed(MONTHS) if name in table.fields), "year")
    table.require(name)
    cells, spans = table.column(name), []
    if cells and all(len(cell) > 7 and dates.is_date(cell) for cell in cells):
        (days,), months = read_instants(table, [(name, cells)]), MONTHS[name]  # Any day of each.
        cells = [f"{day.utc:%Y-%m}" if day else "" for day in days]
    else:
        months = 0
    for row, year, cell in zip(table.numbers, table.column("year"), cells, strict=True):
        text = f"Q{cell}" if name == "quarter" and len(cell) == 1 else cell
        found = cell and (calendar_span(text) or calendar_span(f"{year} {text}"))
        if not found:
            raise table.error(row, f"{quoted(cell)} is not a year or month. Write 2018 or 2018-06.")
        length = months or found[2]
        first = 12 * found[0] + (found[1] - 1) // length * length
        begins, ends = (datetime(n // 12, n % 12 + 1, 1) for n in (first, first + length))
        spans.append((begins, ends))
    return spans

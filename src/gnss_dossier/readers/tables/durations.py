"""Durations as people write them. One that is not exact is read on its long side."""

import re
from typing import NamedTuple

from gnss_dossier._support.errors import quoted
from gnss_dossier.readers.tables import headings
from gnss_dossier.readers.tables.headings import HOURS_PER_UNIT
from gnss_dossier.readers.tables.numbers import read_numbers
from gnss_dossier.readers.tables.table import Table

UNIT_NAMES = {1 / 60: "min", 1.0: "h", 1 / 3600: "s", 24.0: "d"}
_NUMBER = r"\d+(?:[.,]\d+)?"
_INEXACT = re.compile(r"(?:[~≈∼<≤]=?|about|approx\w*\.?|ca?\.?|under|less than|up to|max\.?) ?(.+)")
_AT_LEAST = re.compile(r"([>≥]|at least|over|more than|min\. ).*|.*\d ?\w* ?\+|ongoing|open")
_FROM_TO = re.compile(rf"({_NUMBER}) ?(?:[-–—]|to) ?(({_NUMBER}) ?[^\W\d]*)")
_PLUS_MINUS = re.compile(rf"({_NUMBER}) ?(?:±|\+/?-) ?({_NUMBER})( ?[^\W\d]*)")
_CLOCK = re.compile(
    r"(?:(\d{1,4}) ?d(?:ays?)?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?( ?h)?"
)
_TERM = re.compile(rf"({_NUMBER}) ?([^\W\d]*)\.?,? ?(?:and )?")
_WITH_UNIT = re.compile(r"([\d.,]+) ?([^\W\d]+)\.?")


class Parsed(NamedTuple):
    number: str  # As text, since its decimal mark may need the whole column.
    unit_hours: float | None  # None where the cell gives no unit.
    exact: bool = True


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def _in_seconds(seconds: float) -> Parsed:
    return Parsed(str(round(seconds)), 1 / 3600)


def parse(cell: str, clock: str = "") -> Parsed | None:
    """None for what is no duration, or is ambiguous. `clock` says how to read 5:25."""
    text = " ".join(cell[:80].casefold().split())
    if re.fullmatch(r"[-+]?[\d.,'’ ]+(e[-+]?\d+)?", text) and not _FROM_TO.fullmatch(text):
        return Parsed(text, None)
    inner = None
    if match := _INEXACT.fullmatch(text):
        inner = match[1]
    elif (match := _FROM_TO.fullmatch(text)) and _float(match[1]) < _float(match[3]):
        inner = match[2]
    elif match := _PLUS_MINUS.fullmatch(text):
        inner = f"{_float(match[1]) + _float(match[2]):g}{match[3]}"
    if inner:
        found = parse(inner, clock)
        return found and found._replace(exact=False)
    if match := _CLOCK.fullmatch(text):
        days, first, second = (int(part or 0) for part in match.groups()[:3])
        if clock == "dhm":
            minutes = 1440 * first + 60 * second + float(match[4] or 0)
            return _in_seconds(60 * minutes) if match[4] and not match[1] else None
        if clock != "hm" and not (match[1] or match[4] or match[5]):
            return _in_seconds(60 * first + second) if clock == "ms" else None
        return _in_seconds(86400 * days + 3600 * first + 60 * second + float(match[4] or 0))
    if (match := _WITH_UNIT.fullmatch(text)) and match[2] in HOURS_PER_UNIT:
        return Parsed(match[1], HOURS_PER_UNIT[match[2]])
    return _sum_of_terms(re.sub(r"^p(?=t|\d+d)|(?<=[pd])t(?=\d)", "", text))


def _sum_of_terms(text: str) -> Parsed | None:
    """Of 1h 20m, or 1h20."""
    terms = _TERM.findall(text)
    units = [HOURS_PER_UNIT.get(unit, 0.0) for _, unit in terms]
    if units[-2:] == [1.0, 0.0] and not terms[-1][1]:
        units[-1] = 1 / 60
    if _TERM.sub("", text) or not units or not all(units) or units != sorted(set(units))[::-1]:
        return None
    return _in_seconds(3600 * sum(_float(n) * u for (n, _), u in zip(terms, units, strict=True)))


def read_durations_hours(table: Table) -> list[float | None]:
    cells = table.filled("duration")
    if not any(cells):
        return [None] * len(cells)
    unit, column = unit_hours(table), table.fields["duration"]
    clock = table.said("duration").clock or headings.parse(table.meant.get(column, "")).clock
    parsed = {cell: parse(cell, clock) for cell in set(cells) if cell}
    found = []
    for row, cell in zip(table.numbers, cells, strict=True):
        duration = parsed[cell] if cell else Parsed("", 0.0)
        if duration and duration.unit_hours is None and (row, column) in table.sheet.units:
            shown = table.sheet.units[row, column]
            duration = duration._replace(unit_hours=HOURS_PER_UNIT.get(shown))
        if duration is None or (duration.unit_hours is None and (unit is None or clock)):
            problem = _problem(cell, duration)
            raise table.error(row, f"the duration {table.quote(row, 'duration')} {problem}")
        found.append(duration)
    if unit:
        table.notes["duration"] = UNIT_NAMES[unit]
    table.caution_rows(
        "with a duration that is not exact",
        (row for row, duration in zip(table.numbers, found, strict=True) if not duration.exact),
        "Each is taken at the largest value that it names.",
    )
    values = read_numbers(table, "duration", [duration.number for duration in found])
    return [
        None if value is None else value * (duration.unit_hours or unit or 0)
        for value, duration in zip(values, found, strict=True)
    ]


def _problem(cell: str, duration: Parsed | None) -> str:
    if duration is None and _AT_LEAST.fullmatch(cell[:80].casefold()):
        return "is only a lower limit. Give the longest that the fault can have lasted."
    problem = "has no unit" if duration else "is ambiguous" if ":" in cell else "is not understood"
    return f"{problem}. Write it as 90 min or 1:30:00."


def rough_hours(cell: str, unit: float, clock: str) -> float:
    """Enough to compare columns by. NaN if it is no duration."""
    found = parse(cell.lstrip(">≥ "), clock)
    if not (found and re.fullmatch(r"\d*[.,]?\d+\.?(e[-+]?\d+)?", found.number)):
        return float("nan")
    return _float(found.number) * (found.unit_hours or unit)


def unit_hours(table: Table) -> float | None:
    """That of the column of durations, by its heading or its meaning."""
    heading = table.heading("duration")
    # In DurationMin or duration_mins, the unit is not a word by itself.
    joined = re.sub("fault|duration|timetonotify|ttn|length", "", headings.key(heading))
    in_heading = headings.parse(heading).unit_hours or HOURS_PER_UNIT.get(joined)
    stated = headings.parse(table.meant.get(table.fields["duration"], "")).unit_hours
    if in_heading and stated and in_heading != stated:
        setting = f"{table.options.key}.columns says {UNIT_NAMES[stated]}"
        problem = f"{quoted(heading)} is in {UNIT_NAMES[in_heading]}, but {setting}."
        raise table.error(table.numbers[0], f"{problem} Correct one.")
    return stated or in_heading

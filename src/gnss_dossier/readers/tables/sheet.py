"""A grid of text cells, whatever file it came from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from pathlib import Path

from gnss_dossier._support.errors import InputError, TableError

MAX_ROWS = 200_000
MAX_COLUMNS = 100
MAX_CELL_CHARACTERS = 10_000
EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
HEADER_WITHIN = 50
LONG_CELL = f"a cell is over the limit of {MAX_CELL_CHARACTERS:,} letters."
MANY_COLUMNS = f"it is over the limit of {MAX_COLUMNS} columns."
_RAISED = str.maketrans("0123456789-+,", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺˒")

Row = tuple[int, list[str]]  # Its number in the file, and its cells.
Cell = tuple[int, int]  # The row's number, and the column from zero.


@dataclass
class Sheet:
    path: Path
    name: str = ""  # Empty for a text file.
    delimiter: str = ""
    encoding: str = ""
    epoch: datetime = EPOCH_1900  # Of a day number.
    rows: list[Row] = field(default_factory=list)  # Those that are not empty.
    struck: set[int] = field(default_factory=set)
    merged: set[Cell] = field(default_factory=set)  # Filled from the merged cell above.
    midnights: set[Cell] = field(default_factory=set)  # Dates that are shown with 00:00.
    units: dict[Cell, str] = field(default_factory=dict)  # That a number's format shows.
    unsaved: dict[int, str] = field(default_factory=dict)  # Formulas without a value, by row.
    lines: dict[int, list[str]] = field(default_factory=dict)  # Of a row that takes several.
    prose: set[int] = field(default_factory=set)  # Rows that the format puts outside its table.
    cautions: list[str] = field(default_factory=list)

    def error(self, row: int, problem: str, **settings: str) -> TableError:
        sheet = f", sheet {self.name!r}" if self.name else ""
        return TableError(f"{self.path}{sheet}, row {row}: {problem}", **settings)

    def add(self, row: int, raw: Iterable[str]) -> None:
        """Append a row, without its empty cells at the end. An empty row is left out."""
        cells = [cell.strip().strip("\u200b") for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells and len(self.rows) >= MAX_ROWS + HEADER_WITHIN:
            raise too_many_rows(self.path)
        if cells:
            self.rows.append((row, cells))

    def fill_down(self, ranges: Iterable[tuple[int, int, int]]) -> None:
        """Give a merged cell's value to each of its rows. A range is top, bottom and column."""
        by_row = dict(self.rows)
        last_row = max(by_row, default=0)
        for first, last, column in ranges:
            top = by_row.get(first, [])
            for row in range(first + 1, min(last, last_row) + 1):
                if column < len(top) and top[column] and (cells := by_row.get(row)):
                    cells += [""] * (column + 1 - len(cells))
                    if not cells[column]:
                        cells[column] = top[column]
                        self.merged.add((row, column))
                        if (first, column) in self.midnights:
                            self.midnights.add((row, column))

    def moment_text(self, cell: Cell, days: float, number_format: str) -> str:
        """A number that is formatted as a date, a time of day or a duration."""
        shown = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', "", number_format.lower())
        elapsed = timedelta(milliseconds=round(days * 86_400_000))
        # A format without a day shows 27 hours as 3, but the cell holds 27.
        if days < 1 or (days < 366 and not re.search("[dy]", shown)) or "[" in shown:
            return as_text(elapsed) if days >= 0 else as_text(days)
        if days % 1 == 0 and "h" in shown:
            self.midnights.add(cell)
        return as_text(self.epoch + elapsed)

    def note_unit(self, cell: Cell, shown: str) -> None:
        """`shown` is a number's format, such as 0.0 "h", or its text in that format."""
        if unit := re.search(r'[\d#][ "\\]+([^\W\d]+)"?$', shown):
            self.units[cell] = unit[1].lower()


def check_size(size: int, limit: int, path: Path) -> None:
    if size > limit:
        raise InputError(f"{path} unpacks to more than the limit of {limit // 10**6:,} MB.")


def too_many_rows(path: Path) -> InputError:
    return InputError(f"{path} is over the limit of {MAX_ROWS:,} rows.")


def raised(text: str) -> str:
    """Text set as a superscript, so that a footnote mark does not become a digit."""
    plain = not text.strip("0123456789-+, ")
    return text.translate(_RAISED) if plain else f"[{text.strip('[]() ')}]"


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)

"""Numbers as spreadsheets write them, with a decimal point or comma."""

import math
import re
from collections.abc import Sequence
from typing import cast

from gnss_dossier._support.errors import quoted
from gnss_dossier.readers.tables.table import Question, Table

_FORMS = {
    name: re.compile(
        rf"\+?(\d*|[1-9]\d{{0,2}}([{group}\s'’]\d{{3}})+)([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for name, mark, group in [("point", ".", ","), ("comma", ",", ".")]
}


def _readings(cell: str) -> dict[str, float]:
    found = {}
    for name, form in _FORMS.items():
        if form.fullmatch(cell) and re.match(r"[^eE]*\d", cell):
            digits = re.sub(r"[\s'’,]" if name == "point" else r"[\s'’.]", "", cell)
            if math.isfinite(value := float(digits.replace(",", "."))):
                found[name] = value
    return found


def read_numbers(table: Table, name: str, cells: Sequence[str]) -> list[float | None]:
    """A column of numbers from zero up. Blanks give None; 1,234 needs the column to decide it."""
    stated = table.options.decimal
    marks = [stated] if stated else list(_FORMS)
    known = {cell: _readings(cell) for cell in set(cells)}
    filled = [(row, cell) for row, cell in zip(table.numbers, cells, strict=True) if cell]
    for row, cell in filled:
        if not (marks := [mark for mark in marks if mark in known[cell]]):
            problem = "has another decimal mark than the rest"
            problem = problem if known[cell] else "is not a number from 0 up"
            raise table.error(row, f"the {name} {quoted(cell)} {problem}. Write it as 0 or 12.5.")
    for row, cell in filled:
        # Where points group thousands, commas are decimal, and so do not separate cells.
        plain = "." in cell and table.sheet.delimiter in (",", "")
        if len({known[cell][mark] for mark in marks}) > 1 and not plain:
            why = f"The decimal mark of {quoted(cell)} in row {row} is ambiguous."
            raise Question(why, "decimal", marks)
    return [known[cell].get(marks[0]) for cell in cells]


def required_numbers(table: Table, name: str, sign: str = "") -> list[float]:
    """Those of a field in which no cell may be blank. A `sign`, such as %, may follow each."""
    heading, cells = table.heading(name), [cell.rstrip(f" {sign}") for cell in table.column(name)]
    numbers = read_numbers(table, heading, cells)
    if None in numbers:
        row = table.numbers[numbers.index(None)]
        raise table.error(row, f"{quoted(heading)} is blank. Give it, even if it is 0.")
    return cast(list[float], numbers)

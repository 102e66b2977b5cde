"""Numbers as spreadsheets write them, with a decimal point or comma."""

import math
import re
from collections.abc import Sequence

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
    distinct = {cell: _readings(cell) for cell in set(cells)}
    known = [distinct[cell] for cell in cells]
    for (row, _), cell, meanings in zip(table.rows, cells, known, strict=True):
        if cell and not (marks := [mark for mark in marks if mark in meanings]):
            problem = (
                "has another decimal mark than the rest"
                if meanings
                else "is not a number from 0 up"
            )
            raise table.error(row, f"the {name} {quoted(cell)} {problem}. Write it as 0 or 12.5.")
    for (row, _), cell, meanings in zip(table.rows, cells, known, strict=True):
        # Where points group thousands, commas are decimal, and so do not separate cells.
        plain = "." in cell and table.sheet.delimiter in (",", "")
        if cell and len({meanings[mark] for mark in marks}) > 1 and not plain:
            why = f"The decimal mark of {quoted(cell)} in row {row} is ambiguous."
            raise Question(why, "decimal", marks)
    return [meanings[marks[0]] if meanings else None for meanings in known]

"""Which row of a sheet is its header, or which two."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables import headings
from gnss_dossier.readers.tables.dates import is_date
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.sheet import HEADER_WITHIN, Sheet


class Header(NamedTuple):
    first: int  # Places in the sheet's rows.
    last: int
    cells: list[str]


def find_header(sheet: Sheet, layout: Layout, options: ReadOptions) -> Header | None:
    top = sheet.rows[:HEADER_WITHIN]
    scores = [layout.score(cells, options) for _, cells in top]
    if not any(scores):
        return None
    best = scores.index(max(scores))
    for upper in best, best - 1:
        if not 0 <= upper < len(top) - 1 or top[upper][0] + 1 != top[upper + 1][0]:
            continue
        above, below = top[upper][1], top[upper + 1][1]
        cells = _stacked(above, below)
        score = layout.score(cells, options)
        # Units or formats under the headings add no field, but belong to them.
        units = upper == best and all(
            not headings.parse(b).core(with_unit=False) or a == b
            for a, b in zip(above + [""] * len(below), below, strict=False)
        )
        if not re.search(r"\d", "".join(below)) and score > scores[best] - units:
            return Header(upper, upper + 1, cells)
    return Header(best, best, top[best][1])


def _stacked(above: Sequence[str], below: Sequence[str]) -> list[str]:
    """Two rows of headings as one. A heading above may span the columns to its right."""
    cells, group = [], ""
    for index in range(max(len(above), len(below))):
        upper, lower = ("".join(row[index : index + 1]) for row in (above, below))
        if not lower or upper == lower:
            group = ""
        elif upper:
            group = upper
        cells.append(f"{group} {lower}".strip() or upper)
    return cells


def no_header(sheets: list[Sheet], layout: Layout, options: ReadOptions) -> InputError:
    """The error for a file in which no header was found."""
    name, path = layout.anchors[0], sheets[0].path
    rows = next((sheet.rows for sheet in sheets if sheet.rows), None)
    if rows is None:
        return InputError(f"{path} is empty. It needs at least a header, with a column '{name}'.")
    heading = "its heading"
    for (_, above), (_, cells) in pairwise(rows[:HEADER_WITHIN]):
        over_dates = [a for a, cell in zip(above, cells, strict=False) if a and is_date(cell)]
        if over_dates and layout.dated and not any(map(is_date, above)):
            heading = " ".join(over_dates[0].split())[:200]
            break
    return InputError(
        f"{path}: no column '{name}' in the first {HEADER_WITHIN} rows. Give a column that heading,"
        f" or set {options.setting({heading: name})}."
    )

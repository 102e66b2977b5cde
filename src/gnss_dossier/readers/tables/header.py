"""Which row of a sheet is its header, or which two."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from gnss_dossier.readers.tables import headings, outside_table
from gnss_dossier.readers.tables.contents import is_number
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


def _is_period(cells: list[str]) -> bool:
    """As 'Q1 2020' with its numbers."""
    period = re.fullmatch(r".{0,10}(19|20)\d\d\D{0,2}\d{0,2}\D?", cells[0])
    return bool(period) and any(map(is_number, cells[1:]))


def header_by_contents(sheet: Sheet) -> Header | None:
    """The words above the first record. Without any, the columns go by their numbers."""
    top = sheet.rows[:HEADER_WITHIN]
    records = set(outside_table.records(top, dated=True, lone_date=False))
    records |= {row for row, cells in top if _is_period(cells)}
    first = next((place for place, (row, _) in enumerate(top) if row in records), None)
    if first is None:
        return None
    width = len(top[first][1])
    for place in range(first - 1, max(first - 4, -1), -1):
        cells = [top[place][1][0].removeprefix("# "), *top[place][1][1:]]
        if 2 * sum(map(bool, cells)) >= width and not any(map(is_date, cells)):
            return Header(place, place, cells)
    return Header(first, first - 1, [""] * max(len(cells) for _, cells in top[first:]))

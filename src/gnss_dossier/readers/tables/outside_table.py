"""Rows that are not read as part of the table: is any of them a record?"""

import re
from collections.abc import Sequence
from itertools import pairwise

from gnss_dossier.readers.tables.dates import is_date
from gnss_dossier.readers.tables.delimited import DELIMITERS, split
from gnss_dossier.readers.tables.sheet import Row

_NUMBER = re.compile(r"[-+]?\d[\d.,]*(e[-+]?\d+)?", re.IGNORECASE)
_YEAR = re.compile(r"(19[7-9]|20\d)\d(\.0)?([-/.]\d\d?)?")
_WEEK = re.compile(r"[12]\d{3}")
# Digits grouped as in a date, with a month's name in any language; or a spreadsheet's day number.
_DATE_LIKE = re.compile(
    r"(\d{1,4}[-/. ]+(\d{1,3}|[^\W\d]{3,10})\b|[^\W\d]{3,10}\.? \d+,? \d|\d{5})[^a-zA-Z]*[A-Z]{0,4}"
)
_NAMED_MONTH = re.compile(r"\d\d?\.?[- ](de )?[^\W\d]{3,10}\.?[- ](de )?(19|20)\d\d\b.{0,14}")
TOTAL = re.compile(
    r"(sub|grand\s|overall\s)?-?totals?\b|totale|sum(me|ma)?\b|alle?\b|overall|average|mean\b"
    r"|gesamt|insgesamt|tou(s|tes)\b|итого|всего|合计|总计|合計|"
    r"합계|razem|celkem|yhteensä|toplam|totaal|totalt|.*\btotal$",
    re.IGNORECASE,
)
# A column of these holds numbers that are no part of a date.
_NO_DATE = re.compile(
    r".*(norad|catalog|\bid\b|faults|count|total|number of|anzahl)", re.IGNORECASE
)
_LABEL = re.compile(
    r".*(:$|\b(date|dated|from|to|until|start|end|period|issued?|version|revis|rev\b|updat|creat"
    r"|export|generat|modifi|print|prepar|approv|review|check|as of|datum|stand|fecha|дата)|日期)",
    re.IGNORECASE,
)
_SATELLITE = re.compile(r"\b([GRECJI]|PRN|SVN?|GSAT)[- ]?\d+", re.IGNORECASE)


def looks_dated(cell: str) -> bool:
    return is_date(cell) or bool(_DATE_LIKE.fullmatch(cell[:80]))


def holds_date(text: str) -> bool:
    """Whether a line of prose names a day."""
    pattern = (
        r"\d{1,4}([-/.])\d\d?\1\d{1,4}|\d\d? ?[A-Za-z]{3,9}\.? ?\d{4}|[A-Za-z]{3,9} \d+, \d{4}"
    )
    return any(is_date(match[0]) for match in re.finditer(pattern, text[:2000]))


def records(
    rows: Sequence[Row], dated: bool, anchors: Sequence[int] = (), lone_date: bool = True
) -> list[int]:
    """`anchors` are the columns in which the table's own rows have their dates or numbers.

    With `lone_date`, a single date in a row by itself is that of the document.
    """
    found, counts = [], set[int]()
    for row, cells in rows:
        if not any(map(str.isdecimal, "".join(cells))):
            counts = {index for index, cell in enumerate(cells) if _NO_DATE.match(cell[:100])}
        rest = ["" if i in counts and cell.isdecimal() else cell for i, cell in enumerate(cells)]
        if _is_record(rest if dated else cells, dated, anchors):
            found.append((row, cells))
    filled = [cell for _, cells in found[:2] for cell in cells if cell]
    if lone_date and len(filled) == 1 and is_date(filled[0]):
        return []
    return [row for row, _ in found]


def is_no_fault(cells: Sequence[str], closing: bool) -> bool:
    """A total, a band for a year, or a row that has only its number and the zeros of formulas.

    Below the last record, any line of words without a date is none either.
    """
    found = list(
        dict.fromkeys(cell for cell in cells if not re.fullmatch(r"[-0:.,]*|#\w+!?", cell))
    )
    if len(found) > 4 or any(is_date(c) or holds_date(c) or _SATELLITE.search(c) for c in found):
        return False
    if found[1:]:
        return any(TOTAL.match(cell) and not cell.lower().startswith("all") for cell in found[:2])
    lone = "".join(found)
    if closing and lone == cells[0] and re.search(r"[^\W\d]{2}.* | [^\W\d]{3}", lone):
        return not looks_dated(lone)
    numbered = lone == cells[0] and re.fullmatch(r"[^\W\d]{0,5}[-#]?\d{1,4}\.?", lone)
    return bool(
        not lone or numbered or TOTAL.match(lone) or re.fullmatch(r"\D*(19|20)\d\d\D*", lone)
    )


def has_numbers(cells: Sequence[str]) -> bool:
    return not _is_comment(cells) and any(map(_NUMBER.fullmatch, cells))


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("#") and not re.fullmatch(r"#\d+", cells[0])


def _is_record(cells: Sequence[str], dated: bool, anchors: Sequence[int]) -> bool:
    if _is_comment(cells):
        return False
    if len(cells) == 1:
        if dated and holds_date(cells[0][:12]) and _SATELLITE.search(cells[0]):
            return True
        # Another table may have another separator.
        cells = max((split([cells[0][:2000]], d) for d in DELIMITERS), key=len)
        if len(cells) > 1 and not any(map(is_date, cells)):
            return False
    filled = [cell.strip() for cell in cells if cell.strip()]
    numbers = [cell for cell in filled if _NUMBER.fullmatch(cell)]
    anchor_cells = [cells[index] for index in anchors if index < len(cells)]
    if not dated:
        return len(filled) > 1 and (len(numbers) > 1 or any(map(_NUMBER.fullmatch, anchor_cells)))
    if _is_title(filled):
        return False
    dates = (is_date(cell) or _NAMED_MONTH.fullmatch(cell) for cell in filled)
    if any(dates) or (len(filled) > 1 and any(map(looks_dated, anchor_cells))):
        return True
    # A date in parts: a year with a day, or a week with its seconds.
    return len(numbers) > 1 and any(_YEAR.fullmatch(c) or _WEEK.fullmatch(c) for c in filled)


def _is_title(filled: Sequence[str]) -> bool:
    """Such as 'Period', 2016-01-01, 2024-12-31: a label for the document, and no satellite."""
    if not filled or any(map(_SATELLITE.fullmatch, filled)):
        return False
    first = next((i for i, cell in enumerate(filled) if is_date(cell) or _YEAR.fullmatch(cell)), 0)
    # A number with no label of its own, as 'Version', may be a satellite or a duration.
    for before, cell in pairwise(filled[first:]):
        bare = _NUMBER.fullmatch(cell) and not (is_date(cell) or _YEAR.fullmatch(cell))
        if bare and is_date(before):
            return False
    labelled = first > 0 and not re.search(r"\d", filled[0][:3])
    return labelled and bool(_LABEL.match(filled[first - 1][:100]))

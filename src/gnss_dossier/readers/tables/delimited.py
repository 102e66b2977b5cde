"""A text file as a sheet: CSV with any usual separator, or a Markdown table."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables.dates import is_date
from gnss_dossier.readers.tables.sheet import HEADER_WITHIN, LONG_CELL, Sheet

DELIMITERS = ",;\t|"
QUOTE_CURE = 'Close the quote, or double a quote that is part of the text ("").'
_RULE = re.compile(r" *[|+]? *:?-+:? *([|+] *:?-+:? *)*[|+]? *")
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)  # Around a table that was pasted as code.
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype html|<html|<table|<meta|<head)", re.IGNORECASE)


def read_text(text: str, path: Path, score: Callable[[Sequence[str]], int]) -> Sheet:
    """`score` says how like a header a row is, which decides the separator."""
    if _MARKUP.match(text[:200]):
        raise InputError(
            f"{path} holds HTML or XML, not a plain table. Open it in a spreadsheet, and save it as"
            " xlsx or CSV."
        )
    lines = _FENCE.sub("", text).split("\n")
    top = [line[:20_000] for line in lines[: HEADER_WITHIN + 5]]
    if "|" in text and any(map(_is_rule, top)):
        return _markdown(lines, path)
    declared = re.match(r'"?sep=(.)', top[0], re.IGNORECASE)
    delimiters = declared[1] if declared and declared[1] not in '" ' else DELIMITERS
    # A heading may hold a line break, so a candidate is read on into the next lines.
    candidates = [
        (score(cells), -start, len(cells), delimiter)
        for start in range(min(len(top), HEADER_WITHIN))
        for delimiter in delimiters
        for cells in [split(top[start : start + 5], delimiter)]
    ]
    best, start, _, delimiter = max(candidates, key=lambda c: c[:3])
    above = -start
    rows = {d: [split([line], d) for line in top] for d in delimiters}
    if not best:  # No heading is known, so the separator that gives most lines one width decides.
        delimiter = max(rows, key=lambda d: _usual_width(rows[d]))
        _, width = _usual_width(rows[delimiter])
        above = next(i for i, cells in enumerate(rows[delimiter]) if len(cells) >= width)
    parted, _ = _usual_width(rows[delimiter][above:])
    # Columns may be parted by two spaces or more instead; or by one, if nothing else parts them.
    for gap in r" {2,}", r" +":
        count, width = _usual_width([re.split(gap, line.strip()) for line in top])
        if count > max(parted, 1) and (gap != " +" or not (best or parted)):
            return _aligned(lines, path, gap, width)
    sheet = Sheet(path, delimiter=delimiter)
    # A title may have a stray quote, so each line above the header is read by itself.
    for row, cells in enumerate(rows[delimiter][:above], 1):
        if not (declared and row == 1):
            sheet.add(row, cells)
    _add_rows(sheet, lines, above)
    return sheet


def _is_rule(line: str) -> bool:
    return bool(re.search("[|+]", line) and _RULE.fullmatch(line[:2000]))


def _usual_width(rows: Sequence[list[str]]) -> tuple[int, int]:
    """How many rows have the commonest number of cells above one, and that number."""
    counts = Counter(len(cells) for cells in rows if cells[1:])
    return max(((count, width) for width, count in counts.items()), default=(0, 0))


def _aligned(lines: list[str], path: Path, gap: str, width: int) -> Sheet:
    sheet = Sheet(path, delimiter=" ")
    for row, line in enumerate(lines, 1):
        cells = re.split(gap, line.strip().removeprefix("# "))
        if not sheet.rows and len(cells) == width - 1:
            if line.startswith("  "):  # pandas gives its index no heading.
                cells.insert(0, "")
            width = len(cells)
        if 1 < len(cells) < width and any(map(is_date, cells)):
            raise sheet.error(row, "a cell is blank, and it is not clear which. Write - there.")
        if line.strip("-=_ "):
            last = width - 1 if 2 * len(cells) > width else 0
            sheet.add(row, [*cells[:last], " ".join(cells[last:])])
    return sheet


def split(lines: Sequence[str], delimiter: str) -> list[str]:
    """The cells of the first row, which may run over several lines."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    return next(reader, [])


def _add_rows(sheet: Sheet, lines: list[str], above: int) -> None:
    # Strict parsing catches an unclosed quote, but would also refuse spaces after a closing one.
    padding = re.compile(rf'(?<=[^" ]") +(?={re.escape(sheet.delimiter)}|$)')
    trimmed = ((padding.sub("", line) if '" ' in line else line) + "\n" for line in lines[above:])
    reader = csv.reader(trimmed, delimiter=sheet.delimiter, skipinitialspace=True, strict=True)
    row = above + 1
    try:
        for cells in reader:
            sheet.add(row, cells)
            last = above + reader.line_num
            if last > row:
                sheet.lines[row] = lines[row - 1 : last]
            row = last + 1
    except csv.Error as error:
        problem = f"a quoted cell does not end ({error}). {QUOTE_CURE}"
        raise sheet.error(row, problem if '"' in lines[row - 1] else LONG_CELL) from None


def _markdown(lines: list[str], path: Path) -> Sheet:
    sheet = Sheet(path, delimiter="|")
    for row, line in enumerate(lines, 1):
        if _is_rule(line):
            continue
        if "|" not in line:
            sheet.prose.add(row)
        if "~~" in line:
            sheet.struck.add(row)
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
        sheet.add(row, (_plain(cell.strip().replace("\\|", "|")) for cell in cells))
    return sheet


def _plain(cell: str) -> str:
    styled = re.fullmatch(r"(\*\*|__|~~|`|\*|_)(.+)\1", cell)
    return styled[2] if styled else cell

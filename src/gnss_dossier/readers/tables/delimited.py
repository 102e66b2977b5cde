"""A text file as a sheet: CSV with any usual separator, or a Markdown table."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables.dates import is_date
from gnss_dossier.readers.tables.sheet import HEADER_WITHIN, MAX_CELL_CHARACTERS, Sheet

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
    if "|" in text and any(
        re.search("[|+]", line) and _RULE.fullmatch(line[:2000]) for line in top
    ):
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
    if not best:  # No heading is known, so the separator that gives most lines one width decides.
        usual = {d: _usual_width([split([line], d) for line in top]) for d in delimiters}
        delimiter = max(usual, key=usual.__getitem__)
        start = -next(
            (
                i
                for i, line in enumerate(top)
                if len(split([line], delimiter)) >= usual[delimiter][1]
            ),
            0,
        )
    parted, _ = _usual_width([split([line], delimiter) for line in top[-start:]])
    # Columns may be parted by two spaces or more instead; or by one, if nothing else parts them.
    for gap in r" {2,}", r" +":
        count, width = _usual_width([re.split(gap, line.strip()) for line in top])
        if count > max(parted, 1) and (gap != " +" or not (best or parted)):
            return _aligned(lines, path, gap, width)
    sheet = Sheet(path, delimiter=delimiter)
    # A title may have a stray quote, so each line above the header is read by itself.
    for row, line in enumerate(top[:-start], 1):
        if not (declared and row == 1):
            sheet.add(row, split([line], delimiter))
    _add_rows(sheet, lines, -start)
    return sheet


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
    while True:
        row = above + reader.line_num + 1
        try:
            sheet.add(row, next(reader))
        except StopIteration:
            return
        except csv.Error as error:
            problem = f"a quoted cell does not end ({error}). {QUOTE_CURE}"
            too_long = f"a cell is over the limit of {MAX_CELL_CHARACTERS:,} letters."
            raise sheet.error(row, problem if '"' in lines[row - 1] else too_long) from None
        if above + reader.line_num > row:
            sheet.lines[row] = lines[row - 1 : above + reader.line_num]


def _markdown(lines: list[str], path: Path) -> Sheet:
    sheet = Sheet(path, delimiter="|")
    for row, line in enumerate(lines, 1):
        if re.search("[|+]", line) and _RULE.fullmatch(line[:2000]):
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

"""A table in CSV, TSV or xlsx, as rows of text under a header that we recognise."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Literal

from gnss_dossier.errors import InputError, quoted, suggestion
from gnss_dossier.readers.text import decode, read_bytes

MAX_BYTES = 50_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 100
MAX_CELL_CHARACTERS = 10_000
_HEADER_WITHIN = 50
_DELIMITERS = ",;\t|"
# Digits grouped as in a date, a month's name between numbers, or a spreadsheet's day number.
_DATE_LIKE = re.compile(r"\d{1,4}[-/. ]+(\d{1,3}|[A-Za-z]{3,9})\b|[A-Za-z]{3,9}\.? \d+,? \d|\d{5}")

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Layout:
    """The columns of one kind of table: for each field, its own heading and then the synonyms."""

    headings: Mapping[str, Sequence[str]]
    dated: Sequence[str]  # Fields that place a row in time. A header has one of them.

    def matches(self, cells: Sequence[str]) -> dict[str, list[int]]:
        keys = [_key(cell) for cell in cells[: MAX_COLUMNS + 1]]
        found = {
            name: [index for index, key in enumerate(keys) if key in set(map(_key, headings))]
            for name, headings in self.headings.items()
        }
        return {name: columns for name, columns in found.items() if columns}

    def score(self, cells: Sequence[str]) -> int:
        """How like a header a row is; 0 if it cannot be one."""
        found = self.matches(cells)
        return len(found) if any(name in found for name in self.dated) else 0


@dataclass(frozen=True)
class ReadOptions:
    """What a file cannot say about itself. `key` is the setting under which the user says it."""

    key: str = "faults"
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass
class Table:
    path: Path
    options: ReadOptions
    delimiter: str = ""
    header: list[str] = field(default_factory=list)
    fields: dict[str, int] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.path}, row {row}: {problem}")

    def column(self, name: str) -> list[str]:
        """The cells of a field; blanks if the table lacks it."""
        index = self.fields.get(name)
        if index is None:
            return [""] * len(self.rows)
        # East Asian keyboards type letters and digits in a wide form.
        return [unicodedata.normalize("NFKC", cells[index]) for _, cells in self.rows]

    def require(self, *names: str) -> None:
        if missing := [name for name in names if name not in self.fields]:
            raise InputError(f"{self.path}: no column '{missing[0]}'. Add it.")

    def heading(self, name: str) -> str:
        return self.header[self.fields[name]]

    def other_columns(self) -> list[dict[str, str]]:
        """For each row, the cells under headings that are not fields."""
        others = [i for i in range(len(self.header)) if i not in self.fields.values()]
        others = [i for i in others if any(cells[i] for _, cells in self.rows)]
        return [{self.header[i]: cells[i] for i in others} for _, cells in self.rows]


def _key(heading: str) -> str:
    """A heading without its case, spacing and punctuation, or a note of UTC or the date form."""
    text = unicodedata.normalize("NFKC", heading[:200]).casefold()
    return re.sub(r"yyyymmdd(hhmm(ss)?)?|(utc|gmt)$", "", re.sub(r"[\W_]", "", text))


def read_table(path: Path, layout: Layout, options: ReadOptions) -> Table:
    data = read_bytes(path, MAX_BYTES)
    table = Table(path, options)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted workbook. Save it as xlsx or CSV.")
    read = _workbook_rows if data.startswith(b"PK\x03\x04") else _text_rows
    titles, rows = read(data, table, layout)
    _take_header(next(rows), table, layout)
    _check_titles(titles, table, layout)
    _take_rows(rows, table)
    return table


def _no_header(path: Path, layout: Layout, empty: bool) -> InputError:
    name = layout.headings[layout.dated[0]][0]
    if empty:
        return InputError(f"{path} is empty. It needs at least a header, with a column '{name}'.")
    return InputError(
        f"{path}: no column '{name}' in the first {_HEADER_WITHIN} rows. Give a column that"
        " heading."
    )


def _text_rows(data: bytes, table: Table, layout: Layout) -> tuple[list[Row], Iterator[Row]]:
    """The rows above the header, and the rows from the header on."""
    text, guessed = decode(data, table.path, table.options.encoding)
    if guessed:
        table.cautions.append(
            f"The file of {table.options.key} is not UTF-8 and was read as Windows-1252. If its"
            f" text looks wrong, set {table.options.key}.encoding."
        )
    top = text[:200_000].split("\n", _HEADER_WITHIN + 5)[: _HEADER_WITHIN + 5]
    declared = re.match(r'"?sep=(.)', top[0], re.IGNORECASE)
    delimiters = declared[1] if declared and declared[1] not in '" ' else _DELIMITERS

    def cells(lines: list[str], delimiter: str) -> list[str]:
        reader = csv.reader(
            (f"{line[:20_000]}\n" for line in lines), delimiter=delimiter, skipinitialspace=True
        )
        return next(reader, [])

    # A heading may hold a line break, so a candidate is read on into the next lines.
    candidates = [
        (layout.score(found), -start, len(found), delimiter)
        for start in range(min(len(top), _HEADER_WITHIN))
        for delimiter in delimiters
        for found in [cells(top[start : start + 5], delimiter)]
        if not (found and found[0].startswith("# "))
    ]
    score, start, _, delimiter = max(candidates, key=lambda c: c[:3], default=(0, 0, 0, ""))
    if not score:
        raise _no_header(table.path, layout, not text.strip())
    table.delimiter = delimiter
    titles = [(i + 1, cells([line], delimiter)) for i, line in enumerate(top[:-start])]
    return titles, _csv_rows(islice(io.StringIO(text), -start, None), -start, table, layout)


def _csv_rows(lines: Iterable[str], above: int, table: Table, layout: Layout) -> Iterator[Row]:
    delimiter = table.delimiter
    # Strict parsing catches an unclosed quote, but would also refuse spaces after a closing one.
    padding = re.compile(rf'(?<=[^" ]") +(?={re.escape(delimiter)}|$)')
    trimmed = (padding.sub("", line) if '" ' in line else line for line in lines)
    reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True)
    cure = 'Close the quote, or double a quote that is part of the text ("").'
    while True:
        row = above + reader.line_num + 1
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            raise table.error(row, f"a quoted cell does not end ({error}). {cure}") from None
        if above + reader.line_num > row:
            # Two stray quotes make a valid cell out of all the rows between them.
            for line in chain.from_iterable(cell.split("\n")[1:] for cell in cells):
                if _is_record(line.split(delimiter), table, layout):
                    raise table.error(row, f"a quote swallows the row {quoted(line)}. {cure}")
        yield row, cells


def _workbook_rows(data: bytes, table: Table, layout: Layout) -> tuple[list[Row], Iterator[Row]]:
    from gnss_dossier.readers.tables.xlsx import sheets  # openpyxl is slow to import.

    found = sheets(data, table.path)
    tops = {name: list(islice(rows, _HEADER_WITHIN)) for name, rows in found.items()}
    wanted, key = table.options.sheet, table.options.key
    if wanted is not None and wanted not in found:
        raise InputError(f"{table.path} has no sheet {quoted(wanted)}. {suggestion(wanted, found)}")
    scores = {name: [layout.score(cells) for _, cells in top] for name, top in tops.items()}
    names = [name for name in found if any(scores[name]) and wanted in (None, name)]
    filled = [name for name, top in tops.items() if any(any(cells) for _, cells in top)]
    if not names:
        raise _no_header(table.path, layout, not filled)
    if len(names) > 1:
        raise InputError(
            f"{table.path}: the sheets {', '.join(map(quoted, names))} could each be the table. "
            f"Name one in the setting {key}.sheet."
        )
    name = names[0]
    if unread := [quoted(other) for other in filled if other != name]:
        table.cautions.append(f"Only the sheet {quoted(name)} was read, not {', '.join(unread)}.")
    start = scores[name].index(max(scores[name]))
    return tops[name][:start], chain(tops[name][start:], found[name])


def _is_record(cells: Sequence[str], table: Table, layout: Layout) -> bool:
    """Whether a line that is not being read as a row has a date where the rows have theirs."""
    dated = [table.fields[name] for name in layout.dated if name in table.fields]
    texts = [cells[i].strip(' "') for i in dated if i < len(cells)]
    wide_enough = len(cells) > 1 or len(table.header) == 1
    return wide_enough and any(_DATE_LIKE.match(text) for text in texts)


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip().strip("\u200b") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _take_header(header: Row, table: Table, layout: Layout) -> None:
    row, cells = header[0], _trimmed(header[1])
    if len(cells) > MAX_COLUMNS:
        raise table.error(row, f"the header is over the limit of {MAX_COLUMNS} columns.")
    for name, columns in layout.matches(cells).items():
        own = [i for i in columns if _key(cells[i]) == _key(layout.headings[name][0])]
        if len(own or columns) > 1:
            rivals = " and ".join(quoted(cells[i]) for i in own or columns)
            raise table.error(
                row, f"{rivals} could each be '{name}'. Give that heading to one column only."
            )
        table.fields[name] = (own or columns)[0]
    for index, cell in enumerate(cells, 1):
        name = " ".join(cell.split())[:200]
        table.header.append(name if name and name not in table.header else f"{name} ({index})")


def _check_titles(titles: list[Row], table: Table, layout: Layout) -> None:
    for row, cells in titles:
        cells = _trimmed(cells)
        if cells and not cells[0].startswith("#") and _is_record(cells, table, layout):
            raise table.error(
                row,
                "this looks like a record, but stands above the header. Move it below, or "
                "begin it with # if it is a title.",
            )


def _take_rows(rows: Iterator[Row], table: Table) -> None:
    width = len(table.header)
    headings = list(map(_key, table.header))
    for seen, (row, raw) in enumerate(rows):
        cells = _trimmed(raw)
        # Spreadsheets may pad a sheet with empty rows, up to their own limit of 2**20.
        if seen > 2**20 or (cells and len(table.rows) == MAX_ROWS):
            raise InputError(f"{table.path} is over the limit of {MAX_ROWS:,} rows.")
        if not cells:
            continue
        if len(cells) > width:
            raise table.error(
                row,
                f"{len(cells)} cells stand under {width} headings. Add the heading, or put "
                "quotes around text that holds the separator.",
            )
        if max(map(len, cells)) > MAX_CELL_CHARACTERS:
            raise table.error(row, f"a cell is over the limit of {MAX_CELL_CHARACTERS:,} letters.")
        if _key(cells[-1]) == headings[-1] and list(map(_key, cells)) == headings:
            table.cautions.append(f"Row {row} repeats the header and was passed over.")
        else:
            table.rows.append((row, cells + [""] * (width - len(cells))))

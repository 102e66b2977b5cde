"""Find the table in a file. A record that lies outside it stops the run."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import partial
from itertools import dropwhile, islice
from pathlib import Path

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.readers.notices.kinds import refuse_as_table
from gnss_dossier.readers.tables import contents, headings, joining, outside_table, workbook
from gnss_dossier.readers.tables import sheet as limits
from gnss_dossier.readers.tables.dates import is_date
from gnss_dossier.readers.tables.delimited import QUOTE_CURE, read_text
from gnss_dossier.readers.tables.footnotes import is_note
from gnss_dossier.readers.tables.header import Header, find_header, header_by_contents
from gnss_dossier.readers.tables.layout import STATED, TEXT, Layout, Match, ReadOptions
from gnss_dossier.readers.tables.outside_table import looks_dated
from gnss_dossier.readers.tables.sheet import Row, Sheet
from gnss_dossier.readers.tables.table import Question, Table, has_word
from gnss_dossier.readers.text import decode, read_bytes

MAX_BYTES = 50_000_000
_EAST_ASIAN = ("cp932", "gbk", "cp949", "cp950")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", *_EAST_ASIAN, "koi8-r")
_ONE_TABLE = "Keep all records in one table under one header"
NO_FAULT = "no record: a total, a heading or an unused row"


def read_tables(path: Path, layout: Layout, options: ReadOptions) -> list[Table]:
    """One table; or, for a dated layout, one from each of several sheets with the same columns."""
    for heading, meaning in options.columns.items():
        if not layout.stated(meaning):
            problem = f"{quoted(meaning)}, for {quoted(heading)}, is not a meaning."
            cure = suggestion(meaning, [*layout.fields, TEXT])
            raise InputError(f"{path}: {options.key}.columns: {problem} {cure}")
    sheets = _sheets(path, layout, options)
    wanted = [s for s in sheets if not s.name or options.sheet in (None, s.name)]
    if options.sheet is not None and not wanted:
        cure = suggestion(options.sheet, [sheet.name for sheet in sheets])
        raise InputError(f"{path} has no sheet {quoted(options.sheet)}. {cure}")
    name = layout.anchors[0]
    if not any(sheet.rows for sheet in wanted):
        raise InputError(f"{path} is empty. It needs at least a header, with a column '{name}'.")
    headed = [(s, header) for s in wanted if (header := find_header(s, layout, options))]
    if not headed and layout.dated:
        headed = [(s, header) for s in wanted if (header := header_by_contents(s))]
    if not headed:
        raise options.no_column(path, name, f"'{name}' in the first {limits.HEADER_WITHIN} rows")
    alike = len({frozenset(map(headings.key, header.cells)) - {""} for _, header in headed}) == 1
    found = [sheet for sheet, _ in headed]
    if len(found) > 1 and not (layout.dated and joining.may_be_joined(found, alike)):
        raise joining.rivals(found)
    tables = [_table(sheet, header, layout, options, len(headed) > 1) for sheet, header in headed]
    others = [s for s in sheets if s.rows and not any(s is table.sheet for table in tables)]
    joining.check_unread(others, tables, layout.dated)
    named = [heading for table in tables for heading in table.header]
    for heading in options.columns:
        if not any(map(ReadOptions(columns={heading: TEXT}).meaning, named)):
            problem = f"has no column {quoted(heading)}, which {options.key}.columns names."
            raise InputError(f"{path} {problem} {suggestion(heading, named)}")
    return tables


def _sheets(path: Path, layout: Layout, options: ReadOptions) -> list[Sheet]:
    data = read_bytes(path, MAX_BYTES)
    refuse_as_table(data, path, "a fault log" if options.key == "faults" else "a table")
    if data.startswith(workbook.SIGNATURES):
        return workbook.read_sheets(data, path)
    text, guessed = decode(data, path, options.encoding)
    encoding = options.encoding or ("cp1252" if guessed else "")
    if guessed and layout.dated and not any(h in text for h in options.columns if not h.isascii()):
        encoding = _code_page(data, text)
        text = text if encoding == "cp1252" else decode(data, path, encoding)[0]
    sheet = read_text(text, path, partial(layout.score, options=options))
    sheet.encoding = encoding
    if guessed:
        name, key = encoding.replace("cp125", "Windows-125"), options.key
        cure = f"If its text looks wrong, set {key}.encoding."
        sheet.cautions.append(f"The file of {key} is not UTF-8 and was read as {name}. {cure}")
    return [sheet]


def _code_page(data: bytes, as_western: str) -> str:
    """That in which the first lines have the most known words, if they are not Western text."""
    hits = {}
    for name in _CODE_PAGES:
        with suppress(UnicodeError):
            top = data.decode(name)[:2000]
            hits[name] = sum(has_word(stems, top) for stems in contents.KNOWN_WORDS)
    best = [name for name in hits if hits[name] == max(hits.values())]
    garbled = re.search(r"[^\x00-\x7f]{4}", as_western.partition("\n")[0])
    if garbled and "cp1252" in best and not any(hits.values()):
        raise Question("Its code page cannot be told.", "encoding", [*hits][1:] or ["cp1252"])
    return best[0] if best else "cp1252"


def _table(
    sheet: Sheet, header: Header, layout: Layout, options: ReadOptions, several: bool
) -> Table:
    table = Table(sheet, layout, options, cautions=[*sheet.cautions], several=several)
    row, body = sheet.rows[max(header.first, header.last)][0], sheet.rows[header.last + 1 :]
    if unsaved := [number for number in sheet.unsaved if number >= row]:
        problem = f"the formula in {sheet.unsaved[unsaved[0]]} has no saved value."
        raise sheet.error(unsaved[0], f"{problem} Open the workbook in a spreadsheet and save it.")
    # In a workbook a cell cannot slip into the next column, so one without a heading is a remark.
    width = max(len(cells) for cells in [header.cells, *(c for _, c in body if sheet.name)])
    if width > limits.MAX_COLUMNS:
        raise sheet.error(row, limits.MANY_COLUMNS)
    cells = header.cells + [""] * (width - len(header.cells))
    for index, cell in enumerate(cells, 1):
        name = " ".join(cell.split())[:200]
        unique = name and name not in table.header
        table.header.append(name if unique else f"{name} ({index})".strip())
    # A setting names a column as the reading shows it: a second 'Date' as 'Date (3)'.
    shown = layout.matches(table.header, options)
    stated = {index: match for index, match in shown.items() if match.strength == STATED}
    matches = layout.matches(cells, ReadOptions()) | stated
    anchors = [index for index, match in matches.items() if match.field in layout.anchors]
    _check_titles(table, sheet.rows[: header.first], row, anchors)
    anchors = anchors or list(range(width))
    _check_quotes(table, row, anchors)
    repeats = [list(map(headings.key, c)) for _, c in sheet.rows[header.first : header.last + 1]]
    _take_rows(table, body, repeats, anchors)
    _take_fields(table, row, matches)
    return table


def _check_titles(table: Table, titles: list[Row], header: int, anchors: list[int]) -> None:
    layout = table.layout
    # Under another header, any row with a number is a record, whatever the form of its date.
    headed = dropwhile(lambda title: layout.score(title[1], table.options) < 2, titles)
    numbered = (row for row, cells in islice(headed, 1, None) if outside_table.has_numbers(cells))
    found = outside_table.records(titles, layout.dated, anchors, len(table.header) > 1)
    if records := sorted({*found, *numbered}):
        which = f"this row and {len(records) - 1:,} more, to row {records[-1]}, look like records"
        raise table.error(
            records[0],
            f"{which if records[1:] else 'this looks like a record'}, above the header in row"
            f" {header}. {_ONE_TABLE}. Begin a row with # only if it is no record.",
        )
    table.passed_over += [(row, "above the header") for row, _ in titles]
    if layout.dated:
        table.caution_values(
            "These rows above the header hold a date",
            (", ".join(filter(None, cells)) for _, cells in titles if any(map(is_date, cells))),
            "They are taken as titles, and not counted.",
        )


def _check_quotes(table: Table, header: int, anchors: list[int]) -> None:
    """Two stray quotes make a valid cell out of all the rows between them."""

    def is_row(line: str) -> bool:
        cells = [cell.strip(' "') for cell in line.split(table.sheet.delimiter)]
        if len(cells) >= len(table.header) > 1:
            placed = (cells[index] for index in anchors)
            return any(re.fullmatch(r"\d[\d\W]*", cell) or looks_dated(cell) for cell in placed)
        # After the quote that ends a remark, a short line is the rest of that remark's row.
        cells = line.partition('"')[0].split(table.sheet.delimiter)
        anchor_cells = [cells[index].strip() for index in anchors if index < len(cells)]
        wide_enough = len(cells) > 1 or len(table.header) == 1
        return table.layout.dated and wide_enough and any(map(looks_dated, anchor_cells))

    for row, lines in table.sheet.lines.items():
        found = [line for line in lines if is_row(line)]
        if len(found) > (row != header):
            raise table.error(row, f"a quote swallows the row {quoted(found[-1])}. {QUOTE_CURE}")


def _take_rows(table: Table, rows: list[Row], repeats: list[list[str]], anchors: list[int]) -> None:
    layout, width, is_log = table.layout, len(table.header), table.options.key == "faults"
    last_full = max((row for row, cells in rows if any(cells[1:]) or is_date(cells[0])), default=0)
    for row, cells in rows:
        if max(map(len, cells)) > limits.MAX_CELL_CHARACTERS:
            raise table.error(row, limits.LONG_CELL)
        placed = any(re.search(r"\d", cells[i]) for i in anchors if i < len(cells))
        # In an exposure table a year is a row's date, and a total is checked against the rest.
        spare = layout.dated and (is_log or not (cells[1:] or cells[0][:4].isdecimal()))
        if not placed and list(map(headings.key, cells)) in repeats:
            table.passed_over.append((row, "the header again"))
            table.caution(f"Row {row} repeats the header and was passed over.")
        elif _is_note(table, row, cells, closing=width > 1 and row > last_full):
            table.passed_over.append((row, "a note"))
            table.caution(f"Row {row} was taken as a note: {quoted(' '.join(cells).strip())}.")
        elif spare and width > 1 and outside_table.is_no_fault(cells, row > last_full):
            table.passed_over.append((row, NO_FAULT))
        elif not placed and layout.dated and layout.score(cells, table.options):
            cure = f"{_ONE_TABLE}, and move anything else to another file."
            raise table.error(row, f"a second table begins here. {cure}")
        elif len(cells) > width:
            cure = "Add the heading, or put quotes around text that holds the separator."
            raise table.error(row, f"{len(cells)} cells stand under {width} headings. {cure}")
        else:
            table.rows.append((row, cells + [""] * (width - len(cells))))
    aside = (row for row, why in table.passed_over if why == NO_FAULT)
    table.caution_rows("that have no date and are no record", aside, "They were set aside.")
    if len(table.rows) > limits.MAX_ROWS:
        raise limits.too_many_rows(table.sheet.path)


def _is_note(table: Table, row: int, cells: list[str], closing: bool) -> bool:
    """`closing` is for a lone cell below the last record, where words alone make a note."""
    first = next(filter(None, cells))
    prose = row in table.sheet.prose or (closing and " " in first and not re.search(r"\d", first))
    if not prose and (not is_note(first) or re.fullmatch(r"#\d+", first)):
        return False
    # A mark may also flag a record, which then has a date or more numbers.
    rest = " ".join(cells[cells.index(first) + 1 :])
    worded = re.search(r"[^\W\d]{3}", first) and (" " in first or not rest)
    return bool(worded and not re.search(r"\d", rest) and not outside_table.holds_date(first))


def _take_fields(table: Table, row: int, matches: dict[int, Match]) -> None:
    rivals: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for index, match in matches.items():
        if match.strength == STATED:
            meaning = table.options.meaning(table.header[index]) or match.field
            table.declared[index] = table.meant[index] = meaning
        read = match.field not in (TEXT, "group", "label")
        if read and (name := table.layout.by_contents(match, contents.Column(table, index))):
            rivals[name].append((match.strength, index))
    for name, found in rivals.items():
        strength = max(found)[0]
        best = [index for match_strength, index in found if match_strength == strength]
        # An empty column gives way to one with another heading.
        distinct = {headings.key(re.sub(r" \(\d+\)$", "", table.header[i])) for i in best}
        if len(distinct) == len(best):
            best = list(filter(table.holds, best)) or best[:1]
        if len(best) == 1:
            table.fields[name] = best[0]
        elif strength == STATED or not table.layout.dated:  # Otherwise their contents decide.
            listed = " and ".join(quoted(table.header[index]) for index in best)
            setting = table.options.setting({table.header[best[0]]: name})
            cure = f"If two tables stand side by side, join them. If not, choose, as in {setting}."
            raise table.error(row, f"{listed} could each be '{name}'. {cure}")

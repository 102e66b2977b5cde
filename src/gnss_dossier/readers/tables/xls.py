"""The sheets of a workbook in the xls format of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd

from gnss_dossier.readers.tables.sheet import EPOCH_1904, Sheet, as_text, raised

_SUPERSCRIPT = 1


def sheets(data: bytes, path: Path) -> Iterator[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for source in book.sheets():
        sheet = Sheet(path, source.name)
        if book.datemode:
            sheet.epoch = EPOCH_1904
        for index in range(source.nrows):
            columns = range(source.row_len(index))
            sheet.add(index + 1, [_text(sheet, source, index, column) for column in columns])
        sheet.fill_down((top + 1, bottom, left) for top, bottom, left, _ in source.merged_cells)
        yield sheet


def _text(sheet: Sheet, source: Any, index: int, column: int) -> str:
    cell, book = source.cell(index, column), source.book
    if cell.value == "":
        return ""
    style = book.xf_list[cell.xf_index]
    if book.font_list[style.font_index].struck_out:
        sheet.struck.add(index + 1)
    number_format = book.format_map[style.format_key].format_str or "yyyy-mm-dd"
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        sheet.note_unit((index + 1, column), number_format)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return sheet.moment_text((index + 1, column), cell.value, number_format)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if runs := source.rich_text_runlist_map.get((index, column)):
        edges = [(0, style.font_index), *runs, (len(cell.value), 0)]
        return "".join(
            (raised if book.font_list[font].escapement == _SUPERSCRIPT else str)(cell.value[a:b])
            for (a, font), (b, _) in pairwise(edges)
        )
    return as_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

"""The sheets of an xlsx workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import to_excel

from gnss_dossier.readers.tables.sheet import EPOCH_1904, Sheet, as_text, check_size, raised

_CHUNK_BYTES = 4_000_000
_EMPTY_CELL = re.compile(rb'<(?:\w+:)?c r="[^<>]*/>')
_EMPTY_ROW = re.compile(rb'<(?:\w+:)?row r="[^<>]*(?:/>|></(?:\w+:)?row>)')
_MERGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_RAISED_RUN = re.compile(
    rb'(vertAlign val="superscript".{0,500}?rPr>\s*<(?:\w+:)?t(?: [^>]*)?>)([^<]*)', re.DOTALL
)
_CONTENT = (b"v>", b"is>", b"f>", b"f ", b"f/", b"sheetData")


def _with_raised_marks(xml: bytes) -> bytes:
    """openpyxl joins a cell's runs of text, which would make 25 with footnote 1 into 251."""
    if b"superscript" not in xml:
        return xml
    return _RAISED_RUN.sub(lambda run: run[1] + raised(run[2].decode()).encode(), xml)


def _without_empty_cells(archive: zipfile.ZipFile, path: Path, limit: int) -> io.BytesIO:
    """A copy for openpyxl, which takes minutes over a sheet formatted to its last row."""
    copy, size = io.BytesIO(), 0
    with zipfile.ZipFile(copy, "w") as target:
        for name in archive.namelist():
            kept: list[bytes] = []
            rest = b""
            with archive.open(name) as member:
                while chunk := member.read(_CHUNK_BYTES):
                    rows, end, rest = (rest + chunk).rpartition(b"</row>")
                    if not end:
                        rows, rest = rest, b""
                    whole = end and kept and kept[-1].endswith(b"</row>")
                    if whole and b'<row r="' in rows and not any(tag in rows for tag in _CONTENT):
                        continue
                    kept.append(_EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", rows)) + end)
                    size += len(kept[-1])
                    check_size(size, limit, path)
            target.writestr(name, _with_raised_marks(b"".join([*kept, rest])))
    return copy


def sheets(archive: zipfile.ZipFile, path: Path, limit_bytes: int) -> Iterator[Sheet]:
    copy = _without_empty_cells(archive, path, limit_bytes)
    formulas = openpyxl.load_workbook(copy, read_only=True)
    values = openpyxl.load_workbook(copy, read_only=True, data_only=True)
    for written in formulas.worksheets:
        sheet = Sheet(path, written.title)
        if values.epoch.year == 1904:
            sheet.epoch = EPOCH_1904
        _read_rows(sheet, written, values[written.title])
        merged = _MERGE.findall(zipfile.ZipFile(copy).read(written._worksheet_path))
        ranges = (range_boundaries(cells.decode()) for cells in merged)
        sheet.fill_down((top, bottom, left - 1) for left, top, _, bottom in ranges)
        yield sheet


def _read_rows(sheet: Sheet, formulas: Any, values: Any) -> None:
    # Some programs record too small a size, which would cut rows off.
    formulas.reset_dimensions()
    values.reset_dimensions()
    computed = enumerate(values.iter_rows(), 1)
    struck_styles: dict[int, bool] = {}
    for row, cells in enumerate(formulas.iter_rows(), 1):
        if any(cell.data_type == "f" for cell in cells):
            results = next(found for number, found in computed if number == row)
            for cell, result in zip(cells, results, strict=True):
                if cell.data_type == "f" and result.value is None and result.data_type == "n":
                    sheet.unsaved.setdefault(row, cell.coordinate)
            cells = results
        for cell in cells:
            if cell.value is not None:
                if cell._style_id not in struck_styles:
                    struck_styles[cell._style_id] = bool(cell.font and cell.font.strike)
                if struck_styles[cell._style_id]:
                    sheet.struck.add(row)
        sheet.add(row, [_text(sheet, row, column, cell) for column, cell in enumerate(cells)])


def _text(sheet: Sheet, row: int, column: int, cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime | time | timedelta):
        days = to_excel(value, cell.parent.parent.epoch)
        return sheet.moment_text((row, column), days, cell.number_format)
    if isinstance(value, int | float):
        sheet.note_unit((row, column), cell.number_format)
    return as_text(value)

"""The sheets of an xlsx workbook, as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

import openpyxl

from gnss_dossier.errors import InputError

MAX_UNPACKED_BYTES = 200_000_000


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles that we do not read.
            yield
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything in openpyxl.
        raise InputError(
            f"{path} cannot be read as a workbook ({error}). Save it again as xlsx or CSV."
        ) from None


def sheets(data: bytes, path: Path) -> dict[str, Iterator[tuple[int, list[str]]]]:
    """Each sheet's rows with their numbers, read as they are asked for. Hidden rows count."""
    with _reading(path):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // 1_000_000
                raise InputError(f"{path} unpacks to more than the limit of {limit} MB.")
        formulas, values = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
            for computed in (False, True)
        )
        return {
            sheet.title: _rows(sheet, values[sheet.title], path) for sheet in formulas.worksheets
        }


def _rows(formulas: Any, values: Any, path: Path) -> Iterator[tuple[int, list[str]]]:
    # Some programs record too small a size, which would cut rows off.
    formulas.reset_dimensions()
    values.reset_dimensions()
    written, computed = formulas.iter_rows(), enumerate(values.iter_rows(), 1)
    row = 0
    while True:
        with _reading(path):
            cells = next(written, None)
            if cells is None:
                return
            row += 1
            if any(cell.data_type == "f" for cell in cells):
                results = next(found for number, found in computed if number == row)
                for cell, result in zip(cells, results, strict=True):
                    if cell.data_type == "f" and result.value is None and result.data_type == "n":
                        raise InputError(
                            f"{path}, row {row}: the formula in {cell.coordinate} has no saved "
                            "value. Open the workbook in a spreadsheet and save it."
                        )
                cells = results
        yield row, [_text(cell.value) for cell in cells]


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)

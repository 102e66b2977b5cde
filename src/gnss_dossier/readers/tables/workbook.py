"""What the readers of xlsx, xls and ods share."""

import io
import re
import warnings
import zipfile
from datetime import timedelta
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables.sheet import Cell, Sheet, as_text

# Most of a large workbook is often formatting of empty cells, which is not parsed.
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_PARSED_BYTES = 200_000_000
MAX_SHEETS = 200
_XLS = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _XLS))


def read_sheets(data: bytes, path: Path) -> list[Sheet]:
    """Hidden rows and sheets count. The libraries are slow to import, so each waits its turn."""
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles that we do not read.
            if data.startswith(_XLS):
                from gnss_dossier.readers.tables import xls

                return xls.sheets(data, path)
            archive = zipfile.ZipFile(io.BytesIO(data))
            check_size(sum(m.file_size for m in archive.infolist()), MAX_UNPACKED_BYTES, path)
            if "content.xml" in archive.namelist():
                from gnss_dossier.readers.tables import ods

                return ods.sheets(archive, path)
            from gnss_dossier.readers.tables import xlsx

            return xlsx.sheets(archive, path)
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise InputError(
            f"{path} cannot be read as a workbook ({error}). If it has a password, remove that; "
            "otherwise save it again as xlsx or CSV."
        ) from None


def check_size(size: int, limit: int, path: Path) -> None:
    if size > limit:
        raise InputError(f"{path} unpacks to more than the limit of {limit // 10**6:,} MB.")


def check_sheets(count: int, path: Path) -> None:
    if count > MAX_SHEETS:
        raise InputError(f"{path} is over the limit of {MAX_SHEETS} sheets.")


def moment_text(sheet: Sheet, cell: Cell, days: float, number_format: str) -> str:
    """A number that is formatted as a date, a time of day or a duration."""
    shown = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', "", number_format.lower())
    elapsed = timedelta(milliseconds=round(days * 86_400_000))
    # A format without a day shows 27 hours as 3, but the cell holds 27.
    if days < 1 or (days < 366 and not re.search("[dy]", shown)) or "[" in shown:
        return as_text(elapsed) if days >= 0 else as_text(days)
    if days % 1 == 0 and "h" in shown:
        sheet.midnights.add(cell)
    return as_text(sheet.epoch + elapsed)


def note_unit(sheet: Sheet, cell: Cell, shown: str) -> None:
    """`shown` is a number's format, such as 0.0 "h", or its text in that format."""
    if unit := re.search(r'[\d#][ "\\]+([^\W\d]+)"?$', shown):
        sheet.units[cell] = unit[1].lower()

"""Tell which kind of workbook a file is, and give its sheets."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables.sheet import Sheet, check_size

# Most of a large workbook is often formatting of empty cells, which is not parsed.
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_PARSED_BYTES = 200_000_000
MAX_SHEETS = 200
_XLS = b"\xd0\xcf\x11\xe0"
SIGNATURES = (b"PK\x03\x04", _XLS)


def read_sheets(data: bytes, path: Path) -> list[Sheet]:
    """Hidden rows and sheets count."""
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles that we do not read.
            sheets = list(islice(_sheets(data, path), MAX_SHEETS + 1))
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise InputError(
            f"{path} cannot be read as a workbook ({error}). If it has a password, remove that; "
            "otherwise save it again as xlsx or CSV."
        ) from None
    if len(sheets) > MAX_SHEETS:
        raise InputError(f"{path} is over the limit of {MAX_SHEETS} sheets.")
    if not sheets:
        raise InputError(f"{path} has no sheet. Save the table as xlsx, ods or CSV.")
    return sheets


def _sheets(data: bytes, path: Path) -> Iterator[Sheet]:
    """The libraries are slow to import, so each waits its turn."""
    if data.startswith(_XLS):
        from gnss_dossier.readers.tables import xls

        return xls.sheets(data, path)
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_size(sum(member.file_size for member in archive.infolist()), MAX_UNPACKED_BYTES, path)
    if "content.xml" in archive.namelist():
        from gnss_dossier.readers.tables import ods

        check_size(archive.getinfo("content.xml").file_size, MAX_PARSED_BYTES, path)
        return ods.Reader(path).sheets(archive)
    from gnss_dossier.readers.tables import xlsx

    return xlsx.sheets(archive, path, MAX_PARSED_BYTES)

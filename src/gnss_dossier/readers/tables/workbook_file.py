"""Tell which kind of workbook a file is, and give its sheets."""

import io
import warnings
import zipfile
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables import workbook
from gnss_dossier.readers.tables.sheet import Sheet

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
            unpacked = sum(member.file_size for member in archive.infolist())
            workbook.check_size(unpacked, workbook.MAX_UNPACKED_BYTES, path)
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

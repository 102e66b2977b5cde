"""What the readers of xlsx, xls and ods share."""

import re
from datetime import timedelta
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables.sheet import Cell, Sheet, as_text

# Most of a large workbook is often formatting of empty cells, which is not parsed.
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_PARSED_BYTES = 200_000_000
MAX_SHEETS = 200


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

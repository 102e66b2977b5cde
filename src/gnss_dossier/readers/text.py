"""Bytes to text, however an editor or a spreadsheet saved them."""

import codecs
import re
from pathlib import Path

from gnss_dossier._support.errors import InputError

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path, limit_bytes: int) -> bytes:
    """The whole file, which must be an ordinary one and within the limit."""
    try:
        if not path.is_file():
            problem = "is not a file" if path.exists() else "does not exist"
            raise InputError(f"{path} {problem}. Check the path.")
        if path.stat().st_size > limit_bytes:
            raise InputError(f"{path} is over the limit of {limit_bytes // 1000:,} kB.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 8:
        return "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    return None


def require_known_code_page(text: str, guessed: bool, path: Path) -> None:
    """For a file that has no setting for its encoding."""
    # Western European text has no such runs, so Windows-1252 would garble this.
    # Nor has it the pairs that UTF-8 then turns into, when one stray byte spoils a file.
    if guessed and re.search("[^\x00-\x7f]{3}|[ÂÃ][^\x00-\x7f]", text):
        raise InputError(
            f"{path} is in a code page that cannot be told, or has a stray byte. Save it as UTF-8."
        )


def decode(data: bytes, path: Path, encoding: str | None = None) -> tuple[str, bool]:
    """The text with plain line ends, and whether its code page had to be guessed."""
    stated = _marked_encoding(data) or encoding
    guessed = False
    try:
        text = data.decode(stated or "utf-8")
    except UnicodeError as error:
        if stated:
            raise InputError(
                f"{path} is not valid {stated} ({error}). Save it again as UTF-8."
            ) from None
        text, guessed = data.decode("cp1252", errors="replace"), True
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it again as UTF-8 text.")
    # A mark can recur where files were joined, and DOS ended files with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n"), guessed

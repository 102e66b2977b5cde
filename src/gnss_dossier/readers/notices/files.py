"""Notices as people keep them: one file, a folder or a zip, each plain or gzipped."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.text import decode, read_bytes

MAX_BYTES, MAX_FILES = 50_000_000, 20_000  # All NANUs since 1998 are a tenth of each.
_ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_DAMAGED = (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile)


def _too_large(path: object) -> InputError:
    return InputError(
        f"{path} is over the limit of {MAX_BYTES // 10**6} MB unpacked, or of {MAX_FILES:,} files."
    )


def _hidden(name: str) -> bool:
    return name.startswith((".", "__MACOSX")) or name.lower() in ("thumbs.db", "desktop.ini")


def _in_folder(folder: Path) -> Iterator[tuple[str, bytes]]:
    paths: list[Path] = []
    for top, folders, names in os.walk(folder, onerror=_unreadable):
        folders[:] = (name for name in folders if not _hidden(name))
        paths += (Path(top, name) for name in names if not _hidden(name))
        if len(paths) > MAX_FILES:
            raise _too_large(folder)
    for path in sorted(paths):
        yield from _in_file(path)


def _unreadable(error: OSError) -> None:
    raise InputError(f"{error.filename} cannot be read: {error.strerror}.")


def _in_file(path: Path) -> Iterator[tuple[str, bytes]]:
    data = read_bytes(path, MAX_BYTES)
    if not data.startswith(_ZIP):
        yield str(path), data
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in sorted(archive.infolist(), key=lambda entry: entry.filename):
            if not (member.is_dir() or any(map(_hidden, member.filename.split("/")))):
                with archive.open(member) as file:
                    yield f"{path}:{member.filename}", file.read(MAX_BYTES + 1)


def contents(path: Path) -> Iterator[tuple[str, bytes]]:
    """Each file's name for a message, and what it holds once unpacked."""
    total, name = 0, str(path)
    try:
        for count, (name, data) in enumerate(_in_folder(path) if path.is_dir() else _in_file(path)):
            if data.startswith(_GZIP):
                data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
            if (total := total + len(data)) > MAX_BYTES or count >= MAX_FILES:
                raise _too_large(path)
            yield name, data
    except _DAMAGED as error:
        raise InputError(f"{name} cannot be unpacked: {error}. Download it again.") from None


def text_of(data: bytes, name: str) -> str:
    """Whatever it holds, so that a stray byte cannot hide a notice. Both formats are ASCII."""
    try:
        return decode(data, Path(name))[0].replace("\u00a0", " ")
    except InputError:
        return data.replace(b"\0", b"").replace(b"\r", b"\n").decode("ascii", "ignore")


def zipped(texts: Iterable[bytes]) -> bytes:
    """One zip of them, the same on any machine."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, data in enumerate(texts, 1):
            member = zipfile.ZipInfo(f"{number:05}.txt")
            member.create_system = 0
            archive.writestr(member, data)
    return buffer.getvalue()


def packed(folder: Path) -> bytes:
    """All its files. Their names are not kept."""
    return zipped(data for _, data in contents(folder))

"""Orbit files as archives ship them: plain, .gz, .Z or .zip, recognised by content."""

import gzip
import io
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ncompress

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.text import decode, read_bytes

MAX_BYTES = 100_000_000  # Packed or unpacked. A day of all constellations has about a tenth.
MAX_MEMBERS = 1000
_ZIP = b"PK\x03\x04"


@dataclass(frozen=True)
class Source:
    """A file, or one member of a zip archive."""

    path: Path
    member: str = ""

    def __str__(self) -> str:
        """Without its folder, since this goes into outputs."""
        return f"{self.path.name}:{self.member}" if self.member else self.path.name


class _TooLargeError(Exception):
    pass


class _Limited(io.BytesIO):
    def write(self, data: Any) -> int:
        if self.tell() + len(data) > MAX_BYTES:
            raise _TooLargeError
        return super().write(data)


def sources(path: Path) -> list[Source]:
    """The file itself, or the members of a zip archive. A damaged one fails when it is read."""
    try:
        with path.open("rb") as file:
            if file.read(4) == _ZIP:
                with zipfile.ZipFile(file) as archive:
                    names = [m.filename for m in archive.infolist() if not m.is_dir()]
                if len(names) <= MAX_MEMBERS:
                    return [Source(path, name) for name in names]
    except (OSError, zipfile.BadZipFile):
        pass
    return [Source(path)]


def unpacked(source: Source) -> bytes:
    """The content, with plain line ends."""
    try:
        if source.member:
            with zipfile.ZipFile(source.path) as archive, archive.open(source.member) as file:
                data = file.read(MAX_BYTES + 1)
        else:
            data = read_bytes(source.path, MAX_BYTES)
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        elif data.startswith(b"\x1f\x9d"):
            ncompress.decompress(io.BytesIO(data), output := _Limited())
            data = output.getvalue()
        elif data.startswith(_ZIP):
            raise ValueError(f"it is damaged, nested, or has over {MAX_MEMBERS} members")
        if len(data) > MAX_BYTES:
            raise _TooLargeError
    except _TooLargeError:
        raise InputError(
            f"{source} unpacks to more than the limit of {MAX_BYTES // 10**6} MB."
        ) from None
    except InputError as error:
        raise InputError(str(error).replace(str(source.path), str(source))) from None
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{source} cannot be unpacked: {cause}. Download it again.") from None
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = decode(data, Path(str(source)))[0].encode("ascii", "replace")
    data = data.removeprefix(b"\xef\xbb\xbf")
    if b"\r" in data:  # Twice where a file was converted twice.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data


def kind_of(data: bytes) -> str | None:
    """'navigation', 'precise', 'clocks' or 'antennas'; None for anything else."""
    first = data[:200].split(b"\n")[0]
    if b"RINEX VERSION / TYPE" in first:
        letter = first[9:].lstrip()[:1]
        return "clocks" if letter == b"C" else "navigation" if letter in b"NGHLE" else None
    if b"ANTEX VERSION" in first:
        return "antennas"
    return "precise" if first[:2] in (b"#a", b"#b", b"#c", b"#d") and first[3:7].isdigit() else None


def corrupt(name: object, line: int, problem: str) -> InputError:
    """The error for a line that cannot be read."""
    return InputError(
        f"{name}, line {line}: {problem}. The file is cut off or corrupt; download it again."
    )

"""fetched.csv: where each file came from, when, and its hashes. The monitor passes it on."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from gnss_dossier._support.files import write_whole
from gnss_dossier.monitor.day.samples import CONSTELLATIONS

NAME, WORK = "fetched.csv", ".fetch"


class Entry(NamedTuple):
    file: str  # Relative to the folder.
    address: str  # Empty for a file that was found there.
    mirror: str
    time: str
    bytes: str
    sha256: str
    unpacked_sha256: str  # By which the monitor knows it.


def read(folder: Path) -> dict[str, Entry]:
    """The latest entry for each file. One that a kill cut short is of no file."""
    path = folder / NAME
    lines = path.read_text("utf-8", "replace").splitlines() if path.exists() else []
    rows = (next(csv.reader([line[:100_000]]), []) for line in lines)
    whole = (row for row in rows if len(row) == len(Entry._fields) and len(row[-1]) == 64)
    return {row[0]: Entry(*row) for row in whole}


def append(folder: Path, cells: Iterable[str]) -> None:
    csv.writer(line := io.StringIO(), lineterminator="\n").writerow(cells)
    with (folder / NAME).open("a+b") as file:
        file.seek(max(file.tell() - 1, 0))
        unfinished = b"" if file.read(1) in (b"", b"\n") else b"\n"
        file.write(unfinished + line.getvalue().encode())


def constellations(folder: Path) -> list[str]:
    """Those that the folder's files were fetched for, in the order of asking."""
    path = folder / WORK / "constellations"
    named = path.read_text().split() if path.exists() else []
    return [name for name in dict.fromkeys(named) if name in CONSTELLATIONS.values()]


def begin(folder: Path, wanted: Iterable[str]) -> None:
    """Note what this run is for, and clear away what a killed one left."""
    named = dict.fromkeys([*constellations(folder), *wanted])
    write_whole(folder / WORK / "constellations", " ".join(named).encode())
    for partial in (folder / WORK).glob("*.partial"):
        partial.unlink()
    if not (folder / NAME).exists():
        append(folder, Entry._fields)

"""What a dossier of any release lists in tables/, and has nowhere else."""

import csv
import io
import re
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.text import read_bytes

MAX_BYTES = 500_000_000  # Of any one file. A log at its own limit gives a tenth of that.
# Where a dossier lists the faults that it counted: the set's, and those of a part's own history.
OF_FAULTS = ("faults", "araim_faults")
CLAIMS = "claims"
_OF_A_ROW = ("onset", "satellite", "kind", "scope", "duration_min", "event")


def read_file(path: Path) -> bytes:
    if path.is_symlink():
        raise InputError(f"{path} is a link, which no dossier holds.")
    return read_bytes(path, MAX_BYTES)


def _rows(folder: Path, name: str) -> list[dict[str, str]]:
    path = folder / "tables" / f"{name}.csv"
    text = read_file(path).decode("utf-8-sig", "replace") if path.exists() else ""
    try:
        return list(csv.DictReader(io.StringIO(text, newline="")))
    except csv.Error as error:
        raise InputError(f"{path} is damaged ({error}).") from None


def _plain(cell: str | None) -> str:
    """Releases differ in how they write a whole number."""
    cell = (cell or "").strip()
    return f"{float(cell):.9g}" if re.fullmatch(r"\d+\.\d+", cell) else cell


def faults(folder: Path) -> list[dict[str, str]]:
    """Rows of a log, or of yearly counts."""
    found = (
        {
            key: _plain(row.get(key))
            for key in (_OF_A_ROW if "onset" in row else ("year", "total", "wide"))
        }
        for name in OF_FAULTS
        for row in _rows(folder, name)
    )
    return [row for row in found if any(row.values())]


def exposure(folder: Path) -> list[str]:
    return [_plain(r.get("value")) for r in _rows(folder, "inputs") if r.get("input") == "Exposure"]


def claims(folder: Path) -> dict[str, str]:
    """The status of each. Our table gives way to one of the user's that has its name."""
    rows = _rows(folder, f"{CLAIMS}_") or _rows(folder, CLAIMS)
    return {row["claim"]: row["status"] for row in rows if row.get("claim") and row.get("status")}

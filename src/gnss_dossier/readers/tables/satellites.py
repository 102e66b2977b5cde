"""Satellites as people name them: G08, PRN 8 or 8."""

import re

from gnss_dossier.errors import quoted
from gnss_dossier.readers.tables.table import Table

SATELLITE_HEADINGS = [
    "satellite",
    "sat",
    "sv",
    "prn",
    "satellite id",
    "sat id",
    "sv id",
    "satellite prn",
    "prn number",
]
# The letters of RINEX.
SYSTEMS = {"G": "gps", "R": "glonass", "E": "galileo", "C": "beidou", "J": "qzss", "I": "navic"}
LETTERS = {name: letter for letter, name in SYSTEMS.items()}
_SHORT_NAMES = {"bds": "beidou", "glo": "glonass", "gal": "galileo"}
_NUMBERED = re.compile(r"(?:PRN|SV|SLOT)?[-_ #]*([GRECJI])?[-_ ]?(\d{1,3})(?:[.,]0+)?")
_SEVERAL = re.compile(
    r"(ALL|MULTIPLE|SEVERAL|MANY)\b.*|([A-Z]{0,3} ?\d\d?\s*([-,;/&+]|AND|TO|\s)\s*)+[A-Z]{0,3}"
    r" ?\d\d?"
)


def _spaced(label: str) -> str:
    return " ".join(label.upper().split())[:200]


def is_several(label: str) -> bool:
    text = _spaced(label)
    return not _NUMBERED.fullmatch(text) and bool(_SEVERAL.fullmatch(text[:24].rstrip(",;/&+ ")))


def identify(table: Table, row: int, label: str, system: str, default: str) -> tuple[str, str]:
    """The satellite as G08, or as written if it is no number; and its constellation if stated."""
    system = _SHORT_NAMES.get(system.lower(), system.lower())
    system = system if system in LETTERS else ""
    match = _NUMBERED.fullmatch(_spaced(label))
    if not match:
        return label, system
    if match[1] and system and SYSTEMS[match[1]] != system:
        raise table.error(row, f"{quoted(label)} is not a satellite of {system}. Correct one.")
    system = SYSTEMS.get(match[1], system)
    return f"{LETTERS.get(system or default, '')}{int(match[2]):02}", system

"""Tell notices and metadata by their content."""

import re
import zlib
from pathlib import Path

from gnss_dossier._support.errors import InputError

OUTAGE_FILE, NANU, NAGU = "a GPS Satellite Outage File", "a NANU", "a NAGU"
SINEX = "the IGS satellite metadata SINEX"
NOTICES = {OUTAGE_FILE: "gps", NANU: "gps", NAGU: "galileo"}  # With the constellation of each.
NANU_TITLE = r"NOTICE\s+ADVISORY\s+TO\s+NAVSTAR\s+USERS"


def kind_of(text: str) -> str | None:
    head = text[:20_000]
    if re.search(r"<(!DOCTYPE\s+)?GPSISFILE\b", head) and head.lstrip().startswith("<"):
        return OUTAGE_FILE
    if head.lstrip().startswith("%=SNX"):
        return SINEX
    if all(re.search(rf"^[ \t>]*NAGU {label}:", head, re.I | re.M) for label in ("TYPE", "NUMBER")):
        return NAGU
    # A log may quote a NANU, but not at the start of a line and with its type on another.
    titled = re.search(rf"^[ \t>]*{NANU_TITLE}", head, re.I | re.M)
    typed = re.search(r"^[ \t>]*(1\.)?[ \t]*NANU TYPE:", head, re.I | re.M)
    general = titled and re.search(r"NANU TYPE:\s*GENERAL", head, re.I)
    return NANU if general or (typed and (titled or "NANU NUMBER:" in head.upper())) else None


def kind_among_orbits(data: bytes) -> str | None:
    """A SINEX that lies there is more often one of stations, which is of no use."""
    kind = kind_of(data[:40_000].decode("ascii", "ignore"))
    return None if kind == SINEX and b"+SATELLITE/PRN" not in data else kind


def misplaced(name: object, kind: str, wanted: str) -> InputError:
    """The error for a file of one kind that was given as another."""
    cure = "It is of outages, and an outage is not a fault. Name it under 'outages'"
    if kind == SINEX:
        cure = "It lists spacecraft. Name it under 'satellite_metadata'"
    return InputError(f"{name} is {kind}, not {wanted}. {cure} in a parameter set.")


def refuse_as_table(data: bytes, path: Path, wanted: str) -> None:
    """Raise if the start of that file is one of these kinds."""
    head = data[:40_000]
    if head.startswith(b"\x1f\x8b"):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, 40_000)
        except zlib.error:
            return
    # Without its zeros and its mark, UTF-16 reads as ASCII.
    if kind := kind_of(head.replace(b"\0", b"").decode("ascii", "ignore").replace("\r", "\n")):
        raise misplaced(path, kind, wanted)

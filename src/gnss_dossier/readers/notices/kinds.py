"""Tell the three kinds of file by their content."""

import re
import zlib
from pathlib import Path

from gnss_dossier._support.errors import InputError

OUTAGE_FILE, NANU, SINEX = (
    "a GPS Satellite Outage File",
    "a NANU",
    "the IGS satellite metadata SINEX",
)
NANU_TITLE = r"NOTICE\s+ADVISORY\s+TO\s+NAVSTAR\s+USERS"
_CURES = {
    OUTAGE_FILE: "It lists outages, and an outage is not a fault. Name it under 'outages'",
    NANU: "It announces an outage, and an outage is not a fault. Name it under 'outages'",
    SINEX: "It lists spacecraft. Name it under 'satellite_metadata'",
}


def kind_of(text: str) -> str | None:
    head = text[:20_000]
    if re.search(r"<(!DOCTYPE\s+)?GPSISFILE\b", head) and head.lstrip().startswith("<"):
        return OUTAGE_FILE
    if head.lstrip().startswith("%=SNX"):
        return SINEX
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
    return InputError(f"{name} is {kind}, not {wanted}. {_CURES[kind]} in a parameter set.")


def refuse_as_table(data: bytes, path: Path, wanted: str) -> None:
    """Raise if the start of that file is one of the three."""
    head = data[:40_000]
    if head.startswith(b"\x1f\x8b"):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, 40_000)
        except zlib.error:
            return
    # Without its zeros and its mark, UTF-16 reads as ASCII.
    if kind := kind_of(head.replace(b"\0", b"").decode("ascii", "ignore").replace("\r", "\n")):
        raise misplaced(path, kind, wanted)

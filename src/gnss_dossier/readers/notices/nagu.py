"""Notice Advisories to Galileo Users (NAGUs). Each gets the type of the NANU that it is like."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from gnss_dossier.readers.notices.notice import Notice, each_notice, fields_of

ORPHAN = "a sequel to a notice that is missing"
_AS_NANU = {
    "UNP_UNUFN": "UNUSUFN", "UNP_SHTRCVR": "UNUNOREF", "PLN_MANV": "FCSTUUFN",
    "PLN_OUTAGE": "FCSTUUFN", "CANCEL": "FCSTCANC", "RESCH": "FCSTRESCD", "DECOMMSNG": "DECOM",
    "AVAILINIT": "USABINIT", "AVAILABLE": "USABLE", "EOM_START": "GENERAL", "EOM_END": "GENERAL",
}  # fmt: skip


def _time(fields: dict[str, str], label: str) -> datetime | None:
    text = fields.get(f"{label} (UTC)", "")
    if found := re.match(r"(\d{4})-(\d\d)-(\d\d)[ T](\d\d?):(\d\d)", text):
        return datetime.fromisoformat("{}-{}-{} {:0>2}:{}".format(*found.groups()))
    if re.search(r"\d", text):
        raise ValueError(f"its {label} is not written as 2025-01-22 06:00")
    return None


def _notices(text: str) -> list[Notice]:
    """One for each satellite. All of them together have the number 0."""
    fields = fields_of(text)
    number = re.match(r"\d{7}", fields["NAGU NUMBER"])
    typed = re.match(r"\w{1,20}", fields["NAGU TYPE"])
    if not (number and typed):
        raise ValueError("it has no number or no type")
    kind, issued = _AS_NANU.get(typed[0], typed[0]), _time(fields, "DATE GENERATED")
    if kind in ("GENERAL", "LAUNCH"):
        return [Notice(number[0], kind, issued=issued)]
    start, end = (_time(fields, f"{side} DATE EVENT") for side in ("START", "END"))
    affected = fields["SATELLITE AFFECTED"]
    named = fields.get("SPACE VEHICLE ID", "")
    prns = [0] if affected == "ALL" else list(map(int, re.findall(r"\b[A-Z]?(\d\d?)\b", named)))
    if not (prns and (start or kind in ("FCSTCANC", "EXTNS"))):
        raise ValueError("it has no space vehicle ID or no start")
    svns = list(map(int, re.findall(r"\d{4}", affected)))  # GSAT0219 is the IGS's E219.
    references = " ".join(re.findall(r"\d{7}", fields.get("NAGU REFERENCED TO", "")))
    return [
        Notice(number[0], kind, prn, svn, start, end, issued, references)
        for prn, svn in zip(prns, svns if len(svns) == len(prns) else [None] * 99, strict=False)
    ]


def read_nagus(text: str, name: str) -> Iterator[Notice]:
    for found in each_notice(text, name, "NAGU", r"DATE\s+GENERATED\s*\(UTC\):", _notices):
        yield from found


def linked(nagus: Iterable[Notice]) -> Iterator[Notice]:
    """A USABLE gives only the end of an outage, so it takes the start from what it refers to."""
    earlier: dict[str, list[Notice]] = {}
    for nagu in sorted(nagus, key=lambda notice: notice.number):
        cited = (n for number in nagu.reference.split() for n in earlier.get(number, ()))
        before = [n for n in cited if n.start and (n.prn == nagu.prn or 0 in (n.prn, nagu.prn))]
        if nagu.type not in ("USABLE", "EXTNS"):
            found = [nagu]
        elif not before:
            doubt = "the outage that it refers to is not among the notices, and may be unscheduled"
            found = [replace(nagu, type=ORPHAN, doubt=doubt)]
        else:
            latest = {n.prn: n for n in sorted(before, key=lambda notice: notice.number)}
            found = [_sequel(nagu, notice) for notice in latest.values()]
        earlier.setdefault(nagu.number, []).extend(n for n in found if n.type != ORPHAN)
        yield from found


def _sequel(nagu: Notice, before: Notice) -> Notice:
    """An outage that began as unscheduled stays so, whatever type its sequel has."""
    kind, end = "FCSTSUMM", nagu.start
    if nagu.type == "EXTNS":
        kind, end = "UNUSUFN" if before.type == "UNUSUFN" else "FCSTEXTD", None
    return replace(before, number=nagu.number, type=kind, end=end, issued=nagu.issued, reference="")

"""From files of notices to outages. Several notices can be of one outage, and some are of none."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.rates.outages import RETIREMENT, SCHEDULED, UNSCHEDULED, Notices, Outage, marked
from gnss_dossier.readers.notices import files, kinds, nagu
from gnss_dossier.readers.notices.nanu import read_nanus
from gnss_dossier.readers.notices.notice import Notice
from gnss_dossier.readers.notices.outage_file import PREDICTED, read_outage_file

Span = tuple[datetime, datetime]

GENERAL = "a general message"
_KINDS = {"UNUSUFN": UNSCHEDULED, "UNUSABLE": UNSCHEDULED, "UNUNOREF": UNSCHEDULED}
_KINDS |= {"FCSTSUMM": SCHEDULED, "DECOM": RETIREMENT}
_NO_OUTAGE = {
    **dict.fromkeys(["FCSTDV", "FCSTMX", "FCSTRESCD", "FCSTEXTD", "FCSTUUFN"], "a forecast"),
    **dict.fromkeys(["LAUNCH", "USABINIT"], "a new satellite"),
    PREDICTED: "a forecast",
    "FCSTCANC": "a cancelled forecast",
    "LEAPSEC": "a leap second",
    "GENERAL": GENERAL,
    nagu.ORPHAN: nagu.ORPHAN,
}
_NEW_YEAR = timedelta(days=31)  # The numbers start again each year, which hides a missing notice.


def read_notices(paths: Sequence[Path], constellation: str = "gps") -> Notices:
    """Those of that constellation. The other one's may lie among them."""
    notices: list[Notice] = []
    texts: list[Notice] = []
    covered: list[Span] = []
    others = 0
    for path in paths:
        usable = 0
        for name, data in files.contents(path):
            kind = kinds.kind_of(text := files.text_of(data, name))
            if kind == kinds.SINEX and name == str(path):
                raise kinds.misplaced(name, kind, "a file of notices")
            if kinds.NOTICES.get(kind or "") != constellation:
                others += 1
                continue
            usable += 1
            if kind == kinds.OUTAGE_FILE:
                rows, until = read_outage_file(text, name)
                notices += rows
                covered += _file_span(rows, until)
            else:
                texts += (read_nanus if kind == kinds.NANU else nagu.read_nagus)(text, name)
        if not usable:
            wanted = "neither a GPS Satellite Outage File nor the text of a NANU"
            wanted = wanted if constellation == "gps" else "no text of a NAGU"
            raise InputError(f"{path} holds {wanted}. Check it, and the constellation.")
    notices += texts if constellation == "gps" else nagu.linked(texts)
    outages, set_aside, cautions = _outages(notices, "G" if constellation == "gps" else "E")
    if others:
        cautions.append(f"Files beside the notices that are none, and were not read: {others:,}.")
    return Notices(
        marked(outages),
        len({notice.number for notice in notices}),
        tuple(set_aside.items()),
        _joined([*covered, *_unbroken_runs(texts)]),
        tuple(cautions),
    )


def _file_span(rows: list[Notice], until: datetime | None) -> list[Span]:
    """From its first notice. A later one can reach back decades, to a satellite's launch."""
    past = sorted((row for row in rows if row.type != PREDICTED), key=lambda row: row.number)
    times = [time for row in past if (time := row.end or row.start)]
    return [(min(times), until or max(times))] if times else []


def _unbroken_runs(nanus: Iterable[Notice]) -> Iterator[Span]:
    """Between two notices with no number missing."""
    issued = {int(nanu.number): nanu.issued for nanu in nanus}
    last: datetime | None = None
    for before, after in pairwise(sorted(issued)):
        last, now = issued[before] or last, issued[after]
        new_year = after == before // 1000 * 1000 + 1001
        if not (after == before + 1 or (new_year and last and now and now - last < _NEW_YEAR)):
            last = None
        elif last and now:
            yield last, max(last, now)


def _joined(spans: list[Span]) -> tuple[Span, ...]:
    found: list[Span] = []
    for first, last in sorted(spans):
        if found and first <= found[-1][1]:
            found[-1] = found[-1][0], max(found[-1][1], last)
        else:
            found.append((first, last))
    return tuple(found)


def _kind(notice: Notice, cancelled: set[str]) -> str | None:
    """A forecast that came after its own start was none, and nor is a type that we do not know."""
    late = notice.issued and notice.start and notice.issued > notice.start
    if notice.type == "FCSTUUFN" and late and notice.number not in cancelled:
        return UNSCHEDULED
    return None if notice.type in _NO_OUTAGE else _KINDS.get(notice.type, UNSCHEDULED)


def _outages(notices: list[Notice], system: str) -> tuple[list[Outage], dict[str, str], list[str]]:
    """In order of number, since the dates of notices can be wrong. A later one corrects."""
    withdrawn = {number: notice.number for notice in notices for number in notice.withdraws}
    cancelled = {n for each in notices if each.type == "FCSTCANC" for n in each.reference.split()}
    references = {notice.number: notice.reference for notice in notices if notice.reference}
    outages: list[Outage] = []
    known: dict[tuple[object, ...], int] = {}  # The place of an outage, by what can identify it.
    set_aside, doubt_of = {}, {}
    for notice in sorted(notices, key=lambda notice: notice.number):
        kind = _kind(notice, cancelled)
        if notice.number in withdrawn or not (kind and notice.prn is not None and notice.start):
            why = _NO_OUTAGE.get(notice.type, "of no satellite")
            set_aside[notice.number] = (
                f"withdrawn by {by}" if (by := withdrawn.get(notice.number)) else why
            )
            if notice.type == nagu.ORPHAN:
                doubt_of[notice.number] = notice.doubt
            continue
        if notice.doubt or (notice.end and notice.end < notice.start):
            doubt_of[notice.number] = notice.doubt or "it ends before it starts"
        elif notice.type not in _KINDS and notice.type not in _NO_OUTAGE:
            doubt_of[notice.number] = "its type is unknown, and is taken as unscheduled"
        # Two outages may cite one forecast, so only what is itself an outage is followed.
        keys = [
            (notice.prn, notice.start),
            (notice.prn, notice.number),
            (notice.prn, references.get(notice.number) if system == "G" else None),
        ]
        place = next((known[key] for key in keys if key in known), len(outages))
        satellite = f"{system}{notice.prn:02}" if notice.prn else system
        found = Outage((notice.number,), satellite, notice.svn, kind, notice.start, notice.end)
        outages[place : place + 1] = [_later(outages[place], found) if outages[place:] else found]
        known |= dict.fromkeys(keys[:2], place)
    used = {number for outage in outages for number in outage.notices}
    said = [f"Notice {number}: {doubt}." for number, doubt in doubt_of.items()]
    if said[5:]:
        said[5:] = [f"Notices with such doubts besides: {len(said) - 5:,}."]
    return outages, {k: why for k, why in set_aside.items() if k not in used}, said


def _later(earlier: Outage, later: Outage) -> Outage:
    """Once unscheduled, it stays so."""
    return replace(
        later,
        notices=tuple(dict.fromkeys([*earlier.notices, *later.notices])),
        svn=later.svn or earlier.svn,
        kind=UNSCHEDULED if earlier.kind == UNSCHEDULED else later.kind,
        end=later.end or earlier.end,
    )

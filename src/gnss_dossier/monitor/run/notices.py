"""Notices and satellite metadata among the orbit files, and the outages that the review asks about.

Only a run that has such files imports this, since their readers take long to load.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.files import write_whole
from gnss_dossier.monitor.day.candidates import CANDIDATE, DISMISS, LEAD, OUTAGE
from gnss_dossier.monitor.day.summary import Findings
from gnss_dossier.monitor.run import outputs, review
from gnss_dossier.monitor.run.days import Scan
from gnss_dossier.monitor.run.problems import LOST_FILE, Problem
from gnss_dossier.orbits.timescales import utc
from gnss_dossier.rates import outages as rules
from gnss_dossier.rates.outages import UNSCHEDULED, Outage
from gnss_dossier.rates.review import NEAR
from gnss_dossier.readers.notices import files, kinds
from gnss_dossier.readers.notices.outages import read_notices
from gnss_dossier.readers.notices.sinex import read_fleet
from gnss_dossier.readers.orbits import archives

_MOST_NAMED = 20  # A set takes 50 paths, and the user may have some.


@dataclass
class Found:
    """A file that a set cannot name where it lies is copied, by way of the folder `work`."""

    out: Path
    work: Path
    copies: dict[str, bytes] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def _relative(self, path: Path) -> str:
        try:
            return Path(os.path.relpath(path, self.out.resolve())).as_posix()
        except ValueError:  # It is on another drive.
            return path.as_posix()

    def _copy(self, scan: Scan) -> Path:
        write_whole(copy := self.work / "copy", archives.unpacked(scan.source))
        return copy

    @contextmanager
    def _or_lost(self, source: archives.Source | Path) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            text = str(error).replace(str(self.work / "copy"), str(source))
            self.problems.append(Problem(LOST_FILE, f"Not used: {text}"))

    def notices(self, scans: Sequence[Scan], name: str) -> list[str]:
        """The paths for the set of that constellation."""
        by_path, members = defaultdict(list), Counter(scan.source.path for scan in scans)
        for scan in scans:
            if kinds.NOTICES.get(scan.kind or "") == name:
                by_path[scan.source.path].append(scan)
        whole = {p for p, held in by_path.items() if len(held) == members[p] and _reads(p, name)}
        folders = {
            folder
            for folder in {path.parent for path in whole}
            if folder.resolve() != self.out.resolve()
            and all(path in whole or path.name.startswith(".") for path in folder.iterdir())
        }
        named = sorted({path.parent if path.parent in folders else path for path in whole})
        if len(named) > _MOST_NAMED:
            named, whole = [], set()
        texts = []
        for scan in (scan for path in by_path if path not in whole for scan in by_path[path]):
            with self._or_lost(scan.source):
                path = self._copy(scan) if scan.sha256 else scan.source.path
                read_notices([path], name)
                texts += [data for _, data in files.contents(path)]
        paths = [self._relative(path.resolve()) for path in named]
        if texts:
            paths.append(copy := outputs.NOTICES[name])
            self.copies[copy] = files.zipped(texts)
            write_whole(self.work / copy, self.copies[copy])
        return paths

    def metadata(self, scans: Sequence[Scan]) -> str:
        """The path of the latest issue, if there is any."""
        issued = {}
        for scan in (scan for scan in scans if scan.kind == kinds.SINEX):
            with self._or_lost(scan.source):
                issued[scan.source] = read_fleet(self._copy(scan), "G").issued
        if not issued:
            return ""
        source = max(issued, key=issued.__getitem__)
        with suppress(InputError):
            read_fleet(source.path, "G")
            return self._relative(source.path.resolve())
        self.copies[outputs.METADATA] = archives.unpacked(source)
        return outputs.METADATA

    def unscheduled(self, named: Sequence[str], constellation: str) -> list[Outage]:
        """In the notices that its set will name."""
        paths = []
        for name in named:
            path = (self.work if name in self.copies else self.out) / name
            with self._or_lost(path):
                read_notices([path], constellation)
                paths.append(path)
        return [o for o in read_notices(paths, constellation).outages if o.kind == UNSCHEDULED]


def _reads(path: Path, constellation: str) -> bool:
    with suppress(InputError):
        return bool(read_notices([path], constellation))
    return False


def with_outages(
    sheet: review.Sheet, outages: Sequence[Outage], found: Findings
) -> tuple[review.Sheet, list[list[str]]]:
    """The review, with each outage named once; and the others, with why they are not asked."""
    first, last = outputs.period_of(found, sheet)
    claimed = [(utc(begins) - NEAR, utc(ends) + NEAR) for begins, ends, _ in found.exposure]
    rows = {row["candidate"]: row for row in sheet.rows}
    by_satellite = defaultdict(list)
    for row in sheet.rows:
        by_satellite[review.name_in(row).satellite].append(row)
    asked, spared = [], []
    for outage in (o for o in outages if first <= o.start.date() <= last):
        near = by_satellite[outage.satellite]
        named = [r for r in near if outage.is_named(r["candidate"], r.get("notice", ""))]
        if any(review.verdict(row) or review.listed_as(row) in (CANDIDATE, LEAD) for row in named):
            continue
        if host := next((row for row in near if _takes(row, outage.start)), None):
            host["notice"] = ", ".join(filter(None, [host.get("notice"), rules.cited([outage])]))
            continue
        watched = any(begins < outage.start < ends for begins, ends in claimed)
        why = outage.standing(watched, bool(named), found.summary.flaggings)
        if why == rules.OPEN:
            asked.append(outage)
        else:
            spared.append([outage.name, rules.cited([outage]), why])
    for facts in map(rules.review_row, rules.runs(asked)):
        rows[facts["candidate"]] = rows.get(facts["candidate"], {}) | facts
    names = {outage.name for outage in outages}
    for name in names & rows.keys():
        rows[name]["listed_as"] = review.listed_as(rows[name]) or OUTAGE
    # The outages come last, in order of start, whether or not they are decided.
    ordered = sorted(
        rows.values(), key=lambda r: r["candidate"][4:] if r.get("listed_as") == OUTAGE else ""
    )
    return replace(sheet, rows=ordered), spared


def _takes(row: review.Row, start: datetime) -> bool:
    """Whether the row stands for an outage that began then. An earlier dismissal cannot."""
    first, last = review.span(row)
    listed = review.listed_as(row) in (CANDIDATE, LEAD)
    stands = review.verdict(row) != DISMISS and (listed or bool(review.verdict(row)))
    return stands and first - NEAR <= start <= min(last, first + 2 * NEAR) + NEAR

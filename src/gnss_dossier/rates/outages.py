"""A fault history against the provider's outage notices. Only a review makes an outage a fault."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from gnss_dossier.monitor.day.candidates import OUTAGE, candidate_name
from gnss_dossier.monitor.day.events import Flagging
from gnss_dossier.orbits.timescales import utc
from gnss_dossier.rates.history import HOUR, Decision, Fault, History, Period, Record
from gnss_dossier.rates.review import DISMISSED, NEAR, span

UNSCHEDULED, SCHEDULED, RETIREMENT = "unscheduled", "scheduled", "retirement"
OPEN, REVIEWED = "to rule out", "decided in review"
SOUND, UNCLAIMED = "seen sound until it was flagged", "no exposure is claimed then"
SOUND_BEFORE = timedelta(hours=6)
_RUN = timedelta(days=7)  # A satellite that is out again so soon is asked about once.
_SUSPECT_DAYS = 365  # From 1998 to 2020, GPS never went 240 days without an unscheduled outage.


@dataclass(frozen=True)
class Outage:
    notices: tuple[str, ...]  # Their numbers, in order.
    satellite: str  # As G05. A letter alone is the whole constellation.
    svn: int | None
    kind: str
    start: datetime
    end: datetime | None  # None while no notice has ended it.
    # Whether another spacecraft had the PRN meanwhile, so that the PRN alone proves nothing.
    contested: bool = False

    @property
    def prn(self) -> int:
        return int(self.satellite[1:] or 0)

    @property
    def name(self) -> str:
        """As a row of the review."""
        return candidate_name(self.satellite, self.start)

    def is_named(self, name: str, notice: str) -> bool:
        """By a row of the review with that name, and that cell `notice`."""
        cited = any(number and number in notice for number in self.notices)
        return name.startswith(self.satellite) and (cited or name == self.name)

    def standing(self, claimed: bool, listed: bool, flaggings: Iterable[Flagging]) -> str:
        """Without a decision: `OPEN` if the review must ask about it, or else why it need not.

        `claimed` is whether there is exposure near its start, and `listed` whether a row names it.
        """
        if not claimed:
            return UNCLAIMED
        # The monitor saw the satellite sound, from hours before, until it was flagged.
        sound = not listed and any(
            utc(seen.flagged_s) - NEAR <= self.start <= utc(seen.until_s)
            and utc(seen.sound_from_s) <= min(self.start, utc(seen.flagged_s)) - SOUND_BEFORE
            for seen in flaggings
            if seen.satellite == self.satellite
        )
        return SOUND if sound else OPEN


def runs(outages: Iterable[Outage]) -> list[list[Outage]]:
    """Those of one spacecraft that follow closely on each other. Both are in order of start."""
    found: list[list[Outage]] = []
    latest: dict[tuple[int, int | None], list[Outage]] = {}
    for outage in outages:
        run = latest.get((outage.prn, outage.svn))
        if not run or outage.start - (run[-1].end or run[-1].start) > _RUN:
            found.append(run := [])
            latest[outage.prn, outage.svn] = run
        run.append(outage)
    return found


def cited(outages: Iterable[Outage]) -> str:
    """For the column `notice`. The word keeps a spreadsheet from taking it for a number."""
    word = {"G": "NANU", "E": "NAGU"}
    return ", ".join(f"{word[o.satellite[0]]} {number}" for o in outages for number in o.notices)


def review_row(run: Sequence[Outage]) -> dict[str, str]:
    """An outage's length is not that of any fault, so the duration is left to the user."""
    spans = (
        f"{o.start:%Y-%m-%d %H:%M} to {f'{o.end:%Y-%m-%d %H:%M}' if o.end else 'an unknown time'}"
        for o in run
    )
    found = f"out of service, unscheduled, from {'; from '.join(spans)}"
    return {"candidate": run[0].name, "listed_as": OUTAGE, "notice": cited(run), "found": found}


@dataclass(frozen=True)
class Notices:
    outages: tuple[Outage, ...]
    read: int
    set_aside: tuple[tuple[str, str], ...]  # Each notice that shows no outage, and why.
    covered: tuple[tuple[datetime, datetime], ...]  # Spans with no notice known to be missing.
    cautions: tuple[str, ...]

    def covered_share(self, period: Period) -> float:
        spans = (min(last, period.ends) - max(first, period.begins) for first, last in self.covered)
        return sum(max(length / HOUR, 0) for length in spans) / period.hours


def marked(outages: Sequence[Outage]) -> tuple[Outage, ...]:
    """In order of start, with those that are contested marked."""
    starts: dict[int, list[tuple[datetime, int]]] = defaultdict(list)
    for outage in outages:
        starts[outage.prn] += [(outage.start, outage.svn)] if outage.svn else []

    def contested(outage: Outage) -> bool:
        end = outage.end or datetime.max
        return any(
            outage.start < start < end and svn != outage.svn for start, svn in starts[outage.prn]
        )

    in_order = sorted(outages, key=lambda outage: (outage.start, outage.notices))
    return tuple(replace(outage, contested=contested(outage)) for outage in in_order)


class Sighting(NamedTuple):
    """A stretch of time on one satellite: a fault, a candidate, or a gap in the monitoring."""

    prn: int | None
    svn: int | None
    first: datetime
    last: datetime

    @classmethod
    def of(cls, record: Record) -> "Sighting":
        return cls(record.prn, record.svn, *span(record))


class Match(NamedTuple):
    outage: Outage
    begins: bool  # Whether the outage begins beside it, and was not already under way.


@dataclass(frozen=True)
class CrossCheck:
    history: History
    notices: Notices
    flaggings: Sequence[Flagging] = ()

    @cached_property
    def _by_satellite(self) -> dict[tuple[str, int | None], list[Outage]]:
        found: dict[tuple[str, int | None], list[Outage]] = defaultdict(list)
        for outage in self.notices.outages:
            found["prn", outage.prn].append(outage)
            found["svn", outage.svn] += [outage] if outage.svn else []
        return found

    def matches(self, seen: Sighting) -> list[Match]:
        """Those that begin beside it come first, and of those the unscheduled."""
        found = []
        key = ("prn", seen.prn) if seen.prn else ("svn", seen.svn)
        for outage in self._by_satellite.get(key, ()):
            other_svn = outage.svn and seen.svn and outage.svn != seen.svn
            if outage.start > seen.last + NEAR or other_svn:
                continue
            if outage.start >= seen.first - NEAR:
                found.append(Match(outage, True))
            # An outage whose end is unknown may have ended long ago.
            elif outage.end and outage.end >= seen.first and (seen.svn or not outage.contested):
                found.append(Match(outage, False))
        return sorted(found, key=lambda m: (not m.begins, m.outage.kind != UNSCHEDULED))

    def _of_records(self, records: Iterable[Record]) -> list[Match]:
        return [match for record in records for match in self.matches(Sighting.of(record))]

    @cached_property
    def faults(self) -> list[tuple[Fault, list[Match]]]:
        """Each fault, with the outages that match it."""
        return [(fault, self._of_records(fault.records)) for fault in self.history.faults or ()]

    @cached_property
    def dismissed(self) -> list[tuple[Record, list[Match]]]:
        """The monitor's candidates that the review took for no fault."""
        records = (record for record, why in self.history.set_aside if why == DISMISSED)
        return [(record, self._of_records([record])) for record in records]

    @property
    def faults_matched(self) -> int:
        """A fault that counts both as narrow and as wide is matched as both."""
        return sum(bool(matches) for _, matches in self.faults)

    @cached_property
    def unscheduled(self) -> list[Outage]:
        """Those that start within the period."""
        period = self.history.period
        return [o for o in self.notices.outages if o.kind == UNSCHEDULED and o.start in period]

    @cached_property
    def _unexplained(self) -> list[Outage]:
        beside = set(_begun(matches for _, matches in self.faults))
        return [outage for outage in self.unscheduled if outage not in beside]

    @cached_property
    def rows(self) -> dict[Outage, Decision]:
        """The row of the review that names an outage; one with a decision, if there are several."""
        listed = defaultdict(list)
        for row in self.history.review.rows if self.history.review else ():
            listed[row.name.satellite].append(row)
        found = {}
        for outage in self._unexplained:
            for row in listed[outage.satellite]:
                named = outage.is_named(row.candidate, row.cell("notice"))
                if named and (row.verdict or outage not in found):
                    found[outage] = row
        # In a file without the column `notice`, the first of a run stands for it.
        for first, *rest in runs(filter(self.was_watched, self._unexplained)):
            if first in found and "notice" not in found[first].cells:
                found = dict.fromkeys(rest, found[first]) | found
        return found

    @cached_property
    def standing(self) -> dict[Outage, str]:
        """Of each unscheduled outage that began beside no fault."""

        def of(outage: Outage) -> str:
            if (row := self.rows.get(outage)) and row.verdict:
                return REVIEWED
            return outage.standing(self.was_watched(outage), bool(row), self.flaggings)

        return {outage: of(outage) for outage in self._unexplained}

    @cached_property
    def to_rule_out(self) -> list[Outage]:
        return [outage for outage, standing in self.standing.items() if standing == OPEN]

    @cached_property
    def lacking_rows(self) -> list[dict[str, str]]:
        """What the review needs besides, for each of those to be decided."""
        return [review_row(run) for run in runs(o for o in self.to_rule_out if o not in self.rows)]

    @cached_property
    def beside_dismissed(self) -> set[Outage]:
        """The outages that began beside a dismissed candidate."""
        return set(_begun(matches for _, matches in self.dismissed))

    @cached_property
    def quiet_days(self) -> int:
        """The longest covered stretch with no unscheduled outage, if it is suspect; else 0."""
        period, starts, longest = self.history.period, [o.start for o in self.unscheduled], 0
        for first, last in self.notices.covered:
            first, last = max(first, period.begins), min(last, period.ends)
            marks = [first, *(start for start in starts if first < start < last), last]
            longest = max([longest, *((after - before).days for before, after in pairwise(marks))])
        return longest if longest > _SUSPECT_DAYS else 0

    def was_watched(self, outage: Outage) -> bool:
        """Whether the history claims any exposure just before or after it began."""
        hours = self.history.period.hours_to(outage.start)
        before, after = self.history.exposure.until([hours - NEAR / HOUR, hours + NEAR / HOUR])
        return bool(after > before)


def _begun(each: Iterable[list[Match]]) -> Iterator[Outage]:
    return (match.outage for matches in each for match in matches if match.begins)

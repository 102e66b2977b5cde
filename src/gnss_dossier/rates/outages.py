"""A fault history against the provider's outage notices. An outage is never counted as a fault."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from gnss_dossier.rates.history import HOUR, Fault, History, Period, Record
from gnss_dossier.rates.review import DISMISSED

UNSCHEDULED, SCHEDULED, RETIREMENT = "unscheduled", "scheduled", "retirement"
# A notice's start is neither a fault's onset nor the time of its flag, but is within hours of both.
NEAR = timedelta(hours=12)
_SUSPECT_DAYS = 365  # From 1998 to 2020, GPS never went 240 days without an unscheduled outage.


@dataclass(frozen=True)
class Outage:
    notices: tuple[str, ...]  # Their numbers, in order.
    prn: int
    svn: int | None
    kind: str
    start: datetime
    end: datetime | None  # None while no notice has ended it.
    # Whether another spacecraft had the PRN meanwhile, so that the PRN alone proves nothing.
    contested: bool = False

    @property
    def satellite(self) -> str:
        return f"G{self.prn:02}"


@dataclass(frozen=True)
class Notices:
    outages: tuple[Outage, ...]
    read: int
    set_aside: tuple[tuple[str, str], ...]  # Each notice that shows no outage, and why.
    covered: tuple[tuple[datetime, datetime], ...]  # Spans with no notice known to be missing.
    cautions: tuple[str, ...]

    def covered_share(self, period: Period) -> float:
        spans = (min(last, period.ends) - max(first, period.begins) for first, last in self.covered)
        return sum(max(span / HOUR, 0) for span in spans) / period.hours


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
        hours = min(record.duration_hours or 0, 24) + (0 if record.timed else 24)
        return cls(record.prn, record.svn, record.onset, record.onset + hours * HOUR)


class Match(NamedTuple):
    outage: Outage
    begins: bool  # Whether the outage begins beside it, and was not already under way.


@dataclass(frozen=True)
class CrossCheck:
    history: History
    notices: Notices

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
    def to_rule_out(self) -> list[Outage]:
        """The unscheduled outages that began beside no fault of the log."""
        beside = set(_begun(matches for _, matches in self.faults))
        return [outage for outage in self.unscheduled if outage not in beside]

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

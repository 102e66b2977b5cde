"""Leads: what could be a fault though it is no candidate, and so is put before a person."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from gnss_dossier.monitor.day import doubts
from gnss_dossier.monitor.day.events import Event, Flagging
from gnss_dossier.monitor.day.samples import (
    LEAST_SATELLITES,
    THRESHOLD_SIGMAS,
    Evidence,
    Samples,
    Status,
    median,
)
from gnss_dossier.monitor.day.time_scales import ALIGNED_M
from gnss_dossier.orbits.timescales import DAY_S, utc

DROPPED = "the products drop a healthy satellite shortly before it is taken out of service"
OFFSET = "all clocks share an offset that they did not have the day before"
# The likeliest to be a fault first.
RANKED = (
    DROPPED, doubts.NO_SUCCESSOR, doubts.JUMP, doubts.EARLY, doubts.DISPUTED, OFFSET,
    doubts.SET_ASIDE,
)  # fmt: skip
# Before a warning. Products leave out the whole day of a manoeuvre, so midnight says less.
_SHORTLY_S, _SHORTLY_AT_MIDNIGHT_S = 12 * 3600, 3 * 3600
_JOIN_S, _MANY, _LONGEST_OFFSET_DAYS = 6 * 3600, 3, 6


@dataclass(slots=True)
class _Blank:
    """The time in which a healthy satellite had no precise value."""

    lead: Event  # What it would be.
    until_s: float


@dataclass
class Finder:
    """Gathers the doubts day after day, and follows each satellite up to its warnings."""

    flaggings: list[Flagging] = field(default_factory=list)
    _found: list[Event] = field(default_factory=list)
    _blanks: dict[str, list[_Blank]] = field(default_factory=lambda: defaultdict(list))
    # For each satellite's last run of samples: its status, its last time and its threshold.
    _last: dict[str, tuple[int, float, float]] = field(default_factory=dict)
    _sound_from_s: dict[str, float] = field(default_factory=dict)
    _open_blank: dict[str, _Blank] = field(default_factory=dict)
    _open_flagging: dict[str, Flagging] = field(default_factory=dict)
    _aligned_s: float = 0  # The end of the last day whose clocks shared no offset.
    _offset_until_s: float = 0

    def add(self, day: Samples) -> None:
        """Days must come in order. A day whose clocks are in doubt loses its sound samples."""
        self._offset(day)
        self._found += [
            _lead(
                d.satellite,
                d.first_s,
                d.last_s,
                day.step_s,
                d.why,
                d.evidence,
                d.peak_m,
                d.threshold_m,
            )
            for d in day.doubts
        ]
        times_s = day.time_s.tolist()
        for column, name in enumerate(day.satellites):
            for status, first, last in day.runs(column):
                threshold_m = THRESHOLD_SIGMAS[day.system] * float(day.ura_m[last, column])
                self._follow(name, status, times_s[first], times_s[last], day.step_s)
                self._last[name] = status, times_s[last], threshold_m

    def _follow(self, name: str, status: int, first_s: float, last_s: float, step_s: float) -> None:
        before, before_s, threshold_m = self._last.get(name, (None, 0, 0))
        if first_s - before_s > 1800:  # The files begin, or begin again.
            before, self._sound_from_s[name] = None, 0
            self._open_blank.pop(name, None)
        if status == Status.UNHEALTHY:
            if before == Status.NOMINAL:
                flagging = Flagging(name, self._sound_from_s[name], first_s, last_s + step_s)
                self.flaggings.append(flagging)
                self._open_flagging[name] = flagging
            elif before == status and name in self._open_flagging:
                self._open_flagging[name].until_s = last_s + step_s
        else:
            self._open_flagging.pop(name, None)
            if status != Status.NOMINAL:
                self._sound_from_s[name] = last_s + step_s

        if status in (Status.NO_CLOCK, Status.NO_ORBIT):
            if name not in self._open_blank:
                lead = _lead(name, first_s, last_s, step_s, DROPPED, Evidence())
                if before == Status.NOMINAL:
                    lead.sound_before_s, lead.threshold_m, lead.onset_seen = (
                        before_s,
                        threshold_m,
                        True,
                    )
                self._open_blank[name] = _Blank(lead, last_s)
                self._blanks[name].append(self._open_blank[name])
            self._open_blank[name].until_s = last_s
        elif status not in (Status.STALE, Status.NO_MESSAGE, Status.SUSPECT):
            blank = self._open_blank.pop(name, None)
            if (
                blank
                and blank.lead.onset_seen
                and status in (Status.UNHEALTHY, Status.UNKNOWN_HEALTH)
            ):
                at_midnight = (blank.lead.first_s + 30) % DAY_S < 60
                if first_s - blank.lead.first_s <= (
                    _SHORTLY_AT_MIDNIGHT_S if at_midnight else _SHORTLY_S
                ):
                    self._found.append(_dropped(blank, first_s, "it is flagged unhealthy"))

    def _offset(self, day: Samples) -> None:
        """Products follow the time of GPS and Galileo, so a new offset may be a wide fault."""
        first_s, last_s = day.time_s[[0, -1]].tolist()
        if day.offset_m is None or day.system not in "GE":
            return
        if abs(day.offset_m) < ALIGNED_M:
            self._aligned_s = self._offset_until_s = last_s
        elif (
            abs(day.offset_m) > 2 * ALIGNED_M
            and first_s - self._offset_until_s <= 1800
            and last_s - self._aligned_s <= _LONGEST_OFFSET_DAYS * DAY_S
        ):
            self._offset_until_s = last_s
            threshold_m = THRESHOLD_SIGMAS[day.system] * float(median(day.ura_m.ravel()))
            lead = _lead(
                day.system,
                first_s,
                last_s,
                day.step_s,
                OFFSET,
                Evidence(),
                abs(day.offset_m),
                threshold_m,
            )
            self._found.append(
                replace(lead, shown=day.satellites[day.watched.sum(axis=0).argmax()])
            )
            day.status[day.watched & (day.status != Status.FAULT)] = Status.DOUBTED

    def leads(
        self, candidates: Sequence[Event], outages: Iterable[tuple[str, float]]
    ) -> list[Event]:
        """Each doubt once, those that matter most first. One at a candidate becomes its remark."""
        found = self._found + [
            _dropped(blank, start_s, "an unscheduled outage begins")
            for name, start_s in outages
            for blank in self._blanks.get(name, ())
            if 0 < start_s - blank.lead.first_s <= DAY_S and start_s <= blank.until_s + 3600
        ]
        apart = _apart_from(candidates, sorted(found, key=lambda lead: lead.first_s))
        return sorted(_across_satellites(_along_time(apart)), key=_rank)


def _lead(
    name: str,
    first_s: float,
    last_s: float,
    step_s: float,
    why: str,
    evidence: Evidence,
    peak_m: float = 0,
    threshold_m: float = 0,
) -> Event:
    return Event(
        name, None, first_s, last_s, step_s, peak_m, threshold_m, "", None,
        evidence=evidence, doubt=why, wide=int(len(name) == 1),
    )  # fmt: skip


def _dropped(blank: _Blank, out_s: float, how: str) -> Event:
    lead = blank.lead
    remark = (
        f"no precise value from {utc(lead.first_s):%Y-%m-%d %H:%M}, and {how} at"
        f" {utc(out_s):%Y-%m-%d %H:%M} UTC"
    )
    last_s = min(blank.until_s, out_s)
    return replace(lead, last_s=last_s, warned_s=out_s, evidence=Evidence(remarks=[remark]))


def _rank(lead: Event) -> tuple[bool, int, float]:
    return not lead.wide, RANKED.index(lead.doubt), -lead.peak_m * (lead.duration_range_s[1])


def _apart_from(candidates: Sequence[Event], leads: Sequence[Event]) -> Iterator[Event]:
    """Those that are neither next to a candidate of their satellite, nor like a wide one."""
    by_day: dict[int, list[Event]] = defaultdict(list)
    for event in candidates:
        for day in range(int(event.first_s // DAY_S) - 1, int(event.last_s // DAY_S) + 2):
            by_day[day].append(event)
    for lead in leads:
        near = by_day.get(int(lead.first_s // DAY_S), [])
        same = [e for e in near if e.satellite == lead.satellite and _meet(lead, e)]
        alike = [e for e in near if e.wide and 0 < lead.peak_m < 2 * e.peak_m and _meet(lead, e)]
        if same or (len(alike) >= LEAST_SATELLITES and not lead.wide):
            remarks = (same or alike)[0].evidence.remarks
            remark = f"beside it, {lead.doubt}" if same else "further satellites may be part of it"
            if remark not in remarks:
                remarks.append(remark)
        else:
            yield lead


def _meet(lead: Event, event: Event) -> bool:
    """Whether no sound sample lies between them."""
    return (
        lead.first_s <= event.last_s + event.blind_after_s + 1.5 * event.step_s
        and lead.last_s >= event.first_s - event.blind_before_s - 1.5 * event.step_s
    )


def _joined(leads: Sequence[Event]) -> Event:
    """One lead from several in order of onset, under the doubt that matters most."""
    first, *rest = leads
    best = min(leads, key=_rank)
    whole = replace(first, doubt=best.doubt, threshold_m=max(lead.threshold_m for lead in leads))
    for lead in rest:
        whole.extend(lead)
    whole.evidence.remarks += dict.fromkeys(
        lead.doubt for lead in leads if lead.doubt != best.doubt
    )
    return whole


def _chains(leads: Iterable[Event], within_s: float) -> Iterator[list[Event]]:
    chain: list[Event] = []
    until_s = 0.0
    for lead in sorted(leads, key=lambda lead: lead.first_s):
        if chain and lead.first_s > until_s + within_s:
            yield chain
            chain = []
        chain.append(lead)
        until_s = max(until_s, lead.last_s)
    if chain:
        yield chain


def _along_time(leads: Iterable[Event]) -> Iterator[Event]:
    by_satellite = defaultdict(list)
    for lead in leads:
        by_satellite[lead.satellite].append(lead)
    for found in by_satellite.values():
        yield from map(_joined, _chains(found, _JOIN_S))


def _across_satellites(leads: Iterable[Event]) -> Iterator[Event]:
    """One doubt on several satellites at once is one lead, on the constellation."""
    by_doubt = defaultdict(list)
    for lead in leads:
        by_doubt[lead.doubt].append(lead)
    for chain in (chain for found in by_doubt.values() for chain in _chains(found, 1800)):
        names = sorted({lead.satellite for lead in chain})
        if len(names) < _MANY:
            yield from chain
            continue
        worst, whole = max(chain, key=lambda lead: lead.peak_m), _joined(chain)
        whole.evidence.remarks = [f"on {', '.join(names)}", *whole.evidence.remarks[:_MANY]]
        yield replace(whole, satellite=names[0][0], wide=1, shown=worst.satellite)

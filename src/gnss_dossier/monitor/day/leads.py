"""Leads: what could be a fault though it is no candidate, and so is put before a person."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from gnss_dossier.monitor.day import doubts
from gnss_dossier.monitor.day.events import Flagging
from gnss_dossier.monitor.day.samples import (
    LEAST_SATELLITES,
    THRESHOLD_SIGMAS,
    Event,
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


@dataclass
class Finder:
    """Gathers the doubts day after day, and follows each satellite up to its warnings."""

    flaggings: list[Flagging] = field(default_factory=list)
    _found: list[Event] = field(default_factory=list)
    # Each time in which a healthy satellite had no precise value, as the lead that it would be.
    _blanks: dict[str, list[Event]] = field(default_factory=lambda: defaultdict(list))
    # For each satellite's last run of samples: its status, its last time and its threshold.
    _last: dict[str, tuple[int, float, float]] = field(default_factory=dict)
    _sound_from_s: dict[str, float] = field(default_factory=dict)
    _open_blank: dict[str, Event] = field(default_factory=dict)
    _open_flagging: dict[str, Flagging] = field(default_factory=dict)
    _aligned_s: float = 0  # The end of the last day whose clocks shared no offset.
    _offset_until_s: float = 0

    def add(self, day: Samples) -> None:
        """Days must come in order. A day whose clocks are in doubt loses its sound samples."""
        self._offset(day)
        self._found += day.doubts
        for column, name in enumerate(day.satellites):
            for status, first, last in day.runs(column):
                first_s, last_s = day.time_s.item(first), day.time_s.item(last)
                if name not in self._last or first_s - self._last[name][1] > 1800:
                    # The files begin, or begin again.
                    self._last[name], self._sound_from_s[name] = (Status.NO_MESSAGE, 0, 0), 0
                    self._open_blank.pop(name, None)
                self._follow_health(name, status, first_s, last_s + day.step_s)
                if status in (Status.NO_CLOCK, Status.NO_ORBIT):
                    self._extend_blank(day.event(column, first, last, doubt=DROPPED))
                elif status not in (Status.STALE, Status.NO_MESSAGE, Status.SUSPECT):
                    self._end_blank(name, status, first_s)
                self._last[name] = status, last_s, day.threshold_m(last, column)

    def _follow_health(self, name: str, status: int, first_s: float, until_s: float) -> None:
        before = self._last[name][0]
        if status != Status.UNHEALTHY:
            self._open_flagging.pop(name, None)
            if status != Status.NOMINAL:
                self._sound_from_s[name] = until_s
        elif before == Status.NOMINAL:
            self._open_flagging[name] = Flagging(name, self._sound_from_s[name], first_s, until_s)
            self.flaggings.append(self._open_flagging[name])
        elif before == status and name in self._open_flagging:
            self._open_flagging[name].until_s = until_s

    def _extend_blank(self, new: Event) -> None:
        blank = self._open_blank.setdefault(new.satellite, new)
        blank.last_s = new.last_s
        if blank is new:
            self._blanks[new.satellite].append(new)
            before, before_s, threshold_m = self._last[new.satellite]
            if before == Status.NOMINAL:
                new.sound_before_s, new.threshold_m, new.onset_seen = before_s, threshold_m, True

    def _end_blank(self, name: str, status: int, at_s: float) -> None:
        blank = self._open_blank.pop(name, None)
        if blank and blank.onset_seen and status in (Status.UNHEALTHY, Status.UNKNOWN_HEALTH):
            at_midnight = (blank.first_s + 30) % DAY_S < 60
            if at_s - blank.first_s <= (_SHORTLY_AT_MIDNIGHT_S if at_midnight else _SHORTLY_S):
                self._found.append(_dropped(blank, at_s, "it is flagged unhealthy"))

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
            column = day.watched.sum(axis=0).argmax()
            lead = day.event(column, 0, -1, doubt=OFFSET, peak_m=abs(day.offset_m))
            lead.threshold_m = THRESHOLD_SIGMAS[day.system] * float(median(day.ura_m.ravel()))
            self._found.append(replace(lead, satellite=day.system, wide=1, shown=lead.satellite))
            day.status[day.watched & (day.status != Status.FAULT)] = Status.DOUBTED

    def leads(
        self, candidates: Sequence[Event], outages: Iterable[tuple[str, float]]
    ) -> list[Event]:
        """Each doubt once, those that matter most first. One at a candidate becomes its remark."""
        found = self._found + [
            _dropped(blank, start_s, "an unscheduled outage begins")
            for name, start_s in outages
            for blank in self._blanks.get(name, ())
            if 0 < start_s - blank.first_s <= DAY_S and start_s <= blank.last_s + 3600
        ]
        apart = _apart_from(candidates, sorted(found, key=lambda lead: lead.first_s))
        along_time = map(_joined, _chains(apart, "satellite", _JOIN_S))
        return sorted(_across_satellites(along_time), key=_rank)


def _dropped(blank: Event, out_s: float, how: str) -> Event:
    remark = (
        f"no precise value from {utc(blank.first_s):%Y-%m-%d %H:%M}, and {how} at"
        f" {utc(out_s):%Y-%m-%d %H:%M} UTC"
    )
    last_s = min(blank.last_s, out_s)
    return replace(blank, last_s=last_s, warned_s=out_s, evidence=Evidence(remarks=[remark]))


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


def _chains(leads: Iterable[Event], key: str, within_s: float) -> Iterator[list[Event]]:
    """Those that share that attribute, and each begin so soon after the ones before them end."""
    alike = defaultdict(list)
    for lead in leads:
        alike[getattr(lead, key)].append(lead)
    for found in alike.values():
        chain: list[Event] = []
        until_s = 0.0
        for lead in sorted(found, key=lambda lead: lead.first_s):
            if chain and lead.first_s > until_s + within_s:
                yield chain
                chain = []
            chain.append(lead)
            until_s = max(until_s, lead.last_s)
        yield chain


def _across_satellites(leads: Iterable[Event]) -> Iterator[Event]:
    """One doubt on several satellites at once is one lead, on the constellation."""
    for chain in _chains(leads, "doubt", 1800):
        names = sorted({lead.satellite for lead in chain})
        if len(names) < _MANY:
            yield from chain
            continue
        worst, whole = max(chain, key=lambda lead: lead.peak_m), _joined(chain)
        whole.evidence.remarks = [f"on {', '.join(names)}", *whole.evidence.remarks[:_MANY]]
        yield replace(whole, satellite=names[0][0], wide=1, shown=worst.satellite)

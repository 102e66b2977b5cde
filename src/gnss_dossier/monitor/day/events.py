"""Join samples into faults and gaps, day after day, holding only what is still open."""

from dataclasses import dataclass, field

import numpy as np

from gnss_dossier.monitor.day.samples import (
    GAP_REASONS,
    THRESHOLD_SIGMAS,
    Evidence,
    Samples,
    Status,
)

# Faulted samples with no sound one between them are one fault, unless they are further apart than
# this. A warning between them shortens that, since the satellite may have been repaired.
JOIN_S, JOIN_WARNED_S = 24 * 3600, 6 * 3600
# Nor does an error that hovers at the threshold make a new fault each time that it crosses it.
HOVERING, JOIN_HOVERING_S = 0.8, 3600
# A fault may fill the unmonitored time on either side of it. Beyond this, its end is "not seen".
_BRACKET_S = JOIN_S
_MOST_MESSAGES, _MOST_PRODUCTS = 12, 8


@dataclass
class Event:
    """A candidate for a fault, or a lead. Times are GPS seconds."""

    satellite: str  # For a lead on many satellites at once, the constellation's letter.
    sound_before_s: float | None  # The last time at which it is known not to have misled.
    first_s: float
    last_s: float
    step_s: float
    peak_m: float
    threshold_m: float
    kind: str
    warned_s: float | None  # When the first unhealthy message after it was sent.
    sound_after_s: float | None = None
    wide: int = 0  # The number of the wide fault that it is part of.
    either: bool = False  # Whether it may be narrow instead, because it merely overlaps the others.
    onset_seen: bool = False  # Whether the sample just before it was compared, and sound.
    crowded: bool = False  # Whether most satellites were faulted when it was first seen.
    evidence: Evidence = field(default_factory=Evidence)
    doubt: str = ""  # Why it is a lead. Empty for a candidate.
    blind_before_s: float = 0  # The length of the gaps that lead up to it,
    blind_after_s: float = 0  # and of those that follow.
    shown: str = ""  # The satellite that stands for a lead on many.

    @property
    def ended_by_s(self) -> float | None:
        """The first sound sample or warning after it, if one came soon enough."""
        ends = [
            t
            for t in (self.sound_after_s, self.warned_s)
            if t and 0 <= t - self.last_s <= _BRACKET_S
        ]
        return min(ends, default=None)

    @property
    def bracketed(self) -> bool:
        """Whether both its start and its end were seen."""
        return self.sound_before_s is not None and self.ended_by_s is not None

    @property
    def duration_range_s(self) -> tuple[float, float]:
        """The least and the most. An end that was not seen is put as far out as the files go."""
        before_s, after_s = (
            min(blind_s + self.step_s, _BRACKET_S)
            for blind_s in (self.blind_before_s, self.blind_after_s)
        )
        begins = self.sound_before_s or self.first_s - before_s
        return self.last_s - self.first_s, (self.ended_by_s or self.last_s + after_s) - begins

    @property
    def scope(self) -> str:
        return "either" if self.either else "wide" if self.wide else "narrow"

    @property
    def shared_name(self) -> str:
        """That of its wide fault, as the log gives it."""
        return f"{self.satellite[0]}-wide-{self.wide}" if self.wide else ""

    def extend(self, later: "Event") -> None:
        """Take in a later stretch of the same fault, with its evidence."""
        self.last_s = max(self.last_s, later.last_s)
        self.warned_s, self.sound_after_s = later.warned_s, None
        self.peak_m, self.blind_after_s = max(self.peak_m, later.peak_m), 0
        evidence, more = self.evidence, later.evidence
        evidence.remarks += [remark for remark in more.remarks if remark not in evidence.remarks]
        fresh = [
            row for row in more.messages if all(row[:4] != old[:4] for old in evidence.messages)
        ]
        evidence.messages = [*evidence.messages, *fresh][:_MOST_MESSAGES]
        for name, (faulted, sound, largest_m) in more.products.items():
            if name in evidence.products or len(evidence.products) < _MOST_PRODUCTS:
                was = evidence.products.get(name, (0, 0, 0.0))
                evidence.products[name] = (
                    was[0] + faulted,
                    was[1] + sound,
                    max(was[2], largest_m, key=abs),
                )


@dataclass(slots=True)
class Gap:
    satellite: str
    reason: str
    from_s: float
    until_s: float


def _touches(gap: Gap, time_s: float) -> bool:
    # Products in other time systems differ by up to 19 s.
    return abs(gap.until_s - time_s) < 20


@dataclass(slots=True)
class Flagging:
    """A satellite that was seen to be sound until it was flagged unhealthy."""

    satellite: str
    sound_from_s: float  # 0 if it was sound or flagged ever since the files began.
    flagged_s: float
    until_s: float


@dataclass
class Joiner:
    events: list[Event] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    # With how long after its last sample it may go on, and what is then to be said of that.
    _open: dict[str, tuple[Event, float, str]] = field(default_factory=dict)
    _sound: dict[str, tuple[float, int]] = field(default_factory=dict)  # With its status.
    _last_gap: dict[str, Gap] = field(default_factory=dict)
    _blind_from_s: dict[str, float] = field(default_factory=dict)  # Of gap after gap.

    def add(self, day: Samples) -> None:
        """Days must come in order."""
        times_s = day.time_s.tolist()
        for column, name in enumerate(day.satellites):
            for status, first, last in day.runs(column):
                first_s, last_s = times_s[first], times_s[last]
                if status == Status.FAULT:
                    self._fault(day, column, first, last)
                elif status in GAP_REASONS:
                    self._gap(Gap(name, GAP_REASONS[Status(status)], first_s, last_s + day.step_s))
                else:
                    if name in self._open:
                        self._interrupt(day, column, slice(first, last + 1))
                    self._sound[name] = last_s, status

    def _interrupt(self, day: Samples, column: int, rows: slice) -> None:
        """An open fault, by samples that are sound or flagged."""
        event, limit_s, _ = self._open.pop(name := day.satellites[column])
        event.sound_after_s = event.sound_after_s or float(day.time_s[rows.start])
        sigmas = np.abs(day.error_m[rows, column]) / day.ura_m[rows, column]
        if day.status[rows.start, column] == Status.UNHEALTHY:
            why = "it was flagged unhealthy for part of the time"
            self._open[name] = event, min(limit_s, JOIN_WARNED_S), why
        elif np.nanmin(sigmas) > HOVERING * THRESHOLD_SIGMAS[day.system]:
            self._open[name] = event, JOIN_HOVERING_S, "it was just within the threshold at times"

    def _fault(self, day: Samples, column: int, first: int, last: int) -> None:
        name, first_s = day.satellites[column], float(day.time_s[first])
        stretch = day.stretches[f"{first},{column}"]
        sound_s, status = self._sound.pop(name, (-np.inf, Status.NO_MESSAGE))
        # Without a sample just before it, the change that began it was not seen.
        gap = self._last_gap.get(name)
        blind_s = first_s - self._blind_from_s[name] if gap and _touches(gap, first_s) else 0
        early = blind_s and gap and gap.reason == GAP_REASONS[Status.DOUBTED]
        follows = (gap.from_s if gap and early else first_s) - sound_s <= 1.5 * stretch.step_s
        new = Event(
            name,
            sound_s if first_s - sound_s <= _BRACKET_S else None,
            first_s,
            float(day.time_s[last]),
            stretch.step_s,
            float(np.nanmax(np.abs(day.error_m[first : last + 1, column]))),
            THRESHOLD_SIGMAS[day.system] * float(day.ura_m[first, column]),
            stretch.kind if follows else "",
            stretch.warned_s,
            onset_seen=follows and status == Status.NOMINAL,
            crowded=stretch.crowded,
            evidence=stretch.evidence,
            blind_before_s=blind_s,
        )
        old, limit_s, why = self._open.get(name, (new, -1, ""))
        if 0 < first_s - old.last_s <= limit_s:
            if why:
                new.evidence.remarks.append(why)
            old.extend(new)
        else:
            self.events.append(old := new)
        self._open[name] = old, JOIN_S, ""

    def _gap(self, new: Gap) -> None:
        old = self._last_gap.get(new.satellite)
        if not (old and _touches(old, new.from_s)):
            self._blind_from_s[new.satellite] = new.from_s
        if new.satellite in self._open:
            event = self._open[new.satellite][0]
            if self._blind_from_s[new.satellite] - event.last_s <= 1.5 * event.step_s:
                event.blind_after_s = new.until_s - self._blind_from_s[new.satellite]
        if old and old.reason == new.reason and _touches(old, new.from_s):
            old.until_s = new.until_s
        else:
            self._last_gap[new.satellite] = new
            self.gaps.append(new)

"""Join samples into faults and gaps, day after day, holding only what is still open."""

from dataclasses import dataclass, field, replace

import numpy as np

from gnss_dossier.monitor.day.samples import (
    BRACKET_S,
    GAP_REASONS,
    THRESHOLD_SIGMAS,
    Event,
    Samples,
    Status,
)

# Faulted samples with no sound one between them are one fault, unless they are further apart than
# this. A warning between them shortens that, since the satellite may have been repaired.
JOIN_S, JOIN_WARNED_S = 24 * 3600, 6 * 3600
# Nor does an error that hovers at the threshold make a new fault each time that it crosses it.
HOVERING, JOIN_HOVERING_S = 0.8, 3600


@dataclass(slots=True)
class Gap:
    satellite: str
    reason: str
    from_s: float
    until_s: float


@dataclass(slots=True)
class Flagging:
    """A satellite that was seen to be sound until it was flagged unhealthy."""

    satellite: str
    sound_from_s: float  # 0 if it was sound or flagged ever since the files began.
    flagged_s: float
    until_s: float


def _touches(gap: Gap, time_s: float) -> bool:
    # Products in other time systems differ by up to 19 s.
    return abs(gap.until_s - time_s) < 20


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
        stretch = day.stretches[f"{first},{column}"]
        name, first_s = stretch.satellite, stretch.first_s
        sound_s, status = self._sound.pop(name, (-np.inf, Status.NO_MESSAGE))
        # Without a sample just before it, the change that began it was not seen.
        gap = self._last_gap.get(name)
        blind_s = first_s - self._blind_from_s[name] if gap and _touches(gap, first_s) else 0
        early = blind_s and gap and gap.reason == GAP_REASONS[Status.DOUBTED]
        follows = (gap.from_s if gap and early else first_s) - sound_s <= 1.5 * stretch.step_s
        new = replace(
            stretch,
            sound_before_s=sound_s if first_s - sound_s <= BRACKET_S else None,
            peak_m=float(np.nanmax(np.abs(day.error_m[first : last + 1, column]))),
            threshold_m=day.threshold_m(first, column),
            kind=stretch.kind if follows else "",
            onset_seen=follows and status == Status.NOMINAL,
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

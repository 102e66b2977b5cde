"""Join samples into faults and gaps, day after day, holding only what is still open."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from gnss_dossier.monitor.compare import Samples, Status

JOIN_S = 3600  # Faulted samples with only a gap this short between them are one fault.
# A sound sample further off than this says nothing about when a fault began or ended.
_BRACKET_S = 6 * 3600
_COMMON_CAUSE_S = 86400
GAP_REASONS = {
    Status.NO_CLOCK: "healthy, but no precise clock",
    Status.NO_ORBIT: "healthy, but no precise orbit",
    Status.NO_MESSAGE: "no valid message",
    Status.SUSPECT: "suspect message",
}


@dataclass
class Event:
    """A fault on one satellite. Times are GPS seconds."""

    satellite: str
    sound_before_s: float | None  # The last time at which it is known not to have been faulted.
    first_s: float
    last_s: float
    step_s: float
    peak_m: float
    threshold_m: float
    kind: str
    warned_s: float | None  # When the first unhealthy message after its onset was sent.
    sound_after_s: float | None = None
    wide: int = 0  # The number of the wide fault that it is part of.

    @property
    def ended_by_s(self) -> float | None:
        ends = [
            t
            for t in (self.sound_after_s, self.warned_s)
            if t and 0 <= t - self.last_s <= _BRACKET_S
        ]
        return min(ends, default=None)

    @property
    def bracketed(self) -> bool:
        return self.sound_before_s is not None and self.ended_by_s is not None

    @property
    def duration_range_s(self) -> tuple[float, float]:
        """The least and the most. An end that was not seen is put one sample further out."""
        begins = self.sound_before_s or self.first_s - self.step_s
        return self.last_s - self.first_s, (self.ended_by_s or self.last_s + self.step_s) - begins


@dataclass
class Gap:
    satellite: str
    reason: str
    from_s: float
    until_s: float


@dataclass
class Joiner:
    events: list[Event] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    _open: dict[str, Event] = field(default_factory=dict)
    _sound_s: dict[str, float] = field(default_factory=dict)
    _last_gap: dict[str, Gap] = field(default_factory=dict)

    def add(self, day: Samples, threshold_sigmas: float) -> None:
        """Days must come in order."""
        for column, name in enumerate(day.satellites):
            for status, first, last in runs(day.status[:, column]):
                first_s, last_s = float(day.time_s[first]), float(day.time_s[last])
                if status == Status.FAULT:
                    errors = np.abs(day.errors_m[first : last + 1, column, 4])
                    kind, warned_s = day.onsets[f"{first},{column}"]
                    sound_s = self._sound_s.pop(name, -np.inf)
                    self._fault(
                        Event(
                            name,
                            sound_s if first_s - sound_s <= _BRACKET_S else None,
                            first_s,
                            last_s,
                            day.step_s,
                            float(errors.max()),
                            threshold_sigmas * float(day.ura_m[first, column]),
                            kind,
                            warned_s,
                        )
                    )
                elif status in GAP_REASONS:
                    self._gap(Gap(name, GAP_REASONS[Status(status)], first_s, last_s + day.step_s))
                else:
                    if ended := self._open.pop(name, None):
                        ended.sound_after_s = first_s
                    self._sound_s[name] = last_s

    def _fault(self, new: Event) -> None:
        old = self._open.get(new.satellite)
        if old and new.first_s - old.last_s <= JOIN_S + new.step_s:
            old.last_s, old.peak_m, old.warned_s = (
                new.last_s,
                max(old.peak_m, new.peak_m),
                new.warned_s,
            )
            return
        # Without a sound sample just before it, the change that began it was not seen.
        if new.sound_before_s is None or new.first_s - new.sound_before_s > 1.5 * new.step_s:
            new.kind = ""
        self._open[new.satellite] = new
        self.events.append(new)

    def _gap(self, new: Gap) -> None:
        old = self._last_gap.get(new.satellite)
        if old and old.reason == new.reason and abs(old.until_s - new.from_s) < 60:
            old.until_s = new.until_s
        else:
            self._last_gap[new.satellite] = new
            self.gaps.append(new)

    def finished(self) -> list[Event]:
        """The events in order. Those that overlap on different satellites are numbered as wide."""
        events = sorted(self.events, key=lambda event: (event.first_s, event.satellite))
        groups: list[list[Event]] = []
        until_s = -np.inf
        for event in events:
            if event.first_s > until_s or event.first_s - groups[-1][0].first_s > _COMMON_CAUSE_S:
                groups.append([])
                until_s = event.last_s
            groups[-1].append(event)
            until_s = max(until_s, event.last_s)
        wide = [group for group in groups if len({event.satellite for event in group}) > 1]
        for number, group in enumerate(wide, 1):
            for event in group:
                event.wide = number
        return events


def runs(values: np.ndarray) -> Iterator[tuple[int, int, int]]:
    """The value, first index and last index of each stretch of equal values."""
    starts = np.flatnonzero(np.diff(values, prepend=-1)).tolist()
    for first, following in zip(starts, [*starts[1:], values.size], strict=True):
        yield int(values[first]), first, following - 1

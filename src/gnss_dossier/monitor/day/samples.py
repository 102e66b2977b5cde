"""What the comparison of one constellation on one day gives."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray

CONSTELLATIONS = {"G": "gps", "E": "galileo", "C": "beidou", "R": "glonass"}
# BeiDou's is assumed. GLONASS has no URA in most files, so its threshold is stated in metres.
THRESHOLD_SIGMAS = {"G": 4.42, "E": 4.17, "C": 4.42, "R": 4.42}
GLONASS_THRESHOLD_M = 50.0
LEAST_SATELLITES = 5  # For what they share to be told from their own errors.
# A fault may fill the unmonitored time on either side of it. Beyond this, its end is "not seen".
BRACKET_S = 24 * 3600
_MOST_MESSAGES, _MOST_PRODUCTS = 12, 8


class Status(IntEnum):
    """Up to FAULT, in the order in which one hides another on a chart."""

    NOMINAL = 0
    UNHEALTHY = 1
    NO_MESSAGE = 2
    NO_ORBIT = 3  # Healthy, but without a precise orbit.
    NO_CLOCK = 4  # Healthy, with a precise orbit but no precise clock.
    SUSPECT = 5
    FAULT = 6
    # These are charted as one of the above.
    BETWEEN = 7  # Watched, between two samples of a coarser product.
    STALE = 8
    UNKNOWN_HEALTH = 9
    COPIED_CLOCK = 10
    DISPUTED = 11
    DOUBTED = 12


CHARTED = np.array(
    [
        *range(Status.BETWEEN),
        Status.NOMINAL,
        *[Status.NO_MESSAGE] * 2,
        Status.NO_CLOCK,
        *[Status.SUSPECT] * 2,
    ]
)
# Those that matter most come first.
GAP_REASONS = {
    Status.DISPUTED: "beyond the threshold in a product that is contradicted",
    Status.DOUBTED: "a message that may have been in use is beyond the threshold",
    Status.NO_CLOCK: "healthy, but no precise clock",
    Status.NO_ORBIT: "healthy, but no precise orbit",
    Status.COPIED_CLOCK: "the precise clock is a copy of the broadcast one",
    Status.UNKNOWN_HEALTH: "the time at which the health flag changed is unknown",
    Status.SUSPECT: "suspect message",
    Status.NO_MESSAGE: "no valid message",
    Status.STALE: "nothing shows that the last message was still being sent",
}


@dataclass
class Evidence:
    """What the files say of a fault."""

    messages: list[list[str]] = field(default_factory=list)  # Each under MESSAGE_HEADINGS.
    # By product: its samples beyond the threshold and within it, and its largest error.
    products: dict[str, tuple[int, int, float]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def product_rows(self) -> list[list[str]]:
        """Under PRODUCT_HEADINGS."""
        return [
            [
                name,
                f"{faulted:,}",
                f"{sound:,}",
                f"{largest_m:,.1f}" if faulted + sound else "no value",
            ]
            for name, (faulted, sound, largest_m) in self.products.items()
        ]


MESSAGE_HEADINGS = ("Message for (GPS time)", "First logged (UTC)", "Health", "File", "Its part")
PRODUCT_HEADINGS = ("Product", "Samples beyond the threshold", "Within it", "Largest error (m)")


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
            if t and 0 <= t - self.last_s <= BRACKET_S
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
            min(blind_s + self.step_s, BRACKET_S)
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


class Level(NamedTuple):
    """Of the clock error that a constellation's satellites share in one product, at one time."""

    system: str
    shared_m: float
    sound_m: float  # The part of it that was taken as the offset of the time scales.


@dataclass
class Samples:
    """By epoch and satellite."""

    system: str
    satellites: list[str]
    time_s: FloatArray
    step_s: float
    status: NDArray[np.int8]
    error_m: FloatArray  # At the worst user location. NaN where it was not measured.
    ura_m: FloatArray
    medians_m: dict[str, float]  # Of the size of each part of the error.
    # Faulted samples of one satellite, one after another. By "first epoch,column".
    stretches: dict[str, Event] = field(default_factory=dict)
    # Each record that was set aside: its satellite, reference time and reason; its file and line.
    suspects: list[tuple[str, float, str, str]] = field(default_factory=list)
    notes: list[tuple[str, str]] = field(default_factory=list)  # Each with the file that it is on.
    doubts: list[Event] = field(default_factory=list)  # Leads, not yet joined.
    # Each product's first and last.
    levels: list[tuple[Level, Level]] = field(default_factory=list)
    # All day, in every product, and shared by no other constellation.
    offset_m: float | None = None

    @property
    def watched(self) -> NDArray[np.bool_]:
        """Which samples count as monitored time."""
        return np.isin(self.status, [Status.NOMINAL, Status.FAULT, Status.BETWEEN])

    def threshold_m(self, epoch: int, column: int) -> float:
        return THRESHOLD_SIGMAS[self.system] * float(self.ura_m[epoch, column])

    def event(self, column: int, first: int, last: int, **known: Any) -> Event:
        """For those samples of one satellite, with what else is known of them."""
        first_s, last_s = self.time_s[[first, last]].tolist()
        bare = Event(self.satellites[column], None, first_s, last_s, self.step_s, 0, 0, "", None)
        return replace(bare, **known)

    def runs(self, column: int) -> Iterator[tuple[int, int, int]]:
        """As `runs`, for one satellite. The time between a coarser product's samples ends none."""
        sampled = np.flatnonzero(self.status[:, column] != Status.BETWEEN)
        for status, first, last in runs(self.status[sampled, column]):
            yield status, int(sampled[first]), int(sampled[last])


def runs(values: np.ndarray) -> Iterator[tuple[int, int, int]]:
    """The value, first index and last index of each stretch of equal values."""
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))[: values.size].tolist()
    for first, following in zip(starts, [*starts[1:], values.size], strict=False):
        yield int(values[first]), first, following - 1


def median(values: FloatArray, axis: int = 0, least: int = 1) -> FloatArray:
    """Of those that are not NaN, where there are at least so many. NumPy's is slow, and warns."""
    ordered = np.moveaxis(values, axis, -1).copy()
    count = (~np.isnan(ordered)).sum(axis=-1, keepdims=True)
    if not ordered.shape[-1]:
        return np.full(count.shape[:-1], np.nan)
    places = np.concatenate([(count - 1) // 2, count // 2], -1)
    if len(wanted := set(places.ravel().tolist())) <= 4 and wanted:  # Quicker than sorting all.
        ordered.partition(list(wanted))
    else:
        ordered.sort()
    middle = np.take_along_axis(ordered, places, -1)
    return np.where(count[..., 0] >= least, middle.mean(axis=-1), np.nan)

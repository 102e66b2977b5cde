"""What the comparison of one constellation on one day gives."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.events import Event

CONSTELLATIONS = {"G": "gps", "E": "galileo", "C": "beidou", "R": "glonass"}
# BeiDou's is assumed. GLONASS has no URA in most files, so its threshold is stated in metres.
THRESHOLD_SIGMAS = {"G": 4.42, "E": 4.17, "C": 4.42, "R": 4.42}
GLONASS_THRESHOLD_M = 50.0
LEAST_SATELLITES = 5  # For what they share to be told from their own errors.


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

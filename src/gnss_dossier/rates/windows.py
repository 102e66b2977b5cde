"""The narrow-fault rate in sliding windows: Walter et al. (2019), section VIII."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier.rates.estimator import mean_rate
from gnss_dossier.rates.history import Exposure, History, Onsets

HOURS_PER_MONTH = HOURS_PER_YEAR / 12
PAPER_MONTHS = (6, 12, 24, 36, 48)
MOMENT_HOURS = 1e-6


class Spell(NamedTuple):
    """One window. Its ends are in hours from the start of the period."""

    start_hours: float
    end_hours: float
    exposure_hours: float
    faults: int
    faulted_hours: float

    def probability(self, mttn_hours: float) -> float:
        """Its own: by its count or by its time faulted, whichever gives more."""
        hours = max(self.faults * mttn_hours, self.faulted_hours) + 0.5 * mttn_hours
        return min(hours / self.exposure_hours, 1.0)


@dataclass(frozen=True)
class Windows:
    """Windows of one length. Their starts are in hours from the start of the period."""

    months: float
    starts_hours: FloatArray
    exposure_hours: FloatArray
    faults: FloatArray
    untimed: FloatArray  # Those of the faults whose duration is not known.
    timed_hours: FloatArray  # The others' durations, each whole in every window that it touches.

    @cached_property
    def rates_per_hour(self) -> FloatArray:
        return mean_rate(self.faults, self.exposure_hours)

    @property
    def worst_rate_per_hour(self) -> float:
        return float(self.rates_per_hour.max())

    @property
    def worst_faults(self) -> int:
        return int(self.faults[self.rates_per_hour.argmax()])

    @property
    def worst_start_hours(self) -> float:
        return float(self.starts_hours[self.rates_per_hour.argmax()])

    def padded_rate_per_hour(self, padding: int) -> float:
        """The worst rate, had every window held so many more faults."""
        return float(((self.faults + padding + 0.5) / self.exposure_hours).max())

    def faulted_hours(self, mttn_hours: float) -> FloatArray:
        """A fault whose duration is not known lasts `mttn_hours`."""
        return self.timed_hours + self.untimed * mttn_hours

    def faulted_shares(self, mttn_hours: float, padding: int) -> FloatArray:
        """The share of time faulted. The padding and the prior's half fault last `mttn_hours`."""
        return (self.faulted_hours(mttn_hours) + (padding + 0.5) * mttn_hours) / self.exposure_hours

    def weighed_faults(self, mttn_hours: float) -> FloatArray:
        """The count, or the time faulted in faults of `mttn_hours`, whichever is more."""
        return np.maximum(self.faults, self.faulted_hours(mttn_hours) / mttn_hours)

    def spare_faults(self, probability: float, mttn_hours: float) -> int:
        """How many more faults of `mttn_hours` any window could hold within that probability."""
        allowed = probability / mttn_hours * self.exposure_hours * (1 + 1e-12) - 0.5
        return int(np.floor(allowed - self.weighed_faults(mttn_hours)).min())

    def worst(self, values: FloatArray, exposure: Exposure, mttn_hours: float) -> Spell:
        """The window with the highest of those values."""
        worst = values.argmax()
        start = float(self.starts_hours[worst])
        watched = float(exposure.watched(start)) + self.months * HOURS_PER_MONTH
        # A moment short of its end, or a gap that follows would be taken in.
        end = exposure.when_watched(min(watched, exposure.watched_hours) - MOMENT_HOURS)
        return Spell(
            start,
            float(end) + MOMENT_HOURS,
            float(self.exposure_hours[worst]),
            int(self.faults[worst]),
            float(self.faulted_hours(mttn_hours)[worst]),
        )


def advised_months(history: History) -> float:
    """The one-third rule: whole years, or else six months, or else the third itself."""
    hours = history.exposure.watched_hours
    third = (hours + 24) / 3 / HOURS_PER_MONTH  # Three calendar years may lack a leap day.
    return (
        12.0 * (third // 12) if third >= 12 else 6.0 if third >= 6 else hours / 3 / HOURS_PER_MONTH
    )


def window_lengths(history: History) -> list[float]:
    """The paper's lengths that fit into the history, and the advised one."""
    longest = (history.exposure.watched_hours + 24) / HOURS_PER_MONTH
    return sorted({advised_months(history), *(float(m) for m in PAPER_MONTHS if m <= longest)})


def _overlapping(
    earliest: FloatArray, latest: FloatArray, weights: FloatArray, ends: FloatArray
) -> FloatArray:
    """Each row of weights, summed over the stretches that meet a window from ends[0] to ends[1]."""

    def before(times: FloatArray, limits: FloatArray, inclusive: bool) -> FloatArray:
        order, running = times.argsort(), np.zeros((len(weights), times.size + 1))
        weights[:, order].cumsum(axis=1, out=running[:, 1:])
        return running[:, times[order].searchsorted(limits, "right" if inclusive else "left")]

    return before(earliest, ends[1], True) - before(latest, ends[0], False)


def _contents(onsets: Onsets, ends: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each window's `faults`, `untimed` and `timed_hours`."""
    earliest, latest, timed = onsets.earliest, onsets.latest, np.isfinite(onsets.lasted_hours)
    lasted = np.where(timed, onsets.lasted_hours, 0)
    counts = np.array([onsets.counts, onsets.counts * ~timed])
    faults, untimed = _overlapping(earliest, latest, counts, ends) + onsets.undated
    return faults, untimed, _overlapping(earliest, latest + lasted, lasted[None], ends)[0]


def free_windows(history: History, months: float, starts_hours: ArrayLike | None = None) -> Windows:
    return windows_over(history.exposure, history.narrow_onsets, months, starts_hours)


def windows_over(
    exposure: Exposure, onsets: Onsets, months: float, starts_hours: ArrayLike | None = None
) -> Windows:
    """Windows that may start at any instant; by default, every one that could be the worst.

    They slide over the time that was watched, so a gap in the exposure is not a quiet spell.
    A fault whose time is not known exactly counts in each window that it may have fallen in.
    """
    earliest, latest = exposure.watched(onsets.earliest), exposure.watched(onsets.latest)
    onsets = Onsets(earliest, latest, onsets.counts, onsets.lasted_hours, onsets.undated)
    length = min(months * HOURS_PER_MONTH, exposure.watched_hours)
    edges = exposure.watched(exposure.edges)
    if starts_hours is None:
        # The count steps and the exposure bends only where an end of the window meets one of these.
        ended = (latest + onsets.lasted_hours)[np.isfinite(onsets.lasted_hours)]
        starts = np.concatenate([latest, ended, earliest - length, edges, edges - length])
    else:
        starts = exposure.watched(starts_hours)
    starts = np.unique(np.clip(starts, 0, exposure.watched_hours - length))
    ends = starts + length
    accumulated = exposure.accumulated
    hours = np.interp(ends, edges, accumulated) - np.interp(starts, edges, accumulated)
    contents = _contents(onsets, np.array([starts, ends + MOMENT_HOURS / 10]))
    return Windows(months, np.interp(starts, edges, exposure.edges), hours, *contents)


def stepped_windows(history: History, months: float) -> Windows | None:
    """The paper's windows, which start each January and July; None if there is no such window.

    Yearly counts allow only whole calendar years.
    """
    period, step = history.period, 12 if history.by_year else 6
    undated = history.faults is None and not history.by_year and history.counts.narrow
    if months % step or undated:
        return None
    firsts = [
        period.hours_to(datetime(year, month, 1))
        for year in range(period.start.year, period.end.year + 2)
        for month in range(1, 13, step)
    ]
    edges = np.array([hours for hours in firsts if 0 <= hours <= period.hours])
    steps = int(months // step)
    starts, ends = edges[:-steps], edges[steps:]
    hours = history.exposure.until(ends) - history.exposure.until(starts)
    # The paper takes every month as a twelfth of a mean year.
    hours *= months * HOURS_PER_MONTH / (ends - starts)
    seen = hours > 0
    contents = _contents(history.narrow_onsets, np.array([starts, ends - MOMENT_HOURS])[:, seen])
    return Windows(months, starts[seen], hours[seen], *contents) if seen.any() else None


def sampled_windows(history: History, months: float) -> Windows:
    """Sliding windows at even steps, and the worst one, so that a curve keeps its peak."""
    evenly = np.linspace(0, history.period.hours, 500)
    worst = free_windows(history, months).worst_start_hours
    return free_windows(history, months, np.append(evenly, worst))

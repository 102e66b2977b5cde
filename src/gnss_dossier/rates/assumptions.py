"""Tests of whether narrow faults are independent, at a steady or falling rate.

Each test conditions on the number of faults and simulates its own null distribution, so it is
valid for a handful of events. None rests on a large-sample approximation.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from gnss_dossier.domain import FloatArray
from gnss_dossier.rates.history import History

DRAWS = 9999
BINS = 12
# With fewer faults, a test that finds nothing has had almost no chance to.
ENOUGH_FAULTS = 10
_MOST_SATELLITES = 500

REJECTED, PASSED, TOO_FEW, NO_DATA = (
    "rejected",
    "not rejected",
    "too few to tell",
    "cannot be tested",
)


@dataclass(frozen=True)
class Outcome:
    test: str  # trend, overdispersion, repeats or wide trend.
    faults: int
    p_value: float | None  # None where the history lacks the detail that the test needs.

    def verdict(self, significance: float) -> str:
        if self.p_value is None:
            return NO_DATA
        if self.p_value <= significance:
            return REJECTED
        return PASSED if self.faults >= ENOUGH_FAULTS else TOO_FEW


def p_value(
    statistic: Callable[[FloatArray, FloatArray], FloatArray],
    counts: FloatArray,
    shares: FloatArray,
) -> float:
    """How often faults that fall at random, in these shares, give so large a statistic."""
    # RandomState's stream is frozen, so a dossier verifies under any version of NumPy.
    draws = np.random.RandomState(0).multinomial(int(counts.sum()), shares, DRAWS)
    values = statistic(np.vstack([counts, draws]), shares)
    # The history counts as one draw, which keeps the simulated p-value valid.
    return float(np.mean(values >= values[0] - 1e-9 * abs(values[0]) - 1e-9))


def lateness(counts: FloatArray, shares: FloatArray) -> FloatArray:
    """Large if the faults come late in the exposure."""
    return counts @ (np.cumsum(shares) - shares / 2)


def falling_fit(counts: FloatArray, shares: FloatArray) -> FloatArray:
    """The expected counts under the likeliest rate that never rises (isotonic regression)."""
    rate = np.full(counts.shape, np.inf)
    for first in range(shares.size):
        means = np.cumsum(counts[..., first:], axis=-1) / np.cumsum(shares[first:])
        highest_from_here = np.maximum.accumulate(means[..., ::-1], axis=-1)[..., ::-1]
        rate[..., first:] = np.minimum(rate[..., first:], highest_from_here)
    return rate * shares


def scatter(counts: FloatArray, shares: FloatArray) -> FloatArray:
    """Deviance from `falling_fit`. A falling rate gives less than the steady one simulated."""
    return 2 * special.rel_entr(counts, falling_fit(counts, shares)).sum(axis=-1)


def pairs(counts: FloatArray, _shares: FloatArray) -> FloatArray:
    """Pairs of faults that share a satellite."""
    return (counts * (counts - 1) / 2).sum(axis=-1)


def _binned(history: History) -> tuple[FloatArray, FloatArray]:
    """Narrow faults and shares of the exposure: by year if so given, else in equal shares."""
    onsets, total = history.narrow_onsets, history.exposure_hours
    if history.by_year:
        hours = np.diff(history.exposure.until(history.period.year_edges_hours))
        return onsets.counts[hours > 0], hours[hours > 0] / total
    return _in_equal_bins(history.exposure.until((onsets.earliest + onsets.latest) / 2) / total)


def _in_equal_bins(position: FloatArray) -> tuple[FloatArray, FloatArray]:
    counts = np.bincount(np.minimum(position * BINS, BINS - 1).astype(int), minlength=BINS)
    return counts.astype(float), np.full(BINS, 1 / BINS)


def faults_by_satellite(history: History) -> Counter[str]:
    names = (fault.records[0].satellite for fault in history.faults or () if not fault.wide)
    return Counter(filter(None, names))


def check_assumptions(history: History) -> list[Outcome]:
    """Three tests of the narrow faults, and one of the wide ones if a log has two or more."""
    outcomes = _narrow_outcomes(history)
    hours = [history.period.hours_to(fault.onset) for fault in history.faults or () if fault.wide]
    if len(hours) > 1:
        counts = _in_equal_bins(history.exposure.watched(hours) / history.exposure.watched_hours)
        outcomes.append(Outcome("wide trend", len(hours), p_value(lateness, *counts)))
    return outcomes


def _narrow_outcomes(history: History) -> list[Outcome]:
    narrow = history.counts.narrow
    counts, shares = _binned(history)
    in_time = narrow == 0 or (history.is_dated and shares.size > 1)
    outcomes = [
        Outcome(name, narrow, p_value(statistic, counts, shares) if in_time else None)
        for name, statistic in [("trend", lateness), ("overdispersion", scatter)]
    ]
    named = sorted(faults_by_satellite(history).values())
    fleet = max(round(history.satellites), len(named), 1)
    if (narrow and not named) or len(named) > _MOST_SATELLITES:
        return [*outcomes, Outcome("repeats", 0, None)]
    fleet = min(fleet, _MOST_SATELLITES)
    counts = np.array(named + [0] * (fleet - len(named)), dtype=float)
    return [
        *outcomes,
        Outcome("repeats", sum(named), p_value(pairs, counts, np.full(fleet, 1 / fleet))),
    ]

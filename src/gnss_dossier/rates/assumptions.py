"""Tests of whether faults of one scope are independent, at a steady or falling rate.

Each p-value is a closed-form upper bound, so it moves smoothly as a history grows and a reviewer
can redo it by hand. Time is counted in exposure, and is never divided into bins.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gnss_dossier._support.domain import FloatArray

# With fewer faults, a test that finds nothing has had little chance to.
ENOUGH_FAULTS = 10
# Two close faults, or two late ones, are no pattern.
LEAST_RUN = 3

TREND, BURST, REPEATS = "trend", "overdispersion", "repeats"
REJECTED, PASSED = "rejected", "not rejected"
TOO_FEW, NO_DATA = "too few to tell", "cannot be tested"
# 0, 1, 2, 3, 4, 5, 7, 10, 14, 20, ...: to try every size would find little more, and cost power.
_SIZES = np.unique(np.append(range(5), np.rint(5 * 2 ** (np.arange(80) / 2)))).astype(np.int64)


@dataclass(frozen=True)
class Outcome:
    test: str
    faults: int
    p_value: float | None  # None where the history lacks the detail that the test needs.
    level: float

    @property
    def verdict(self) -> str:
        if self.p_value is None:
            return NO_DATA
        if self.p_value <= self.level:
            return REJECTED
        return PASSED if self.faults >= ENOUGH_FAULTS else TOO_FEW


class Positions(NamedTuple):
    """The share of the exposure before each fault, at least and at most. Both rise."""

    earliest: FloatArray
    latest: FloatArray


class Run(NamedTuple):
    """Consecutive faults, and the probability of so many so close together."""

    first: int
    faults: int
    probability: float


def sizes(least: float, most: float) -> NDArray[np.int64]:
    """The tested sizes from `least` to `most`, both included."""
    return _SIZES[np.searchsorted(_SIZES, least) : np.searchsorted(_SIZES, most, "right")]


def _least_of(probabilities: FloatArray, tries: int) -> float:
    """Bonferroni's bound on the chance that any of so many tries looks this bad."""
    return min(tries * float(probabilities.min()), 1.0) if probabilities.size else 1.0


def rise_p_value(at: Positions) -> float:
    """Whether the faults come late: on average (Laplace's test), or from some fault onward."""
    n = at.earliest.size
    if n < LEAST_RUN:
        return 1.0
    # A sum of uniform positions has lighter tails than this Gaussian.
    gradual = special.ndtr(-(np.mean(at.earliest + at.latest) / 2 - 0.5) * np.sqrt(12 * n))
    late = np.union1d(sizes(LEAST_RUN, n / 2), n - sizes(0, min(n / 2, n - LEAST_RUN)))
    sudden = _least_of(special.bdtrc(late - 1, n, 1 - at.earliest[n - late]), late.size)
    return min(2 * min(float(gradual), sudden), 1.0)


def _shortest_runs(at: Positions) -> tuple[NDArray[np.int64], NDArray[np.int64], FloatArray]:
    """For each size: that size, the first fault of its shortest run, and the run's span."""
    n = at.earliest.size
    lengths = sizes(LEAST_RUN, n)
    firsts = np.array(
        [np.argmin(at.latest[k - 1 :] - at.earliest[: n - k + 1]) for k in lengths], dtype=np.int64
    )
    return lengths, firsts, np.maximum(at.latest[firsts + lengths - 1] - at.earliest[firsts], 0)


def burst_p_value(at: Positions, expected_faults: float) -> float:
    """Whether a Poisson process that expects so many faults in all would hold so short a run."""
    lengths, _, spans = _shortest_runs(at)
    mean = expected_faults * spans
    # A sliding span holds k faults from the start, or a fault arrives while it holds k - 1.
    one_short = np.exp(special.xlogy(lengths - 1, mean) - mean - special.gammaln(lengths))
    anywhere = special.gammainc(lengths, mean) + expected_faults * (1 - spans) * one_short
    return _least_of(anywhere, sizes(LEAST_RUN, max(expected_faults, at.earliest.size)).size)


def closest_run(at: Positions, expected_faults: float) -> Run | None:
    """The run that is least likely in that Poisson process."""
    lengths, firsts, spans = _shortest_runs(at)
    if not lengths.size:
        return None
    probabilities = special.gammainc(lengths - 1, expected_faults * spans)
    worst = probabilities.argmin()
    return Run(int(firsts[worst]), int(lengths[worst]), float(probabilities[worst]))


def bunching_p_value(at: Positions) -> float:
    """Whether so many faults, spread at random, would hold so short a run.

    Unlike the test for a burst it takes no rate, so it asks only about independence.
    """
    lengths, _, spans = _shortest_runs(at)
    runs = at.earliest.size - lengths + 1  # The span of each has a Beta distribution.
    return _least_of(runs * special.betainc(lengths - 1, runs + 1, spans), lengths.size)


def repeats_p_value(faults_by_satellite: Sequence[int], satellites: float) -> float:
    """Whether a few of the satellites, taken as equally exposed, hold too many of the faults."""
    counts = np.sort(faults_by_satellite)[::-1]
    n, fleet = int(counts.sum()), max(round(satellites), counts.size)
    few = sizes(1, min(n, fleet) / 2)
    tries, few = few.size, few[few <= counts.size]
    if not few.size:
        return 1.0
    # Through logarithms, since a large fleet has more subsets than a float can count.
    subsets = -np.log(fleet + 1) - special.betaln(fleet - few + 1, few + 1)
    held = special.bdtrc(np.cumsum(counts)[few - 1] - 1, n, few / fleet)
    return _least_of(np.exp(np.minimum(subsets + np.log(np.maximum(held, 1e-300)), 0)), tries)

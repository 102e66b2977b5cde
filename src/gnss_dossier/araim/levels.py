"""Thresholds and protection levels of one sky, in plain NumPy. The kernel is tested against it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.modes import Flags, Modes, fault_modes
from gnss_dossier.araim.operations import Operation
from gnss_dossier.araim.subsets import Sky, pieces

_TOLERANCE = 1e-10  # Relative.


class Levels(NamedTuple):
    vpl_m: float
    hpl_m: float
    emt_m: float  # The effective monitor threshold.
    sigma_acc_m: float  # The vertical accuracy.


UNPROTECTED = Levels(math.inf, math.inf, math.inf, math.inf)


@dataclass(frozen=True)
class Monitor:
    """One solution and its tests. Row 0 is fault-free; the columns are east, north and up."""

    deleted: Flags
    prior: FloatArray  # Row 0 has 2, for its two tails.
    sigma_m: FloatArray
    bias_m: FloatArray
    threshold_m: FloatArray
    budget: FloatArray
    emt_m: float
    sigma_acc_m: float

    def risks(self, level_m: float | FloatArray) -> FloatArray:
        """Each mode's bound on an error beyond the level that passes the tests."""
        margin = (level_m - self.threshold_m - self.bias_m) / self.sigma_m
        return self.prior[:, None] * np.where(margin > 0, special.ndtr(-margin), 1)

    @cached_property
    def level_m(self) -> FloatArray:
        """The least that keeps each axis within its budget. The risk has jumps, so it bisects."""
        if (self.budget <= 0).any():
            return np.full(3, np.inf)
        # Mode 0 alone is over the budget at `low`. At `high` every mode is within an equal share.
        quantile = -special.ndtri(self.budget / (1 + self.prior.sum()))
        low = self.bias_m[0]
        high = (self.threshold_m + self.bias_m + quantile * self.sigma_m).max(axis=0)
        while (high - low > _TOLERANCE * high).any():
            middle = (low + high) / 2
            enough = self.risks(middle).sum(axis=0) <= self.budget
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return high

    @property
    def levels(self) -> Levels:
        east, north, up = self.level_m
        return Levels(float(up), math.hypot(east, north), self.emt_m, self.sigma_acc_m)


def _monitor(
    sky: Sky, modes: Modes, operation: Operation, excluded: Flags, candidates: int
) -> Monitor:
    deleted = modes.deleted | excluded
    kept = sky.observable(deleted) if excluded.any() else np.ones(len(deleted), bool)
    deleted, reference = np.vstack([excluded, deleted[kept]]), sky.solutions(excluded)
    sigma, bias, separation = np.hstack(
        [
            [sky.sigma_m(subsets), sky.bias_m(subsets), sky.accuracy_m(subsets - reference)]
            for subsets in map(sky.solutions, pieces(deleted))
        ]
    )
    threshold = operation.multipliers(len(modes.prior)) * separation
    return Monitor(
        deleted,
        np.append(2, modes.prior[kept]),
        sigma,
        bias,
        threshold,
        operation.budgets(modes.spare_risk(operation, candidates, ~kept)),
        float(threshold[1:, 2][modes.in_emt[kept]].max(initial=0)),
        float(sky.accuracy_m(reference)[2]),
    )


@dataclass(frozen=True)
class Receiver:
    """The monitor of all satellites and, with exclusion, one for each satellite left out."""

    modes: Modes
    monitors: list[Monitor]

    @property
    def levels(self) -> Levels:
        """A prediction cannot know which satellite will be excluded, so it takes the worst."""
        return Levels(*map(max, zip(*(monitor.levels for monitor in self.monitors), strict=True)))


def receiver(
    sky: Sky, operation: Operation, exclusion: bool = False, most_sets: int = 200_000
) -> Receiver | None:
    """None if the sky gives no position, or would give none after an exclusion."""
    count = len(sky.line_of_sight)
    excluded = np.eye(count * exclusion + 1, count, -1, dtype=bool)
    if count < 4 or not sky.observable(excluded).all():
        return None
    modes = fault_modes(sky.events, operation, exclusion, sky.observable, most_sets)
    monitors = [
        _monitor(sky, modes, operation, candidate, count * exclusion) for candidate in excluded
    ]
    return Receiver(modes, monitors)


class Sample(NamedTuple):
    """A sky to learn from."""

    sky: Sky
    names: list[tuple[str, int]]  # Each satellite's constellation and number.
    receiver: Receiver

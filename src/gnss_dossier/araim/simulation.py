"""A receiver fed with drawn errors, to check what the protection levels claim."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.levels import Receiver
from gnss_dossier.araim.modes import Flags
from gnss_dossier.araim.operations import Operation
from gnss_dossier.araim.subsets import Sky

# Made up, so that a few thousand draws can measure the risk.
RELAXED = Operation(
    "Relaxed",
    vertical_risk=5e-3,
    horizontal_risk=5e-3,
    vertical_false_alert=1e-2,
    horizontal_false_alert=1e-2,
    most_unmonitored=4e-3,
).snapshot()
_FAULT_FREE_FACTOR = 10  # That mode has nearly all the prior, so it needs more draws.


class Fixes(NamedTuple):
    """A row for each draw, and a column for east, north and up."""

    error_m: FloatArray
    level_m: FloatArray  # Of the solution that was used.
    served: Flags  # Whether any solution passed its tests.

    def misleading(self, axis: int) -> Flags:
        """Which fixes were served with an error beyond the protection level."""
        return self.served & (np.abs(self.error_m[:, axis]) > self.level_m[:, axis])


@dataclass(frozen=True)
class Simulation:
    sky: Sky
    receiver: Receiver

    @cached_property
    def _solutions(self) -> list[FloatArray]:
        return [self.sky.solutions(monitor.deleted) for monitor in self.receiver.monitors]

    @cached_property
    def _tests(self) -> list[FloatArray]:
        """For each monitor, from range errors to its separations over their thresholds."""
        found = []
        for subsets, monitor in zip(self._solutions, self.receiver.monitors, strict=True):
            real = monitor.threshold_m > 1e-9  # A subset can be the solution itself.
            found.append((subsets - subsets[0])[real] / monitor.threshold_m[real][:, None])
        return found

    def fixes(self, range_errors_m: FloatArray) -> Fixes:
        """After an alarm, the receiver takes the candidate that passes with most to spare."""
        worst = np.array([np.abs(t @ range_errors_m.T).max(axis=0, initial=0) for t in self._tests])
        used = np.where(worst[0] <= 1, 0, worst.argmin(axis=0))
        solution = np.array([subsets[0] for subsets in self._solutions])[used]
        return Fixes(
            np.einsum("dqi,di->dq", solution, range_errors_m),
            np.array([monitor.level_m for monitor in self.receiver.monitors])[used],
            worst.min(axis=0) <= 1,
        )

    def noise_m(self, draws: int, generator: np.random.RandomState) -> FloatArray:
        """As large as the integrity variances allow."""
        sigma_m = np.sqrt(self.sky.integrity_variance_m2)
        return sigma_m * generator.standard_normal((draws, sigma_m.size))

    def nominal_bias_m(self, mode: int, axis: int) -> FloatArray:
        """With the signs that push that mode's subset furthest along the axis."""
        return self.sky.b_nom_m * np.sign(self._solutions[0][mode, axis])

    def worst_fault(self, mode: int, axis: int) -> FloatArray:
        """The biases that move the position a metre along the axis, with the least residual."""
        faulty = self.receiver.monitors[0].deleted[mode]
        scale = self.sky.integrity_variance_m2**-0.5
        whitened = scale[:, None] * self.sky.geometry
        residual = np.eye(scale.size) - whitened @ np.linalg.pinv(whitened)
        effect, fault = self._solutions[0][0, axis], np.zeros(scale.size)
        seen = np.linalg.pinv(residual[np.ix_(faulty, faulty)], 1e-9, hermitian=True)
        fault[faulty] = seen @ (effect / scale)[faulty] / scale[faulty]
        moved_m = effect @ fault
        return fault / moved_m if abs(moved_m) > 1e-12 else np.zeros(scale.size)

    def misleading_shares(self, axis: int, draws: int, seed: int = 1) -> FloatArray:
        """For each mode from 0, at the worst of a range of sizes of its worst fault."""
        generator, full = np.random.RandomState(seed), self.receiver.monitors[0]
        noise = self.noise_m(_FAULT_FREE_FACTOR * draws, generator)
        found = [self.fixes(noise + self.nominal_bias_m(0, axis)).misleading(axis).mean()]
        for mode in range(1, len(full.prior)):
            base = self.noise_m(draws, generator) + self.nominal_bias_m(mode, axis)
            fault = full.level_m[axis] * self.worst_fault(mode, axis)
            trials = (self.fixes(base + size * fault) for size in np.geomspace(0.25, 2.5, 13))
            found.append(max(fixes.misleading(axis).mean() for fixes in trials))
        return np.array(found)

    def risks(self, axis: int, draws: int) -> FloatArray:
        """Each mode's prior times its share of misleading fixes."""
        fault_free = np.prod(1 - self.sky.events.probability)
        return np.append(fault_free, self.receiver.modes.prior) * self.misleading_shares(
            axis, draws
        )

"""The paper's Gaussian integration and nested search: Milner and Ochieng, eqs. 33 to 40.

The parity vector is never shorter than its component along the bias, and that component is
exactly Gaussian. Putting it in place of the length can therefore only add to the risk.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.raim.model import Sky, beyond, detectable_bias, threshold

SEARCH_ORDER, SEARCH_ROUNDS = 8, 7
_RULES = [np.polynomial.legendre.leggauss(points) for points in (24, 48)]
_CUT_SHARE = 1e-6  # Of p_md, for the probability below the lower limit of integration.


@dataclass(frozen=True)
class Joint:
    """The vertical error and the test statistic under a fault on one satellite."""

    slope_m: float
    error_sigma_m: float
    test_sigma: float
    correlation: float  # Its size; each tail is given the sign that is worse for it.
    threshold: float

    def risk(self, level_m: float, bias: FloatArray, cut: float) -> FloatArray:
        """P(error beyond the level, and no alarm), plus the errors of the integration."""
        top = (self.threshold - bias[:, None]) / self.test_sigma
        bottom = np.minimum(
            np.maximum((-self.threshold - bias[:, None]) / self.test_sigma, special.ndtri(cut)), top
        )
        top = np.minimum(top, -special.ndtri(cut))
        spread = self.error_sigma_m * np.sqrt(max(1 - self.correlation**2, 1e-12))
        mean = self.slope_m * bias[:, None] / spread
        sums = []
        for nodes, weights in _RULES:
            z = bottom + (top - bottom) * (nodes + 1) / 2
            # Eq. 39: a test statistic below its mean goes with a larger error.
            shift = -self.correlation * self.error_sigma_m * z / spread
            inside = (
                np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) * beyond(level_m / spread - shift, mean)
            )
            sums.append((top - bottom)[:, 0] / 2 * (inside @ weights))
        return sums[1] + np.abs(sums[1] - sums[0]) + 2 * cut


def nested_search(
    risk: Callable[[FloatArray], FloatArray], largest: float
) -> list[tuple[FloatArray, FloatArray]]:
    """The biases and risks of each round. A round spans the neighbours of the last one's worst."""
    low, high, rounds = 0.0, largest, []
    for _ in range(SEARCH_ROUNDS):
        bias = np.linspace(low, high, SEARCH_ORDER + 1)
        rounds.append((bias, risks := risk(bias)))
        worst = int(risks.argmax())
        low, high = bias[max(worst - 1, 0)], bias[min(worst + 1, SEARCH_ORDER)]
    return rounds


def joints(sky: Sky, true_ratio: FloatArray, p_fa: float) -> list[Joint]:
    """One for each satellite. `true_ratio` is its true sigma over the one that weights it."""
    error = sky.vertical_m * true_ratio
    tests = (sky.parity / sky.visibility).T @ sky.parity * true_ratio
    error_sigma, test_sigmas = float(np.linalg.norm(error)), np.linalg.norm(tests, axis=1)
    correlations = np.abs(tests @ error) / (error_sigma * test_sigmas)  # Eq. 27.
    limit = float(threshold(sky.freedom, p_fa))
    rows = zip(sky.slopes_m, test_sigmas, correlations, strict=True)
    return [
        Joint(slope, error_sigma, sigma, correlation, limit) for slope, sigma, correlation in rows
    ]


def _level_m(joint: Joint, largest_bias: float, p_md: float) -> float:
    cut = p_md * _CUT_SHARE
    low, high = 0.0, joint.slope_m * largest_bias - joint.error_sigma_m * special.ndtri(p_md / 2)
    while high - low > 1e-6 * high:
        level = (low + high) / 2
        _, risks = nested_search(lambda bias: joint.risk(level, bias, cut), largest_bias)[-1]  # noqa: B023
        low, high = (level, high) if risks.max() > p_md else (low, level)
    # The worst bias is known to within the last round's step.
    return high + joint.slope_m * largest_bias / SEARCH_ORDER * (2 / SEARCH_ORDER) ** (
        SEARCH_ROUNDS - 1
    )


def gaussian_level_m(sky: Sky, true_ratio: FloatArray, p_fa: float, p_md: float) -> float:
    """The least level whose bound on the risk is at most `p_md`, for every satellite and bias."""
    faults = joints(sky, true_ratio, p_fa)
    if (true_ratio == 1).all():
        # The steepest slope is then the worst, and larger biases than this are known to be caught.
        steepest = max(faults, key=lambda joint: joint.slope_m)
        return _level_m(steepest, float(detectable_bias(sky.freedom, p_fa, p_md)), p_md)
    return max(
        _level_m(j, max(j.threshold - j.test_sigma * special.ndtri(p_md), 0), p_md) for j in faults
    )

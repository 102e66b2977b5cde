"""From failure modes to the probability of each size of bias: Milner and Ochieng, eqs. 3 to 15."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.raim.model import Sky, beyond, undetected

# The paper's 291 edges in metres, and infinity.
EDGES_M = np.concatenate(
    [np.arange(0.0, 200), np.arange(200, 1000, 10), np.arange(1000, 2001, 100), [np.inf]]
)
FailureType = Literal["ramp", "step", "noise", "wander"]
Range = tuple[float, float]
_SAMPLES = (np.arange(1000) + 0.5) / 1000


@dataclass(frozen=True)
class FailureMode:
    name: str
    type: FailureType
    rate_per_hour: float | None  # For one satellite; None if it is not known.
    size_m: Range  # Of a step, or the sigma of noise. Any value in a range is equally likely.
    growth_m_per_hour: Range
    exposure_hours: Range  # It is never found sooner than the first, and always by the second.
    counted: bool = True
    as_written: tuple[str, str] = ("", "")  # Its probability, and its magnitude.
    note: str = ""


def still_undetected(hours: ArrayLike, exposure_hours: Range) -> FloatArray:
    """The linear bound on the probability that a failure of that age is still there (Figure 3)."""
    low, high = exposure_hours
    return np.clip((high - np.asarray(hours)) / max(high - low, 1e-12), 0, 1)


def _hours_after(hours: FloatArray, exposure_hours: Range) -> FloatArray:
    """The mean time for which a failure stays on after that age: the area under the bound."""
    low, high = exposure_hours
    falling = np.clip(hours, low, high)
    return (
        np.maximum(low - hours, 0)
        + (high - falling) * still_undetected(falling, exposure_hours) / 2
    )


def _spread(limits: Range) -> FloatArray:
    low, high = limits
    return np.array([[low]]) if low == high else (low + (high - low) * _SAMPLES)[:, None]


def _hours_beyond(mode: FailureMode) -> FloatArray:
    """The mean time for which one failure's bias is at or above each finite edge."""
    edges, (low, high) = EDGES_M[:-1], mode.size_m
    lasts = _hours_after(np.zeros(1), mode.exposure_hours)
    if mode.type == "step":
        if low == high:
            return np.where(edges <= low, lasts, 0.0)
        return lasts * np.clip((high - edges) / (high - low), 0, 1)
    if mode.type == "noise":
        return lasts * 2 * special.ndtr(-edges / _spread(mode.size_m)).mean(axis=0)
    if mode.type == "ramp":
        reached = np.maximum(edges - low, 0) / _spread(mode.growth_m_per_hour)
        return _hours_after(reached, mode.exposure_hours).mean(axis=0)
    # A wander is found only at the end. Its rate is that of the mean size, not of the sigma.
    end = mode.exposure_hours[1]
    sigma = np.sqrt(np.pi / 2) * mode.growth_m_per_hour[1] * _spread((0, end))
    return end * 2 * special.ndtr(-edges / sigma).mean(axis=0)


def bin_probabilities(mode: FailureMode) -> FloatArray:
    """The probability, at any instant, that the mode has put a satellite's bias in each bin."""
    return (mode.rate_per_hour or 0) * np.maximum(-np.diff(_hours_beyond(mode), append=0), 0)


def rebinned(edges_m: FloatArray, probabilities: FloatArray) -> FloatArray:
    """A table on other edges, spread evenly within each of its bins. Its last bin has no end."""
    above = np.cumsum(probabilities[::-1])[::-1]
    # The open bin goes to the paper's open bin: nothing says that its biases are smaller.
    return -np.diff(np.interp(EDGES_M[:-1], edges_m, above), append=0)


def total_probabilities(modes: Iterable[FailureMode]) -> FloatArray:
    """Eq. 13, over the modes that are counted."""
    return sum(
        (bin_probabilities(mode) for mode in modes if mode.counted), np.zeros(EDGES_M.size - 1)
    )


def between(probabilities: FloatArray, low_m: float, high_m: float) -> float:
    """The sum over the bins that lie wholly in that range."""
    return float(probabilities[(EDGES_M[:-1] >= low_m) & (EDGES_M[1:] <= high_m)].sum())


@dataclass(frozen=True)
class BiasRisk:
    """The probability of an undetected vertical error beyond a level, for one sky."""

    sigma_m: float
    means: FloatArray  # In sigmas, for each satellite and bin that matters, and for no fault.
    weights: FloatArray

    @classmethod
    def of(
        cls, sky: Sky, range_sigma_m: FloatArray, probabilities: FloatArray, p_fa: float
    ) -> "BiasRisk":
        """Each bin is given its smallest bias for detection, and its largest for the error."""
        biases = np.minimum(EDGES_M, 1e12) / range_sigma_m[:, None]
        # The cap keeps SciPy's series short; a smaller bias is only missed more often.
        in_parity = np.minimum(biases[:, :-1] * sky.visibility[:, None], 40)
        weights = probabilities * undetected(in_parity, sky.freedom, p_fa)
        means = biases[:, 1:] * np.abs(sky.vertical_m[:, None]) / sky.sigma_m
        kept = weights > 1e-30
        return cls(sky.sigma_m, np.append(means[kept], 0), np.append(weights[kept], 1))

    def at(self, level_m: float) -> float:
        """The risk at that protection level."""
        return min(float(self.weights @ beyond(level_m / self.sigma_m, self.means)), 1.0)

    def level_m(self, risk: float) -> float:
        """The least level that keeps that risk; infinite if none up to 100 km does."""
        low, high = self.sigma_m, 1e5
        if self.at(high) > risk:
            return np.inf
        for _ in range(24):
            middle = np.sqrt(low * high)
            low, high = (middle, high) if self.at(middle) > risk else (low, middle)
        return high

"""Weighted least squares and its test for one sky: Milner and Ochieng, eqs. 16 to 30."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits import error_models, frames

# Below these, a sky counts as singular, or a satellite as one that cannot be checked.
LEAST_SINGULAR_RATIO, LEAST_REDUNDANCY = 1e-7, 1e-9


def range_sigma_m(elevation_deg: ArrayLike, ura_m: float) -> FloatArray:
    """The assumed error model, for two frequencies combined. The paper prints none."""
    noise = 0.15 + 0.43 * np.exp(-np.asarray(elevation_deg) / 6.9)
    user = 2.5883 * np.hypot(error_models.multipath_sigma_m(elevation_deg), noise)
    return np.sqrt(ura_m**2 + error_models.troposphere_sigma_m(elevation_deg) ** 2 + user**2)


@dataclass(frozen=True)
class Sky:
    """All of it acts on range errors that are divided by their sigmas."""

    vertical_m: FloatArray  # Gives the vertical error.
    parity: FloatArray  # Gives the parity vector; its rows are orthonormal.

    @property
    def freedom(self) -> int:
        """The degrees of freedom of the test: four fewer than the satellites."""
        return len(self.parity)

    @property
    def sigma_m(self) -> float:
        """Of the vertical error without a fault."""
        return float(np.linalg.norm(self.vertical_m))

    @property
    def visibility(self) -> FloatArray:
        """The length of the parity vector that a bias of one sigma on each satellite gives."""
        return np.linalg.norm(self.parity, axis=0)

    @property
    def slopes_m(self) -> FloatArray:
        """Vertical error per unit of the test statistic (eq. 24)."""
        return np.abs(self.vertical_m) / self.visibility


def solve_sky(
    azimuth_deg: FloatArray, elevation_deg: FloatArray, sigma_m: FloatArray
) -> Sky | None:
    """None if some satellite's fault could not be detected."""
    if sigma_m.size <= 4:
        return None
    left, singular, right = np.linalg.svd(
        frames.geometry_matrix(azimuth_deg, elevation_deg) / sigma_m[:, None]
    )
    if singular[-1] <= LEAST_SINGULAR_RATIO * singular[0]:
        return None
    sky = Sky(left[:, :4] @ (right[:, 2] / singular), left[:, 4:].T)
    return sky if sky.visibility.min() ** 2 > LEAST_REDUNDANCY else None


def threshold(freedom: ArrayLike, p_fa: float) -> FloatArray:
    """The length of the parity vector that noise alone exceeds with probability `p_fa`."""
    return np.sqrt(special.chdtri(freedom, p_fa))


def undetected(bias: ArrayLike, freedom: ArrayLike, p_fa: float) -> FloatArray:
    """The probability of no alarm, for a bias of that length in parity (eq. 30)."""
    return special.chndtr(special.chdtri(freedom, p_fa), freedom, np.square(bias))


def detectable_bias(freedom: ArrayLike, p_fa: float, p_md: float) -> FloatArray:
    """The bias in parity that is missed with probability `p_md` (eqs. 28 and 29)."""
    # By bisection, between no bias and a Gaussian bound: SciPy's inverse is coarse in far tails.
    high = threshold(freedom, p_fa) - special.ndtri(p_md)
    low = np.zeros_like(high)
    for _ in range(44):
        middle = (low + high) / 2
        missed = undetected(middle, freedom, p_fa) > p_md
        low, high = np.where(missed, middle, low), np.where(missed, high, middle)
    return high


def beyond(level: ArrayLike, mean: ArrayLike) -> FloatArray:
    """The probability that a unit Gaussian of that mean lies outside plus or minus `level`."""
    return special.ndtr(np.subtract(mean, level)) + special.ndtr(-np.add(mean, level))

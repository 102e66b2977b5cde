"""A Gaussian bound that holds for sums of errors, by the two steps of Blanch, Walter and Enge."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support.domain import FloatArray, checked

EXCESS_MASS = 0.0025  # The risk of a sum of n errors is within (1 + this)^n of the Gaussian's.
_SHARES = special.ndtr(np.arange(-800, 400) / 100)  # A hundredth of a sigma apart.


class Overbound(NamedTuple):
    b_nom_m: float
    sigma_m: float


def overbound(errors_m: ArrayLike, *, b_nom_m: float | None = None) -> Overbound:
    """A bias, of at least `b_nom_m`, and a sigma that bound any sum of independent such errors."""
    errors = checked("errors_m", errors_m, lambda x: abs(x) <= 1e12, "finite and within ±1e12")
    floor_m = checked("b_nom_m", b_nom_m or 0, lambda x: (x >= 0) & (x <= 1e12), "0 to 1e12")
    if errors.ndim != 1 or not errors.size or floor_m.ndim:
        raise ValueError("errors_m must be a flat list that is not empty, and b_nom_m one number")
    values, counts = np.unique(errors, return_counts=True)
    least_m = max(float(floor_m), abs(np.clip(errors.mean(), values[0], values[-1])))
    biases_m = np.linspace(least_m, max(least_m, -values[0], values[-1]), 4096)
    return tightest(np.array([values, -values]), counts / errors.size, biases_m)


def tightest(
    sides_m: FloatArray, weights: FloatArray, biases_m: FloatArray, scale: ArrayLike = 1.0
) -> Overbound:
    """The bias at which the four-sigma bound on a sum of ten stops falling, and its sigma."""

    def bound(i: int) -> Overbound:
        sigma_m = max(least_sigma((side - biases_m[i]) / scale, weights) for side in sides_m)
        return Overbound(float(biases_m[i]), sigma_m)

    def enough(i: int) -> bool:
        here, further = (10 * b + 4 * 10**0.5 * sigma for b, sigma in map(bound, (i, i + 1)))
        return here < np.inf and here <= further

    return bound(0 if enough(0) else bisect_left(range(biases_m.size - 1), True, key=enough))


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def least_sigma(beyond: FloatArray, weights: FloatArray) -> float:
    """Of a centred Gaussian that bounds these on the right in two steps; infinite if none does.

    The tail of a symmetric, unimodal distribution is convex, so it is the highest of some lines.
    One passes through each point of the right tail, and under the mirrored left tail.
    """
    order = np.argsort(-beyond, kind="stable")
    share = np.cumsum(weights[order]) / weights.sum()
    # A large sample is thinned by moving errors to the right, which cannot flatter.
    firsts = np.unique(np.append(0, share.searchsorted(_SHARES)))
    x, share = beyond[order[firsts]], np.append(share[firsts[1:] - 1], 1) / (1 + EXCESS_MASS)
    t, tail = x[x > 0], share[x > 0]
    run = t[:, None] - np.append(0, -x[x <= 0])
    rise = np.append(0.5, 1 - share[x <= 0]) - tail[:, None]
    slopes = rise / run
    steepest = np.fmin.reduce(slopes, axis=1, where=run >= 0, initial=np.inf)
    flattest = np.max(slopes, axis=1, where=run < 0, initial=0)
    if ((steepest <= 0) | (steepest < flattest)).any():
        return np.inf
    # The best line touches a Gaussian tail at the point itself. Take the nearest that is allowed.
    z = -special.ndtri(tail)
    slope = np.clip(z * np.exp(-z * z / 2) / np.sqrt(2 * np.pi) / t, flattest, steepest)
    # The tangent at z sigmas meets the axis at half the tail of a chi-square of 3 degrees at z².
    z2 = special.chdtri(3, np.minimum(2 * (tail + slope * t), 1))
    return float(np.max(np.exp(-z2 / 2) / np.sqrt(2 * np.pi) / slope, initial=0))

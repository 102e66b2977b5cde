"""How likely the position error is to exceed the protection level, whatever the geometry.

Walter, Blanch and Altshuler (2019). For each satellite, alpha is the broadcast sigma over the
actual one, and gamma is the bias over the actual sigma.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray

_CHUNK_VALUES = 16_000  # Keeps the working arrays in the processor's cache.


def _checked(alpha: ArrayLike, gamma: ArrayLike, k_mops: ArrayLike) -> tuple[FloatArray, ...]:
    a = domain.checked("alpha", alpha, lambda x: (x >= 1e-30) & (x <= 1e30), "finite and above 0")
    g = domain.checked("gamma", gamma, lambda x: (x >= 0) & (x <= 1e30), "finite and at least 0")
    a, g = np.broadcast_arrays(np.atleast_1d(a), g)
    if a.shape[-1] == 0:
        raise ValueError("alpha and gamma must hold at least one satellite")
    return a, g, domain.positive("k_mops", k_mops)


def simple_probability(alpha: ArrayLike, gamma: ArrayLike, k_mops: ArrayLike) -> FloatArray:
    """Eq. 7: the tail on the side of the biases, with the smallest alpha for every satellite."""
    a, g, k = _checked(alpha, gamma, k_mops)
    return special.ndtr(-a.min(axis=-1) * (k - np.linalg.norm(g / a, axis=-1)))


def worst_margin(alpha: ArrayLike, gamma: ArrayLike, k_mops: ArrayLike) -> FloatArray:
    """The minimum of eq. A.3: the protection level less the bias, in actual sigmas."""
    return _margin(*_checked(alpha, gamma, k_mops))[0]


def exceedance_probability(alpha: ArrayLike, gamma: ArrayLike, k_mops: ArrayLike) -> FloatArray:
    """Bound on the probability that the error exceeds the protection level, on either side.

    Eq. A.21, with the satellites on the last axis. Eqs. A.15 to A.18 are used with phi where the
    paper prints its square.
    """
    margin, unbiased = _margin(*_checked(alpha, gamma, k_mops))
    return np.minimum(special.ndtr(-margin) + special.ndtr(-unbiased), 1.0)


def _margin(alpha: FloatArray, gamma: FloatArray, k: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The worst margin, and that without any bias, which is never the smaller (eq. A.20)."""
    shape, satellites = np.broadcast_shapes(alpha.shape[:-1], k.shape), alpha.shape[-1]
    alpha, gamma = (
        np.broadcast_to(x, (*shape, satellites)).reshape(-1, satellites) for x in (alpha, gamma)
    )
    k = np.broadcast_to(k, shape).reshape(-1)
    margins, step = np.empty((2, k.size)), max(_CHUNK_VALUES // satellites, 1)
    for start in range(0, k.size, step):
        cases = slice(start, start + step)
        margins[:, cases] = _solve(alpha[cases].T.copy(), gamma[cases].T.copy(), k[cases])
    return margins[0].reshape(shape)[()], margins[1].reshape(shape)[()]


def _solve(alpha: FloatArray, gamma: FloatArray, k: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Satellites are on the first axis here.

    Eq. A.11 is sum(y**2) = 1 with y = pull / (gap + t), where t = phi + k min(alpha)**2. Newton's
    method on 1 / |y| rises to the root from the lower limit of A.14 without overshooting.
    """
    least = alpha.min(axis=0)
    pull, gap = alpha * gamma, k * (alpha - least) * (alpha + least)
    t = np.maximum((pull - gap).max(axis=0), 1e-150)
    inverse, y = np.empty_like(pull), np.empty_like(pull)
    for _ in range(200):
        np.divide(1, np.add(gap, t, out=inverse), out=inverse)
        np.multiply(pull, inverse, out=y)
        total = np.einsum("ij,ij->j", y, y)
        # The margin is stationary at the root, so its error is the square of this one.
        if (total < 1 + 1e-7).all():
            break
        slope = np.einsum("ij,ij,ij->j", y, y, inverse)
        t += np.divide(total * (np.sqrt(total) - 1), slope, out=np.zeros_like(t), where=total > 1)
    # Without a root, the rest of the weight goes to the unbiased satellite with the least alpha.
    rest = np.maximum(1 - total, 0)
    y /= alpha
    spread = np.sqrt(np.einsum("ij,ij->j", y, y) + rest / least**2)
    margin = (k * np.sqrt(total + rest) - np.einsum("ij,ij->j", y, gamma)) / spread
    return np.minimum(margin, k * least), k * least


def geometry_probability(
    projection: FloatArray,
    broadcast_m: FloatArray,
    actual_m: FloatArray,
    bias_m: FloatArray,
    k_mops: float,
) -> FloatArray:
    """Both tails for one known geometry, with every bias in its worst direction (eq. 2)."""
    level = k_mops * np.linalg.norm(projection * broadcast_m, axis=-1)
    bias = np.abs(projection * bias_m).sum(axis=-1)
    sigma = np.linalg.norm(projection * actual_m, axis=-1)
    return special.ndtr((bias - level) / sigma) + special.ndtr((-bias - level) / sigma)

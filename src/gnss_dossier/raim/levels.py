"""The conventional and the exact protection level, in units of the vertical sigma.

Each depends only on the largest slope, in the same unit, and on the degrees of freedom.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.raim.model import beyond, detectable_bias, undetected

# Covers what the search for the worst bias and the quantile leave, which is far less.
_MARGIN = 1 + 2e-6


def conventional_level(
    slope: ArrayLike, freedom: ArrayLike, p_fa: float, p_md: float
) -> FloatArray:
    """Eqs. 31 and 32: the detectable bias through the slope, plus a one-sided quantile of noise."""
    return np.asarray(slope) * detectable_bias(freedom, p_fa, p_md) - special.ndtri(p_md)


def _level_for(mean: FloatArray, allowed: FloatArray) -> FloatArray:
    """The level that `beyond` exceeds with probability `allowed`, by Newton's method."""
    level = np.maximum(mean - special.ndtri(allowed), -special.ndtri(allowed / 2))
    for _ in range(5):
        density = (
            np.exp(-((level - mean) ** 2) / 2) + np.exp(-((level + mean) ** 2) / 2)
        ) / np.sqrt(2 * np.pi)
        level = level + (beyond(level, mean) - allowed) / density
    return level


def exact_level(slope: ArrayLike, freedom: ArrayLike, p_fa: float, p_md: float) -> FloatArray:
    """The least level at which no bias misleads undetected with a probability above `p_md`.

    With matched weights the error and the test are independent, so that probability is a product.
    """
    ratio, dof = np.asarray(slope, dtype=float)[..., None], np.asarray(freedom)[..., None]
    largest = detectable_bias(dof, p_fa, p_md)
    bias, step = largest * np.linspace(0, 1, 33), largest / 32
    for _ in range(8):
        allowed = p_md / np.maximum(undetected(bias, dof, p_fa), p_md)
        levels = np.where(allowed < 1, _level_for(ratio * bias, np.minimum(allowed, 1 - 1e-12)), 0)
        worst = np.take_along_axis(
            np.broadcast_to(bias, levels.shape), levels.argmax(axis=-1)[..., None], -1
        )
        step = step / 4
        bias = np.clip(worst + step * np.arange(-3, 4), 0, largest)
    return levels.max(axis=-1) * _MARGIN

"""How often an upper bound is too low, over all the histories that a true rate could give."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray


def miss_probability(bounds: ArrayLike, expected_faults: ArrayLike) -> FloatArray:
    """Probability of a count whose bound lies below the true `expected_faults`.

    `bounds[k]` is the bound on the expected number of faults after seeing k. The bounds rise
    with k, so the counts that miss are 0 to some last one, and the sum is a Poisson CDF.
    """
    limits = domain.non_negative("bounds", bounds)
    mean = domain.positive("expected_faults", expected_faults)
    if (mean > limits[-1]).any():
        raise ValueError("bounds must reach the largest expected_faults")
    missing = np.searchsorted(limits, mean, side="left")
    return np.where(missing > 0, special.pdtr(np.maximum(missing - 1, 0), mean), 0.0)


def worst_miss_probability(bounds: ArrayLike) -> float:
    """The largest `miss_probability` of any true rate up to the last bound.

    It falls between two bounds and jumps at each, so its peaks lie just above them.
    """
    limits = domain.non_negative("bounds", bounds)
    return float(special.pdtr(np.arange(limits.size), limits).max())

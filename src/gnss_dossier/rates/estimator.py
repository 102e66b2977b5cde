"""The mean fault rate, and the probability of being faulted: Walter et al. (2019)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray
from gnss_dossier.rates.priors import posterior_shape


def mean_rate(faults: ArrayLike, exposure_hours: ArrayLike, shape: float = 0.5) -> FloatArray:
    """Posterior mean of the rate per hour, under the prior rate ** (shape - 1).

    Section VI and the appendix; the default is Jeffreys' prior. The mean, not a quantile,
    preserves the integrity risk.
    """
    return posterior_shape(faults, shape) / domain.positive("exposure_hours", exposure_hours)


def hours_to_validate(rate_per_hour: ArrayLike, faults: ArrayLike) -> FloatArray:
    """Exposure at which `mean_rate` falls to `rate_per_hour` (section VII)."""
    return posterior_shape(faults, 0.5) / domain.positive("rate_per_hour", rate_per_hour)


def faults_allowed(rate_per_hour: ArrayLike, exposure_hours: ArrayLike) -> FloatArray:
    """The most faults at which `mean_rate` stays within the rate; -1 if even none is too many."""
    expected = domain.positive("rate_per_hour", rate_per_hour) * np.asarray(exposure_hours)
    return np.floor(expected * (1 + 1e-12) - 0.5)


def threshold_probability(sigmas: ArrayLike) -> FloatArray:
    """Probability that a Gaussian error is beyond that many sigmas, on either side.

    Assertion 7, which prints the argument with a stray factor of sigma.
    """
    return 2 * special.ndtr(-domain.positive("sigmas", sigmas))

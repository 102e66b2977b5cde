"""Faults that can begin at any instant: Milner et al. (2016), sections 4 to 7."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray
from gnss_dossier.rates.priors import GammaPrior, gamma_prior, posterior_shape


def poisson_probability(faults: ArrayLike, expected_faults: ArrayLike) -> FloatArray:
    """Probability of exactly `faults` when `expected_faults` are expected (eqs. 3 and 4)."""
    k = domain.count("faults", faults)
    mean = domain.non_negative("expected_faults", expected_faults)
    return np.exp(special.xlogy(k, mean) - mean - special.gammaln(k + 1))


def posterior(
    faults: ArrayLike, exposure_hours: ArrayLike, prior: str | GammaPrior, satellites: float = 1.0
) -> tuple[FloatArray, FloatArray]:
    """Shape, and exposure in hours, of the Gamma posterior of the rate."""
    belief = gamma_prior(prior, satellites)
    hours = domain.positive("exposure_hours", exposure_hours) + belief.exposure_hours
    return posterior_shape(faults, belief.shape), hours


def gamma_density(rate: ArrayLike, shape: ArrayLike, exposure: ArrayLike) -> FloatArray:
    """The Gamma density of a rate (eq. 6), in the unit of `exposure`."""
    nu, span = domain.positive("shape", shape), domain.positive("exposure", exposure)
    x = domain.positive("rate", rate) * span
    return span * np.exp(special.xlogy(nu - 1, x) - x - special.gammaln(nu))


def gamma_bound(shape: ArrayLike, exposure: ArrayLike, tail: ArrayLike) -> FloatArray:
    """The rate that a Gamma distribution exceeds with probability `tail`."""
    # The complemented inverse keeps its digits where 1 - tail would round to 1.
    quantile = special.gammainccinv(
        domain.positive("shape", shape), domain.probability("tail", tail)
    )
    return quantile / domain.positive("exposure", exposure)


def poisson_bound(
    faults: ArrayLike,
    exposure_hours: ArrayLike,
    tail: ArrayLike,
    prior: str | GammaPrior = "jeffreys",
    *,
    satellites: float = 1.0,
) -> FloatArray:
    """Rate per hour that the true one exceeds with posterior probability `tail`.

    Milner et al. (2016), section 5. The four expert priors speak of a whole constellation, so
    for an exposure in satellite-hours give its number of `satellites`. Leaving that at 1
    weakens the prior's exposure, which can only raise the bound.
    """
    return gamma_bound(*posterior(faults, exposure_hours, prior, satellites), tail)


def garwood_bound(faults: ArrayLike, exposure_hours: ArrayLike, tail: ArrayLike) -> FloatArray:
    """Classical upper bound on the rate per hour: too low in at most `tail` of all histories.

    Garwood (1936). It equals the Bayesian bound under the uniform prior.
    """
    return poisson_bound(faults, exposure_hours, tail, "uniform")


def exceedance_probability(
    rate_per_hour: ArrayLike,
    faults: ArrayLike,
    exposure_hours: ArrayLike,
    prior: str | GammaPrior = "jeffreys",
) -> FloatArray:
    """Posterior probability that the true rate is above `rate_per_hour`."""
    shape, hours = posterior(faults, exposure_hours, prior)
    return special.gammaincc(shape, domain.positive("rate_per_hour", rate_per_hour) * hours)


def exposure_to_support(
    rate_per_hour: ArrayLike,
    faults: ArrayLike,
    tail: ArrayLike,
    prior: str | GammaPrior = "jeffreys",
) -> FloatArray:
    """Hours of exposure at which `poisson_bound` falls to `rate_per_hour`: its inverse."""
    belief = gamma_prior(prior)
    rate = domain.positive("rate_per_hour", rate_per_hour)
    hours = gamma_bound(posterior_shape(faults, belief.shape), rate, tail)
    return np.maximum(hours - belief.exposure_hours, 0.0)

"""Faults that spoil a whole sample, such as a navigation message: Milner et al., section 8."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.errors import suggestion
from gnss_dossier.rates.priors import posterior_shape

# Beta counterparts of the reference priors. Albert's 1/rate becomes 1/p.
BETA_PRIORS = {"jeffreys": (0.5, 0.5), "uniform": (1.0, 1.0), "albert": (0.0, 1.0)}
_SLACK = 2e-8


def _outcomes(faults: ArrayLike, samples: ArrayLike) -> tuple[FloatArray, FloatArray]:
    faulty = domain.count("faults", faults)
    sound = domain.positive("samples", samples) - faulty
    if (sound < 0).any():
        raise ValueError("faults must not exceed samples")
    return faulty, sound


def beta_posterior(
    faults: ArrayLike, samples: ArrayLike, prior: str = "jeffreys"
) -> tuple[FloatArray, FloatArray]:
    """The two parameters of the Beta posterior of the probability per sample (eq. 13)."""
    if not isinstance(prior, str) or prior not in BETA_PRIORS:
        raise ValueError(f"No Beta prior {prior!r}. {suggestion(str(prior), BETA_PRIORS)}")
    faulty, sound = _outcomes(faults, samples)
    a, b = BETA_PRIORS[prior]
    return posterior_shape(faulty, a), sound + b


def beta_bound(a: ArrayLike, b: ArrayLike, tail: ArrayLike) -> FloatArray:
    """The probability that a Beta(a, b) distribution exceeds with probability `tail`."""
    a, b, tail = np.broadcast_arrays(a, b, domain.probability("tail", tail))
    bound = np.array(special.betainccinv(a, b, tail))
    # SciPy's inverse is far out for some arguments (a = 1000 with a large b), so each answer
    # is put back through the forward function, and found by bisection if it fails.
    above = special.betaincc(a, b, np.minimum(bound * (1 + _SLACK), 1.0))
    wrong = ~((above <= tail) & (tail <= special.betaincc(a, b, bound * (1 - _SLACK))))
    if wrong.any():
        bound[wrong] = _bisect(a[wrong], b[wrong], tail[wrong])
    return bound[()]


def _bisect(a: FloatArray, b: FloatArray, tail: FloatArray) -> FloatArray:
    low, high = np.full(a.shape, 1e-100), np.ones(a.shape)
    for _ in range(52):
        middle = np.sqrt(low * high)
        too_low = special.betaincc(a, b, middle) > tail
        low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    return high


def binomial_bound(
    faults: ArrayLike, samples: ArrayLike, tail: ArrayLike, prior: str = "jeffreys"
) -> FloatArray:
    """Probability per sample that the true one exceeds with posterior probability `tail`.

    Milner et al. (2016), section 8. `samples` need not be whole: it is an exposure divided by
    the length of one independent sample.
    """
    return beta_bound(*beta_posterior(faults, samples, prior), tail)


def clopper_pearson_bound(faults: ArrayLike, samples: ArrayLike, tail: ArrayLike) -> FloatArray:
    """Classical upper bound on the probability per sample; 1 if every sample failed."""
    faulty, sound = _outcomes(faults, samples)
    bound = beta_bound(faulty + 1, np.where(sound > 0, sound, 1.0), tail)
    return np.where(sound > 0, bound, 1.0)[()]


def discrete_rate_bound(
    faults: ArrayLike, exposure_hours: ArrayLike, sample_hours: ArrayLike, tail: ArrayLike
) -> FloatArray:
    """Jeffreys' binomial bound as a rate per hour, for samples of `sample_hours` (Table 8)."""
    length = domain.positive("sample_hours", sample_hours)
    samples = domain.positive("exposure_hours", exposure_hours) / length
    return binomial_bound(faults, samples, tail) / length

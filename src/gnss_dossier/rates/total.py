"""The total rate of continuous and discrete faults: Milner et al. (2016), section 9."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, optimize, special

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray
from gnss_dossier.rates.binomial import beta_bound, beta_posterior, discrete_rate_bound
from gnss_dossier.rates.history import History
from gnss_dossier.rates.poisson import poisson_bound, posterior
from gnss_dossier.rates.priors import GammaPrior

# The share of the tail that the integration may leave out, far below the accuracy stated.
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class TotalRate:
    """A Gamma posterior for continuous faults plus an independent Beta one for discrete faults."""

    continuous_faults: int
    continuous_hours: float
    discrete_faults: int
    discrete_hours: float
    sample_hours: float
    prior: str | GammaPrior = "jeffreys"

    def continuous_bound(self, tail: ArrayLike) -> FloatArray:
        return poisson_bound(self.continuous_faults, self.continuous_hours, tail, self.prior)

    def discrete_bound(self, tail: ArrayLike) -> FloatArray:
        return discrete_rate_bound(
            self.discrete_faults, self.discrete_hours, self.sample_hours, tail
        )

    def summed_bound(self, tail: ArrayLike) -> FloatArray:
        """The paper's total (Table 10). It is exceeded with probability at most twice `tail`."""
        return self.continuous_bound(tail) + self.discrete_bound(tail)

    def exact_bound(self, tail: ArrayLike) -> FloatArray:
        """The rate per hour that the sum of the two exceeds with probability `tail`."""
        return np.vectorize(self._quantile, otypes=[float])(domain.probability("tail", tail))[()]

    def _quantile(self, tail: float) -> float:
        # The sum is above each of its terms, and the union bound caps it.
        low = float(max(self.continuous_bound(tail), self.discrete_bound(tail)))
        high = self.summed_bound(tail / 2)
        floor = tail * _NEGLIGIBLE

        def excess(rate: float) -> float:
            return math.log(max(self._exceedance(rate, floor), floor) / tail)

        if excess(low) <= 0:  # One term is lost in the rounding of the other.
            return low
        return float(optimize.brentq(excess, low, high, xtol=low * 1e-12))

    def _exceedance(self, rate: float, floor: float) -> float:
        """P(continuous + discrete > rate), leaving out at most a few times `floor`."""
        shape, hours = posterior(self.continuous_faults, self.continuous_hours, self.prior)
        a, b = beta_posterior(self.discrete_faults, self.discrete_hours / self.sample_hours)
        least, most = beta_bound(a, b, [1 - _NEGLIGIBLE, floor]) / self.sample_hours
        certain = special.gammaincc(shape, max(rate - least, 0.0) * hours)
        possible = special.gammaincc(shape, max(rate - most, 0.0) * hours)
        if possible <= max(certain, floor):
            return float(certain)

        # Over the logarithm of the continuous term's own tail, no density becomes infinite.
        def integrand(log_tail: float) -> float:
            weight = math.exp(log_tail)
            rest = (rate - special.gammainccinv(shape, weight) / hours) * self.sample_hours
            return weight * special.betaincc(a, b, min(max(rest, 0.0), 1.0))

        limits = math.log(max(certain, floor)), math.log(possible)
        between = integrate.quad(
            integrand, *limits, epsabs=floor, epsrel=1e-10, limit=200, full_output=True
        )[0]
        return float(certain + between)


def worst_total(history: History, prior: GammaPrior, sample_hours: float, tail: float) -> TotalRate:
    """The total, with faults of unknown kind divided so as to give the largest sum at `tail`."""
    counts = history.counts
    hours, discrete_hours = history.exposure_hours, history.discrete_exposure_hours
    continuous = counts.continuous + np.arange(counts.unclassified + 1)
    samples = discrete_hours / sample_hours
    continuous = continuous[(continuous + prior.shape > 0) & (counts.total - continuous <= samples)]
    discrete = discrete_rate_bound(counts.total - continuous, discrete_hours, sample_hours, tail)
    worst = int(continuous[np.argmax(poisson_bound(continuous, hours, tail, prior) + discrete)])
    return TotalRate(worst, hours, counts.total - worst, discrete_hours, sample_hours, prior)

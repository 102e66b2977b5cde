"""Fault rates from fault counts. The names exported here are public; the submodules are not."""

from gnss_dossier.rates.binomial import binomial_bound, clopper_pearson_bound
from gnss_dossier.rates.estimator import mean_rate
from gnss_dossier.rates.poisson import garwood_bound, poisson_bound
from gnss_dossier.rates.priors import GammaPrior

__all__ = [
    "GammaPrior",
    "binomial_bound",
    "clopper_pearson_bound",
    "garwood_bound",
    "mean_rate",
    "poisson_bound",
]

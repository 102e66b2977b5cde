"""Gamma priors for a Poisson rate: Milner et al. (2016), section 5."""

from dataclasses import dataclass

from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support import domain
from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier._support.errors import suggestion

# Tables 2 and 3: the shape nu, and alpha in windows of EXPERT_WINDOW_YEARS.
PRIORS = {
    "uniform": (1.0, 0.0),
    "albert": (0.0, 0.0),
    "jeffreys": (0.5, 0.0),
    "positive": (3.0, 0.1),
    "realistic": (3.0, 0.05),
    "conservative": (2.5, 0.02),
    "highly-conservative": (2.0, 0.005),
}
EXPERT_PRIORS = tuple(name for name, (_, alpha) in PRIORS.items() if alpha > 0)
# The paper leaves the unit unstated. Only 20 years gives the yearly means of its Table 2.
EXPERT_WINDOW_YEARS = 20.0
EXPERT_WINDOW_HOURS = EXPERT_WINDOW_YEARS * HOURS_PER_YEAR


@dataclass(frozen=True)
class GammaPrior:
    """A belief worth `shape` faults seen in `exposure_hours`, in the hours of the data."""

    shape: float
    exposure_hours: float

    def __post_init__(self) -> None:
        domain.non_negative("shape", self.shape)
        domain.non_negative("exposure_hours", self.exposure_hours)


def gamma_prior(prior: str | GammaPrior, satellites: float = 1.0) -> GammaPrior:
    """The prior of that name, in satellite-hours of a constellation of `satellites`."""
    domain.positive("satellites", satellites)
    if isinstance(prior, GammaPrior):
        return prior
    if not isinstance(prior, str) or prior not in PRIORS:
        raise ValueError(f"Unknown prior {prior!r}. {suggestion(str(prior), PRIORS)}")
    shape, alpha = PRIORS[prior]
    return GammaPrior(shape, alpha * EXPERT_WINDOW_HOURS * satellites)


def yearly_belief(name: str) -> tuple[float, float, float]:
    """The 5th percentile, mean and 95th percentile of an expert prior, per constellation-year."""
    prior = gamma_prior(name)
    years = prior.exposure_hours / HOURS_PER_YEAR
    low, high = special.gammaincinv(prior.shape, [0.05, 0.95]) / years
    return low, prior.shape / years, high


def posterior_shape(faults: ArrayLike, prior_shape: float) -> FloatArray:
    """The prior's shape plus the faults seen, which must be above zero."""
    shape = domain.count("faults", faults) + prior_shape
    if (shape <= 0).any():
        raise ValueError(
            "A prior of shape 0, such as Albert's, has no posterior when no fault was seen: "
            "its density cannot be normalised near a rate of zero. Use the prior 'jeffreys'."
        )
    return shape

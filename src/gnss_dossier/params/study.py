"""A study: a parameter set with its files read and its names resolved, ready to compute with."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from gnss_dossier.domain import HOURS_PER_YEAR
from gnss_dossier.errors import InputError, quoted, suggestion
from gnss_dossier.params.fields import validated
from gnss_dossier.params.history import load_history
from gnss_dossier.params.schema import ParameterSet, PriorBlock
from gnss_dossier.rates.history import History
from gnss_dossier.rates.priors import PRIORS, GammaPrior, gamma_prior
from gnss_dossier.readers.yaml_file import read_yaml

# A notebook must declare all of these, so that none falls back on a default unnoticed.
STUDY_KEYS = (
    "constellation",
    "commitment",
    "hypothetical",
    "period",
    "satellites",
    "exposure",
    "faults",
    "prior",
    "tails",
)


@dataclass(frozen=True)
class Commitment:
    """What the provider promises. The rate is per satellite."""

    rate_per_hour: float
    source: str


@dataclass(frozen=True)
class Study:
    parameters: ParameterSet
    constellation: str  # As it is written in a sentence.
    commitment: Commitment
    history: History
    prior: GammaPrior  # In satellite-hours.

    @cached_property
    def tails(self) -> list[float]:
        """From the lowest confidence to the highest."""
        return sorted(set(self.parameters.tails), reverse=True)

    @property
    def strictest_tail(self) -> float:
        return self.tails[-1]

    @property
    def planning_satellites(self) -> float:
        return self.parameters.bayesian_rates.planning_satellites or self.history.satellites

    def prior_for(self, satellites: float) -> GammaPrior:
        """The same belief, in the satellite-hours of a constellation of another size."""
        return _prior(self.parameters.prior, satellites)

    def priors_with_posterior(self, faults: int) -> dict[str, GammaPrior]:
        """The paper's seven priors and the user's own, less those that `faults` cannot update."""
        priors = {name: gamma_prior(name, self.history.satellites) for name in PRIORS}
        priors[self.parameters.prior.name or "own"] = self.prior
        return {name: prior for name, prior in priors.items() if prior.shape + faults > 0}

    @property
    def title(self) -> str:
        period = self.history.period
        years = " to ".join(dict.fromkeys([str(period.start.year), str(period.end.year)]))
        return self.parameters.title or f"{self.constellation} fault probabilities, {years}"


@cache
def known_constellations() -> dict[str, dict[str, Any]]:
    return read_yaml(Path(__file__).with_name("commitments.yml"))


def read_study(namespace: Mapping[str, Any], part: str | None = None) -> Study:
    """The study that a notebook's parameters cell describes; pass `globals()`."""
    source = "the parameters cell"
    keys = [*STUDY_KEYS, part] if part else STUDY_KEYS
    if missing := [key for key in keys if key not in namespace]:
        raise InputError(f"{source} must set '{missing[0]}'.")
    parameters = validated(ParameterSet, {key: namespace[key] for key in keys}, source)
    return resolve(parameters.model_copy(update={"parts": [part] if part else []}), source)


def resolve(parameters: ParameterSet, source: str) -> Study:
    """Read the files and check all that could stop a notebook later."""
    key = parameters.constellation.lower()
    known = known_constellations().get(key, {})
    commitment = _commitment(parameters, known, source)
    if parameters.period.end > datetime.now(UTC).date() and not parameters.hypothetical:
        raise InputError(
            f"{source}: period.end: {parameters.period.end} is in the future, and hours not yet "
            "seen would pass for free of faults. End it earlier, or set 'hypothetical: true'."
        )
    history = load_history(parameters, key if known else "", source)
    prior = _prior(parameters.prior, history.satellites)
    if "bayesian_rates" in parameters.parts:
        _check_bayesian_rates(parameters, history, prior, source)
    name = known.get("name", parameters.constellation)
    return Study(parameters, name, commitment, history, prior)


def _commitment(parameters: ParameterSet, known: dict[str, Any], source: str) -> Commitment:
    own = parameters.commitment.model_dump(exclude_none=True) if parameters.commitment else {}
    values = {key: value for key, value in known.items() if key != "name"} | own
    if "rate_per_hour" not in values:
        name = parameters.constellation
        raise InputError(
            f"{source}: constellation: {quoted(name)} is unknown. "
            f"{suggestion(name, known_constellations())} A constellation of your own needs "
            "'commitment.rate_per_hour'."
        )
    if own and "source" not in own:
        rest = known and set(own) < set(values) - {"source"}
        values["source"] = (
            f"{', '.join(own)} set in the parameter set; the rest from {known['source']}"
            if rest
            else "the parameter set"
        )
    return Commitment(**values)


def _prior(block: PriorBlock, satellites: float) -> GammaPrior:
    if block.name:
        return gamma_prior(block.name, satellites)
    years = block.constellation_years or 0
    return GammaPrior(
        block.shape or 0, block.satellite_hours or years * HOURS_PER_YEAR * satellites
    )


def _check_bayesian_rates(
    parameters: ParameterSet, history: History, prior: GammaPrior, source: str
) -> None:
    settings, counts = parameters.bayesian_rates, history.counts
    if prior.shape == 0 and 0 in (counts.possibly_continuous, settings.planning_faults):
        lacking = "the history has no continuous fault"
        if counts.possibly_continuous:
            lacking = "bayesian_rates.planning_faults is 0"
        raise InputError(
            f"{source}: prior: a prior of shape 0, such as Albert's, has no posterior when "
            f"{lacking}: its density cannot be normalised near a rate of zero. Use 'jeffreys'."
        )
    samples = history.discrete_exposure_hours / settings.sample_hours
    if counts.possibly_discrete > samples:
        raise InputError(
            f"{source}: bayesian_rates.sample_hours: the exposure holds {samples:.6g} samples of "
            f"{settings.sample_hours:g} h, fewer than the {counts.possibly_discrete:,} faults that "
            "may be discrete. Check the exposure, or shorten the sample."
        )

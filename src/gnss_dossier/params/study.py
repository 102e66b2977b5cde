"""A study: a parameter set with its files read and its names resolved, ready to compute with."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

from gnss_dossier.domain import HOURS_PER_YEAR
from gnss_dossier.errors import InputError, quoted, suggestion
from gnss_dossier.params.commitments import known_constellations, resolve_commitment
from gnss_dossier.params.fields import validated
from gnss_dossier.params.history import load_history
from gnss_dossier.params.schema import HistorySet, PriorBlock
from gnss_dossier.rates.commitment import Commitment
from gnss_dossier.rates.groups import has_column
from gnss_dossier.rates.history import History
from gnss_dossier.rates.priors import PRIORS, GammaPrior, gamma_prior
from gnss_dossier.rates.recommendation import Recommendation, Rule
from gnss_dossier.rates.windows import advised_months

# A notebook must declare all of these, so that none falls back on a default unnoticed.
HISTORY_KEYS = (
    "constellation", "commitment", "hypothetical", "period", "satellites", "exposure", "faults",
)  # fmt: skip
# The ARAIM method fixes its own prior, so its notebooks do not depend on these.
BELIEF_KEYS = ("prior", "tails")


@dataclass(frozen=True)
class Study:
    parameters: HistorySet
    source: str  # Names the set in messages.
    constellation: str  # As it is written in a sentence.
    commitment: Commitment
    history: History

    @property
    def prior(self) -> GammaPrior:
        """In satellite-hours."""
        return self.prior_for(self.history.satellites)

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

    @property
    def satellites_in_view(self) -> float:
        """If not stated, half the constellation: more than most users see, so conservative."""
        stated = self.parameters.araim_probabilities.satellites_in_view
        return stated or math.ceil(round(self.history.satellites, 6) / 2)

    @cached_property
    def recommendation(self) -> Recommendation:
        settings = self.parameters.araim_probabilities
        # Only the Bayesian part may lack a time to notify, and it uses the tests alone.
        commitment = replace(self.commitment, mttn_hours=self.commitment.mttn_hours or 1.0)
        rule = Rule(
            self.history,
            commitment,
            satellites_in_view=self.satellites_in_view,
            wide_padding=settings.wide_padding,
            significance=settings.significance,
            minimum_years=settings.minimum_years,
            window_months=settings.window_months,
        )
        return Recommendation(rule)

    def prior_for(self, satellites: float) -> GammaPrior:
        """The same belief, in the satellite-hours of a constellation of another size."""
        return _prior(self.parameters.prior, satellites)

    def priors_with_posterior(self, faults: int) -> dict[str, GammaPrior]:
        """The paper's seven priors and the user's own, less those that `faults` cannot update."""
        priors = {name: gamma_prior(name, self.history.satellites) for name in PRIORS}
        priors[self.parameters.prior.name or "own"] = self.prior
        return {name: prior for name, prior in priors.items() if prior.shape + faults > 0}

    def for_part(self, part: str) -> "Study":
        """The study as that part sees it: with the part's own history, if it has one."""
        own = self.parameters.own_history(part)
        return resolve(own, f"{self.source}, {part}.history") if own else self

    @property
    def title(self) -> str:
        period = self.history.period
        years = " to ".join(dict.fromkeys([str(period.start.year), str(period.end.year)]))
        return self.parameters.title or f"{self.constellation} fault probabilities, {years}"


def read_study(namespace: Mapping[str, Any], part: str | None = None) -> Study:
    """The study that a notebook's parameters cell describes; pass `globals()`."""
    source = "the parameters cell"
    parts = [part] if part else []
    keys = [*HISTORY_KEYS, *(BELIEF_KEYS if part == "bayesian_rates" else ()), *parts]
    if missing := [key for key in keys if key not in namespace]:
        raise InputError(f"{source} must set '{missing[0]}'.")
    parameters = validated(HistorySet, {key: namespace[key] for key in keys}, source)
    return resolve(parameters.model_copy(update={"parts": parts}), source)


def resolve(parameters: HistorySet, source: str) -> Study:
    """Read the files and check all that could stop a notebook later."""
    key = parameters.constellation.lower()
    known = known_constellations().get(key, {})
    commitment = resolve_commitment(parameters.constellation, parameters.commitment, source)
    if parameters.period.end > datetime.now(UTC).date() and not parameters.hypothetical:
        raise InputError(
            f"{source}: period.end: {parameters.period.end} is in the future, and hours not yet "
            "seen would pass for free of faults. End it earlier, or set 'hypothetical: true'."
        )
    times = filter(None, [commitment.mttn_hours, commitment.wide_mttn_hours])
    history = load_history(parameters, key if known else "", min(times, default=math.inf), source)
    study = Study(
        parameters, source, known.get("name", parameters.constellation), commitment, history
    )
    for part, check in _CHECKS.items():
        if part in parameters.parts and study.for_part(part) is study:
            check(study)
    return study


def _prior(block: PriorBlock, satellites: float) -> GammaPrior:
    if block.name:
        return gamma_prior(block.name, satellites)
    years = block.constellation_years or 0
    return GammaPrior(
        block.shape or 0, block.satellite_hours or years * HOURS_PER_YEAR * satellites
    )


def no_posterior(source: str, lacking: str) -> InputError:
    return InputError(
        f"{source}: prior: a prior of shape 0, such as Albert's, has no posterior when "
        f"{lacking}: its density cannot be normalised near a rate of zero. Use 'jeffreys'."
    )


def _check_bayesian_rates(study: Study) -> None:
    settings, counts = study.parameters.bayesian_rates, study.history.counts
    if study.prior.shape == 0 and not counts.possibly_continuous:
        raise no_posterior(study.source, "the history has no continuous fault")
    if study.prior.shape == 0 and not settings.planning_faults:
        raise no_posterior(study.source, "bayesian_rates.planning_faults is 0")
    samples = study.history.discrete_exposure_hours / settings.sample_hours
    if counts.discrete > samples:
        raise InputError(
            f"{study.source}: bayesian_rates.sample_hours: the exposure holds {samples:.6g} samples"
            f" of {settings.sample_hours:g} h, fewer than the {counts.discrete:,} discrete "
            "faults. Check the exposure, or shorten the sample."
        )


def _check_araim_probabilities(study: Study) -> None:
    settings, history = study.parameters.araim_probabilities, study.history
    where = f"{study.source}: araim_probabilities"
    if study.commitment.mttn_hours is None:
        raise InputError(f"{where} needs 'commitment.mttn_hours', the mean time to notify. Add it.")
    if (settings.window_months or 0) > (longest := advised_months(history)):
        raise InputError(
            f"{where}.window_months: the one-third rule allows this history a window of "
            f"{longest:.3g} months. Shorten it, or leave it out."
        )
    if settings.group_by and history.faults is None:
        raise InputError(f"{where}.group_by needs a fault log, not counts. Remove it.")
    if settings.group_by and not has_column(history, settings.group_by):
        columns = ["satellite", "kind", *(history.faults or ())[0].records[0].remarks]
        raise InputError(
            f"{where}.group_by: the log has no filled column {quoted(settings.group_by)}. "
            f"{suggestion(settings.group_by, columns)}"
        )
    if (grouped := sum(settings.group_satellites.values())) > history.satellites * 1.001:
        raise InputError(
            f"{where}.group_satellites: they add up to {grouped:g}, but the history has a mean of "
            f"{history.satellites:.4g} satellites. Give each group's mean over the period."
        )


_CHECKS = {
    "bayesian_rates": _check_bayesian_rates,
    "araim_probabilities": _check_araim_probabilities,
}

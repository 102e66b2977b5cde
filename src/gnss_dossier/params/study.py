"""A study: a parameter set with its files read and its names resolved, ready to compute with."""

import math
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from gnss_dossier._support.domain import HOURS_PER_YEAR
from gnss_dossier._support.errors import InputError
from gnss_dossier.monitor.day.summary import Summary
from gnss_dossier.params.commitments import known_constellations, resolve_commitment
from gnss_dossier.params.history import load_history
from gnss_dossier.params.schema import HISTORY_PARTS, HistorySet
from gnss_dossier.rates.commitment import Commitment
from gnss_dossier.rates.groups import Group, group_faults, has_column, has_exposure
from gnss_dossier.rates.history import History
from gnss_dossier.rates.outages import CrossCheck, Notices
from gnss_dossier.rates.priors import PRIORS, GammaPrior, gamma_prior
from gnss_dossier.rates.recommendation import Recommendation
from gnss_dossier.rates.rule import Rule
from gnss_dossier.readers.notices.outages import read_notices


@dataclass(frozen=True)
class Study:
    parameters: HistorySet
    source: str  # Names the set in messages.
    constellation: str  # As it is written in a sentence.
    commitment: Commitment
    history: History
    own_history: bool = False  # Whether that is a part's own, and not the set's.
    notices: Notices | None = None

    @cached_property
    def cross_check(self) -> CrossCheck | None:
        flaggings = self.monitored.flaggings if self.monitored else ()
        return CrossCheck(self.history, self.notices, flaggings) if self.notices else None

    @property
    def monitored(self) -> Summary | None:
        """Of this constellation, if the set names a run of the monitor."""
        settings, key = self.parameters.monitoring, self.parameters.constellation.lower()
        return settings.run.constellations.get(key) if settings.results else None

    @cached_property
    def group_by(self) -> str | None:
        """Unless it is set: `block`, where both the log and the exposure are by block."""
        by_block = has_exposure(self.history, "block") and has_column(self.history, "block")
        found = "block" if by_block and self.history.faults is not None else None
        return self.parameters.araim_probabilities.group_by or found

    @cached_property
    def groups(self) -> list[Group]:
        satellites = self.parameters.araim_probabilities.group_satellites
        return group_faults(self.history, self.group_by, satellites) if self.group_by else []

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
        check = self.cross_check
        return Recommendation(rule, self.groups, len(check.to_rule_out) if check else 0)

    def prior_for(self, satellites: float) -> GammaPrior:
        """The same belief, in the satellite-hours of a constellation of another size."""
        block = self.parameters.prior
        if block.name:
            return gamma_prior(block.name, satellites)
        hours = (block.constellation_years or 0) * HOURS_PER_YEAR * satellites
        return GammaPrior(block.shape or 0, block.satellite_hours or hours)

    def priors_with_posterior(self, faults: int) -> dict[str, GammaPrior]:
        """The paper's seven priors and the user's own, less those that `faults` cannot update."""
        priors = {name: gamma_prior(name, self.history.satellites) for name in PRIORS}
        priors[self.parameters.prior.name or "own"] = self.prior
        return {name: prior for name, prior in priors.items() if prior.shape + faults > 0}

    def for_part(self, part: str) -> "Study":
        """The study as that part sees it: with the part's parameters history, if it has one."""
        parameters = self.parameters.own_history(part)
        if parameters is None:
            return self
        return replace(resolve(parameters, f"{self.source}, {part}.history"), own_history=True)

    @property
    def subject(self) -> str:
        """As 'the GPS history'."""
        made_up = "hypothetical " if self.parameters.hypothetical else ""
        return f"the {made_up}{self.constellation} history"

    @property
    def title(self) -> str:
        period = self.history.period
        years = " to ".join(dict.fromkeys([str(period.start.year), str(period.end.year)]))
        return self.parameters.title or f"{self.constellation} fault probabilities, {years}"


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
    dated = parameters.document and parameters.document.date
    if dated and dated < parameters.period.end and not parameters.hypothetical:
        raise InputError(
            f"{source}: document.date: {dated} is before the period ends, on"
            f" {parameters.period.end}. Correct one."
        )
    if parameters.outages and key not in ("gps", "galileo"):
        raise InputError(
            f"{source}: outages: only the notices of GPS and Galileo can be read. Remove the key."
        )
    paths = [Path(block.file) for block in parameters.outages or ()]
    notices = read_notices(paths, key) if paths else None
    outages = {outage.name for outage in notices.outages} if notices else set()
    history = load_history(parameters, key if known else "", source, outages)
    name = known.get("name", parameters.constellation)
    study = Study(parameters, source, name, commitment, history, notices=notices)
    for part in parameters.parts:
        if part in HISTORY_PARTS and study.for_part(part) is study:
            getattr(parameters, part).check_study(study)
    return study

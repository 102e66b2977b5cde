"""The service that a dossier's values give: its constellations, and the cases to compare."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.araim import survey
from gnss_dossier.araim.broadcast import FAULTS
from gnss_dossier.araim.levels import Sample, receiver
from gnss_dossier.araim.modes import TooManyModesError
from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.araim.scenario import Case, Scenario
from gnss_dossier.params import support
from gnss_dossier.params.parts.araim_availability import (
    MOST_CONSTELLATIONS,
    ConstellationBlock,
    Settings,
    SurveyBlock,
    constellation_key,
)
from gnss_dossier.params.parts.fmea_raim import Place
from gnss_dossier.params.study import Study
from gnss_dossier.params.support import COMMITMENT, HISTORY, System, Value, Values
from gnss_dossier.raim.availability import world_grid
from gnss_dossier.rates.estimator import mean_rate
from gnss_dossier.rates.recommendation import Recommendation
from gnss_dossier.rates.verdict import ROUNDING, WITHHELD, Probability

COMMITTED, RECOMMENDED = "committed", "recommended"
MORE_NARROW, MORE_WIDE = "one_more_narrow", "one_more_wide"
OUTLOOKS = (COMMITTED, RECOMMENDED, MORE_NARROW, MORE_WIDE)
_SAMPLINGS = ((10, 300), (15, 600), (20, 1200), (30, 1800), (30, 3600), (45, 7200))
_MOST_SUBSETS = 2e9  # In one survey of a dossier. They take a core about ten seconds.
_MOST_SAMPLE_SETS = 5000  # A sample is worked in plain NumPy.


def _fault_values(p: str, verdict: Probability, rate_per_hour: float, hours: float) -> Values:
    rate = max(rate_per_hour, verdict.committed_rate_per_hour)
    of_rate = HISTORY if rate > verdict.committed_rate_per_hour * ROUNDING else COMMITMENT
    of_hours = HISTORY if hours > verdict.committed_mttn_hours else COMMITMENT
    return {p: Value(min(rate * hours, 1.0), of_rate), FAULTS[p][1]: Value(hours, of_hours)}


def _outlook(advised: Recommendation, outlook: str) -> Values:
    """One more narrow fault falls in the worst window, and each further one has the mean length."""
    narrow, wide, windows = advised.narrow, advised.wide, advised.windows
    if outlook == COMMITTED:
        p_sat = _fault_values("p_sat", narrow, 0, narrow.committed_mttn_hours)
        return p_sat | _fault_values("p_const", wide, 0, wide.committed_mttn_hours)
    padding = narrow.padding + (outlook == MORE_NARROW)
    rate = max(windows.padded_rate_per_hour(padding), narrow.committed_rate_per_hour)
    # A receiver multiplies a rate by a duration, so the duration carries a higher share of time.
    hours = float(windows.faulted_shares(narrow.mttn_hours, padding).max()) / rate
    if hours <= narrow.mttn_hours * ROUNDING:
        hours = narrow.mttn_hours
    wide_faults = wide.faults + wide.padding + (outlook == MORE_WIDE)
    wide_rate = float(mean_rate(wide_faults, wide.exposure_hours))
    p_sat = _fault_values("p_sat", narrow, rate, hours)
    return p_sat | _fault_values("p_const", wide, wide_rate, wide.mttn_hours)


def _blocks(
    settings: Settings, history_key: str, almanacs: Mapping[str, ConstellationBlock]
) -> dict[str, ConstellationBlock]:
    """By key. The history's constellation comes first, and by default has one partner."""
    plain = ConstellationBlock()
    blocks = {history_key: plain} if history_key else {}
    if settings.constellations or (almanacs and not history_key):
        blocks |= {constellation_key(k): v for k, v in (settings.constellations or {}).items()}
    else:
        blocks = blocks or {"gps": plain}
        # A constellation of the user's own may be standing on the orbits of GPS.
        blocks["gps" if history_key in NOMINAL.keys() - {"gps"} else "galileo"] = plain
    for name, block in almanacs.items():
        stated = blocks.get(key := constellation_key(name), plain).stated
        blocks[key] = ConstellationBlock(**stated, almanac=block.almanac)
    return blocks


def _check_distinct(systems: Sequence[System], source: str) -> None:
    """A satellite that is counted twice would pass for two that fail independently."""
    owners: dict[tuple[float, ...], System] = {}
    for system in systems:
        almanac = system.constellation.almanac
        for place in almanac.positions_m(almanac.reference_s[0]).round(-3).tolist():
            if (other := owners.setdefault(tuple(place), system)) is not system:
                raise InputError(
                    f"{source}: {quoted(other.name)} and {quoted(system.name)} have the same"
                    " orbits. Give each its own almanac."
                )


@dataclass(frozen=True)
class Service:
    settings: SurveyBlock
    systems: tuple[System, ...]  # As recommended. The first is the history's, if there is one.
    study: Study | None
    coarseness: int = 0  # Which of `_SAMPLINGS` stands in for a grid or a step that is not stated.

    @classmethod
    def of(
        cls,
        study: Study | None,
        almanacs: Mapping[str, ConstellationBlock] | None = None,
        flags: Values | None = None,
    ) -> "Service":
        """The study's service, or the default one, with the command's almanacs and flags."""
        settings, history_key, source, found = Settings(), "", "--almanac", {}
        if study:
            parameters = study.parameters
            settings, source = parameters.araim_availability, f"{study.source}: araim_availability"
            history_key = constellation_key(parameters.constellation)
            study = study.for_part(Settings.history_of)
            parameters.araim_probabilities.check_study(study)
            found = _outlook(study.recommendation, RECOMMENDED)
            found |= support.overbound(parameters.monitoring, history_key)
        blocks = _blocks(settings, history_key, almanacs or {})
        if len(blocks) > MOST_CONSTELLATIONS:
            raise InputError(
                f"{source}: {', '.join(blocks)} are over {MOST_CONSTELLATIONS} constellations."
                " Remove one."
            )
        if history_key and (stated := sorted(FAULTS.keys() & blocks[history_key].stated)):
            raise InputError(
                f"{source}: constellations.{history_key}.{stated[0]} would replace what the history"
                " gives. Remove it. To try a value, use `gnss-dossier araim` with a flag."
            )
        typed = [*(almanacs or ()), *(settings.constellations or ())]
        names = {constellation_key(name): name for name in typed}
        names |= {history_key: study.constellation} if study else {}
        known = {history_key: found}
        systems = [
            support.system(key, names.get(key, key), block, known.get(key), flags or {}, source)
            for key, block in blocks.items()
        ]
        _check_distinct(systems, source)
        if study:
            verdicts = zip(FAULTS, study.recommendation.by_scope.values(), strict=True)
            withheld = (p for p, verdict in verdicts if verdict.status == WITHHELD)
            systems[0] = replace(systems[0], withheld=tuple(withheld))
        service = cls(settings, tuple(systems), study)
        return service.affording(list(service.outlooks().values())) if study else service

    @property
    def grid_deg(self) -> float:
        return self.settings.grid_deg or _SAMPLINGS[self.coarseness][0]

    @property
    def step_s(self) -> float:
        return self.settings.step_s or _SAMPLINGS[self.coarseness][1]

    def affording(self, cases: Sequence[Case]) -> "Service":
        """Sampled coarsely enough for those cases, unless the set says how to sample."""
        each, sampled = survey.subsets_per_sky(self.scenario, cases), self
        for coarseness in range(self.coarseness, len(_SAMPLINGS)):
            sampled = replace(self, coarseness=coarseness)
            lat, lon = world_grid(sampled.grid_deg)
            if each * lat.size * lon.size * sampled.scenario.epochs <= _MOST_SUBSETS:
                break
        return sampled

    @cached_property
    def scenario(self) -> Scenario:
        settings, constellations = self.settings, (system.constellation for system in self.systems)
        return Scenario(tuple(constellations), self.step_s, settings.mask_deg, settings.signals)

    def under(self, outlook: str) -> "Service":
        """With the history's constellation on its commitment, or after one more fault."""
        assert self.study
        changed = self.systems[0].with_values(_outlook(self.study.recommendation, outlook))
        return replace(self, systems=(changed, *self.systems[1:]))

    def case(self, operation: str) -> Case:
        """Unless the set says otherwise, only a horizontal operation has exclusion."""
        wanted, exclusion = OPERATIONS[operation], self.settings.exclusion
        exclusion = not wanted.is_vertical if exclusion is None else exclusion
        return Case(tuple(system.used for system in self.systems), wanted, exclusion)

    def outlooks(self) -> dict[tuple[str, str], Case]:
        """Every operation under every outlook."""
        services = {outlook: self.under(outlook) for outlook in OUTLOOKS}
        return {(name, key): s.case(key) for name, s in services.items() for key in OPERATIONS}

    def survey(self, cases: Sequence[Case], maps: int = 0) -> list[survey.Availability]:
        lat, lon = world_grid(self.grid_deg)
        target = self.settings.coverage_target
        return survey.survey(self.scenario, cases, lat[:, None], lon, target=target, maps=maps)

    @cached_property
    def operation(self) -> str:
        """Unless stated, the hardest that the commitment serves at least half the time."""
        if self.settings.operation:
            return self.settings.operation
        assert self.study
        vertical = self.study.parameters.araim_probabilities.service == "vertical"
        keys = [key for key in OPERATIONS if vertical or not OPERATIONS[key].is_vertical]
        committed = self.under(COMMITTED)
        return next((k for k in keys if self.survey([committed.case(k)])[0].mean >= 0.5), keys[-1])

    @property
    def place(self) -> Place:
        assert isinstance(self.settings, Settings)
        return self.settings.place

    def samples(self, operation: str, count: int) -> Iterator[Sample]:
        """Of so many skies through the day at the place, those that detection can protect."""
        case, scenario = self.case(operation), self.scenario
        names = [(s.name, int(prn)) for s in self.systems for prn in s.constellation.almanac.prn]
        for epoch in np.unique(np.arange(count) * scenario.epochs // count):
            sky, seen = scenario.sky(case, self.place.lat_deg, self.place.lon_deg, epoch)
            try:
                user = receiver(sky, case.operation, most_sets=_MOST_SAMPLE_SETS)
            except TooManyModesError:
                continue
            if user and (user.monitors[0].budget > 0).all():
                yield Sample(sky, [names[index] for index in seen], user)


def own_system(study: Study) -> System | None:
    """The history's constellation; None if it commits to no time to notify."""
    return Service.of(study).systems[0] if study.commitment.mttn_hours else None

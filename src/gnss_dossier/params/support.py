"""One constellation's orbits and support data, and where each value came from."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.araim import broadcast
from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.araim.scenario import Constellation, Support
from gnss_dossier.monitor.day.overbound import Errors
from gnss_dossier.params.commitments import known_constellations, resolve_commitment
from gnss_dossier.params.parts.araim_availability import ConstellationBlock
from gnss_dossier.params.parts.monitoring import MonitoringBlock
from gnss_dossier.readers.orbits.almanacs import AlmanacFile

HISTORY, OVERBOUND, COMMITMENT = "this history", "the monitor’s overbound", "the commitment"
DEFAULT, STATED, FLAG = "a default", "the parameter set", "the command line"
_STAND_IN = "gps"


class Value(NamedTuple):
    value: float
    source: str


Values = dict[str, Value]


@dataclass(frozen=True)
class System:
    key: str
    name: str  # As it is written in a sentence. It may be a user's text.
    file: AlmanacFile | None  # Without one, the orbits are nominal.
    values: Values  # By the fields of `Support`.
    withheld: tuple[str, ...] = ()  # The probabilities whose validation is.

    @property
    def constellation(self) -> Constellation:
        if self.file:
            return Constellation(self.key, self.file.almanac, self.file.start_s)
        return Constellation(self.key, NOMINAL.get(self.key, NOMINAL[_STAND_IN]).almanac, 0)

    @property
    def needed(self) -> Support:
        """The values before they are fitted to what a message can carry."""
        return Support(*(self.values[name].value for name in Support._fields))

    @property
    def used(self) -> Support:
        """Rounded up to what can be broadcast. But a flag asks about the very value it gives."""
        flags = {name: entry.value for name, entry in self.values.items() if entry.source == FLAG}
        return broadcast.rounded_up(self.key, self.needed)._replace(**flags)

    def source(self, name: str) -> str:
        """A rate is a probability's, unless only the duration is this history's."""
        for p, (rate, hours) in broadcast.FAULTS.items():
            if name == rate:
                return self.values[p].source
            if name == p and self.values[hours].source == HISTORY:
                return HISTORY
        return self.values[name].source

    def with_values(self, values: Values) -> "System":
        return replace(self, values=self.values | values)


def given(stated: dict[str, float], source: str) -> Values:
    """A probability that comes without its mean duration has one of an hour."""
    values = {name: Value(value, source) for name, value in stated.items()}
    for p, (_, hours) in broadcast.FAULTS.items():
        if p in stated and hours not in stated:
            values[hours] = Value(1.0, DEFAULT)
    return values


def _default_errors(key: str) -> Values:
    nominal = NOMINAL[key]
    return given({"ura_m": nominal.ura_m, "ure_m": nominal.ure_m, "b_nom_m": 0.0}, DEFAULT)


def _defaults(key: str) -> Values:
    if key not in NOMINAL:
        return {"b_nom_m": Value(0.0, DEFAULT)}
    commitment = resolve_commitment(key, None, key)
    assert commitment.mttn_hours and commitment.p_const and commitment.wide_mttn_hours
    hours = commitment.mttn_hours
    narrow = {"p_sat": commitment.rate_per_hour * hours, "mfd_sat_hours": hours}
    wide = {"p_const": commitment.p_const, "mfd_const_hours": commitment.wide_mttn_hours}
    return given(narrow | wide, DEFAULT) | _default_errors(key)


def overbound(monitoring: MonitoringBlock, key: str) -> Values:
    """The URA and the bias that cover the worst satellite, if the set has a run of the monitor.

    Days of samples cannot show the far tail, so they may raise the default URA but never lower it.
    """
    summary = monitoring.run.constellations.get(key) if monitoring.results else None
    if not (summary and summary.histograms and key in NOMINAL):
        return {}
    names = {histogram.satellite for histogram in summary.histograms}
    errors = [Errors([h for h in summary.histograms if h.satellite == name]) for name in names]
    bias_m = max(satellite.bound(monitoring.b_nom_m).b_nom_m for satellite in errors)
    bounds = [satellite.bound(bias_m) for satellite in errors]  # More bias needs less sigma.
    bias_m, sigma_m = map(max, zip(*bounds, strict=True))
    if key == "gps":  # Its receivers take the broadcast URA, however small the errors are.
        sigma_m = max(sigma_m, sorted(each.mean_ura_m for each in errors)[len(errors) // 2])
    ura_m = math.ceil(round(100 * sigma_m, 6)) / 100
    raised = {"ura_m": ura_m} if ura_m > NOMINAL[key].ura_m else {}
    return given(raised | {"b_nom_m": bias_m}, OVERBOUND)


def system(
    key: str, name: str, block: ConstellationBlock, found: Values | None, flags: Values, source: str
) -> System:
    """Only the history's constellation has values that the dossier has `found`."""
    borrows = found is not None and key not in NOMINAL
    values = _defaults(key) | (_default_errors(_STAND_IN) if borrows else {}) | (found or {})
    values |= given(block.stated, STATED) | flags
    lacking = [] if key in NOMINAL or borrows or block.almanac else ["an almanac"]
    lacking += [field for field in ("p_sat", "p_const", "ura_m", "ure_m") if field not in values]
    if lacking:
        raise InputError(
            f"{source}: {quoted(name)} has no defaults. {suggestion(key, NOMINAL)} A constellation"
            f" of your own needs {', '.join(lacking)}."
        )
    name = known_constellations().get(key, {}).get("name", name)
    return System(key, name, block.almanac_file, values)

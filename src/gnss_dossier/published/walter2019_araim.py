"""The inputs of Walter et al. (2019) on ARAIM, and every value that it prints, recomputed."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from gnss_dossier._support import bundled
from gnss_dossier._support.domain import HOURS_PER_YEAR
from gnss_dossier.params import Study
from gnss_dossier.params.loading import load_set
from gnss_dossier.rates.earth_rotation import pole_shift_m
from gnss_dossier.rates.estimator import hours_to_validate, mean_rate, threshold_probability
from gnss_dossier.rates.windows import stepped_windows

KEY = "walter2019-araim"

GPS_YEARS = 11
EARTH_ORIENTATION_LAST_YEAR = 2018


class WideCase(NamedTuple):
    """A worked example of section VII."""

    label: str
    seen: int
    padding: int
    years: int
    lasted_hours: float | None = None

    @property
    def faults(self) -> int:
        return self.seen + self.padding


WIDE_CASES = {
    "GPS, one fault in 11 y": WideCase("GPS", 0, 1, GPS_YEARS),
    "GLONASS, two in 9 y": WideCase("GLONASS, unpadded", 2, 0, 9, 10.0),
    "GLONASS, three in 9 y": WideCase("GLONASS, padded", 2, 1, 9),
    "GLONASS, two in 8 y": WideCase("GLONASS after 2009", 1, 1, 8, 9.5),
}
_WINDOW_CELLS = {6: "two", 12: "three", 36: "four", 48: "five"}


@cache
def paper_study() -> Study:
    part = "araim_probabilities"
    return load_set(str(bundled.PARAMS / "published.yml"), [f"parts={part}"]).study.for_part(part)


def glonass_study() -> Study:
    """The four yearly counts that the paper prints, against the draft commitment that it quotes."""
    return load_set(str(bundled.PARAMS / "glonass.yml"), ["commitment.rate_per_hour=1e-4"]).study


def has_paper_inputs(study: Study) -> bool:
    def inputs(of: Study) -> tuple[object, ...]:
        history, settings = of.history, of.parameters.araim_probabilities
        faults = [(fault.onset, fault.wide, fault.duration_hours) for fault in history.faults or ()]
        promised = vars(of.commitment) | {"source": None}
        chosen = settings.model_dump(exclude={"history", "group_by", "group_satellites"})
        observed = history.period, history.exposure, faults, history.undated
        return of.parameters.hypothetical, observed, promised, chosen

    return inputs(study) == inputs(paper_study())


def wide_fault_cells() -> dict[str, float]:
    """The worked examples of section VII, which depend on no history."""
    cells = {}
    for rate, name in (1e-4, "1e-4"), (1e-5, "1e-5"):
        for faults, count in enumerate(["no fault", "one fault", "two faults"]):
            hours = float(hours_to_validate(rate, faults))
            cells[f"hours to {name}, {count}"] = hours
            cells[f"years to {name}, {count}"] = hours / HOURS_PER_YEAR
    for name, case in WIDE_CASES.items():
        cells[name] = float(mean_rate(case.faults, case.years * HOURS_PER_YEAR))
        if lasted_hours := case.lasted_hours:
            cells[f"GLONASS Pconst, {lasted_hours:g} h"] = cells[name] * lasted_hours
    return cells


def window_cells(worst_rates: Mapping[float, float]) -> dict[str, float]:
    """The worst stepped rate of GPS for each length, and what the GLONASS counts allow."""
    glonass = stepped_windows(glonass_study().history, 36)
    assert glonass
    return {
        **{f"GPS {m} months, {count} faults": worst_rates[m] for m, count in _WINDOW_CELLS.items()},
        "GLONASS 36 months": glonass.worst_rate_per_hour,
    }


def recompute() -> dict[str, dict[str, float]]:
    study = paper_study()
    stepped = [stepped_windows(study.history, months) for months in _WINDOW_CELLS]
    advice = study.recommendation
    threshold = study.commitment.threshold_sigmas or 0
    return {
        "Section IV": {"GPS, beyond 4.42 sigma": float(threshold_probability(threshold))},
        "Section V": {"cm per milliarcsecond": float(100 * pole_shift_m(1))},
        "Section VII": wide_fault_cells() | {"GPS Pconst": advice.wide.recommended},
        "Section VIII": window_cells({w.months: w.worst_rate_per_hour for w in stepped if w})
        | {"GPS Psat": advice.narrow.recommended},
    }

"""What the explorers show at one position of their controls: a few sentences and a figure."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier.display import figures, words
from gnss_dossier.params.parts.fmea_raim import RaimBlock
from gnss_dossier.raim import model, vertical_protection_level
from gnss_dossier.rates import poisson, priors

_NEGLIGIBLE = 1e-15
_SURE_TO_BE_SEEN = 40  # A bias in parity. SciPy's series is slow far beyond it.


@dataclass(frozen=True)
class View:
    """Plain text, and a figure with its description unless there is no result to draw."""

    text: str
    drawing: Figure | None = None
    description: str = ""


def _chance(probability: float) -> str:
    if probability < _NEGLIGIBLE:
        return f"below {words.tail(_NEGLIGIBLE)}"
    return "above 0.999" if probability > 0.999 else f"of {words.number(probability)}"


def rate_view(
    faults: int, years: float, satellites: int, prior: str, tail: float, commitment_per_hour: float
) -> View:
    """The posterior of the rate per satellite-hour, and its bound, against the commitment."""
    belief = priors.gamma_prior(prior, satellites)
    hours_a_year = satellites * HOURS_PER_YEAR
    hours = years * hours_a_year
    try:
        shape, span = poisson.posterior(faults, hours, belief)
    except ValueError as error:
        return View(f"There is no bound. {error}")
    bound = float(poisson.gamma_bound(shape, span, tail))
    above = float(poisson.exceedance_probability(commitment_per_hour, faults, hours, belief))
    needed = float(poisson.exposure_to_support(commitment_per_hour, faults, tail, belief))
    verdict = (
        "The bound supports the commitment."
        if bound <= commitment_per_hour
        else "The bound does not support the commitment. With no further fault, it would after"
        f" {words.up(needed / hours_a_year, 3)} years in all."
    )
    text = (
        f"With {words.counted(faults, 'fault')} in {words.whole(hours)} satellite-hours, the"
        f" posterior mean is {words.scientific(float(shape / span), 3)} per satellite-hour, and the"
        f" bound at {words.confidence(tail)} is {words.bound(bound, 3)}. The rate exceeds the"
        f" commitment of {words.tail(commitment_per_hour)} with a probability {_chance(above)}."
        f" {verdict}"
    )

    drawing, (density, waiting) = figures.new(2, 2.7)
    # Axes that change only by whole decades let the eye follow the curve as it moves.
    low = 10.0 ** math.floor(math.log10(min(commitment_per_hour / 100, bound / 10)))
    high = 10.0 ** math.ceil(math.log10(max(commitment_per_hour * 10, bound * 2)))
    rate = np.union1d(np.geomspace(low, high, 600), bound)
    height = rate * poisson.gamma_density(rate, shape, span)
    density.plot(rate, height, label="Posterior")
    density.fill_between(
        rate, height, where=rate >= bound, color=figures.RED, alpha=0.4, linewidth=0, label="Tail"
    )
    figures.mark(density, bound, np.interp(bound, rate, height), "The bound")
    figures.reference_line(density, commitment_per_hour, "Commitment", vertical=True)
    density.set(
        xlabel="Rate (per satellite-hour)", ylabel="Density per unit of ln(rate)", xlim=(low, high)
    )
    figures.log_scale(density, "x")

    watched = np.geomspace(min(0.3, years / 1.5), max(100, 1.5 * years), 60)
    bounds = poisson.poisson_bound(faults, watched * hours_a_year, tail, belief)
    waiting.plot(watched, bounds, "-.", color=figures.GREEN, label="Same count, other times")
    figures.mark(waiting, years, bound, "The bound")
    figures.reference_line(waiting, commitment_per_hour, "Commitment")
    waiting.set(xlabel="Monitored time (years)", ylabel="Bound (per satellite-hour)")
    figures.log_scale(waiting, "xy")
    figures.legend(drawing, 5)
    return View(
        text, drawing, "The posterior density with its bound, and the bound against monitored time."
    )


class BiasedSky:
    """The example sky of the sections on RAIM, with a bias on one satellite, counted from 0."""

    def __init__(self, settings: RaimBlock) -> None:
        angles = settings.example_sky()
        sky = model.solve_sky(*angles) if angles else None
        if angles is None or sky is None:
            raise ValueError("No epoch has a geometry that RAIM can check. Lower 'mask_deg'.")
        self.azimuth_deg, self.elevation_deg, self.sigma_m = angles
        self.sky, self.p_md = sky, settings.p_md

    def level_m(self, p_fa: float) -> float:
        """The exact vertical protection level."""
        angles = self.azimuth_deg, self.elevation_deg
        return float(vertical_protection_level(*angles, self.sigma_m, p_fa=p_fa, p_md=self.p_md))

    def detectable_m(self, p_fa: float) -> FloatArray:
        """For each satellite, the bias that is missed with probability `p_md`."""
        in_parity = model.detectable_bias(self.sky.freedom, p_fa, self.p_md)
        return in_parity * self.sigma_m / self.sky.visibility

    def effect(
        self, bias_m: ArrayLike, satellite: int, p_fa: float
    ) -> tuple[FloatArray, FloatArray]:
        """The size of the mean vertical error in metres, and the probability of no alarm."""
        in_parity = np.abs(bias_m) / self.sigma_m[satellite] * self.sky.visibility[satellite]
        missed = model.undetected(np.minimum(in_parity, _SURE_TO_BE_SEEN), self.sky.freedom, p_fa)
        return in_parity * self.sky.slopes_m[satellite], missed

    def misleading(self, error_m: FloatArray, missed: FloatArray, level_m: float) -> FloatArray:
        """The probability of an error beyond the level with no alarm, for an `effect`."""
        return missed * model.beyond(level_m / self.sky.sigma_m, error_m / self.sky.sigma_m)


def bias_view(case: BiasedSky, bias_m: float, satellite: int, p_fa: float, reach_m: float) -> View:
    """Detection against the vertical error, and the risk, for biases up to `reach_m`."""
    level = case.level_m(p_fa)
    error, missed = case.effect(bias_m, satellite, p_fa)
    risk = float(case.misleading(error, missed, level))
    text = (
        f"A bias of {bias_m:g} m on satellite {satellite + 1} moves the vertical position by"
        f" {error:.1f} m on average. RAIM raises an alarm with a probability"
        f" {_chance(1 - float(missed))}. The error passes the protection level of"
        f" {words.up(level, 3)} m without an alarm with a probability {_chance(risk)}, where"
        f" {words.tail(case.p_md)} is allowed."
    )

    drawing, (detection, hazard) = figures.new(2, 2.7)
    biases, floor = np.linspace(0, reach_m, 200), case.p_md * 1e-12
    for index in range(case.sigma_m.size):
        errors, misses = case.effect(biases, index, p_fa)
        style = (
            {"color": figures.BLUE, "label": "This satellite", "zorder": 3}
            if index == satellite
            else {"color": figures.GREY, "label": "Others", "linewidth": 0.5, "alpha": 0.6}
        )
        detection.plot(errors, 1 - misses, "-", **style)
        risks = np.maximum(case.misleading(errors, misses, level), floor / 10)
        hazard.plot(biases, risks, "-", **style)
    figures.mark(detection, error, 1 - missed, "This bias")
    detection.axvline(level, color=figures.RED, linestyle=":", label="Protection level")
    detection.set(xlabel="Mean vertical error (m)", ylabel="Probability of detection")
    if risk >= floor:
        figures.mark(hazard, bias_m, risk, "This bias")
    figures.reference_line(hazard, case.p_md, "Allowed")
    hazard.set(xlabel="Bias (m)", ylabel="Probability of HMI", ylim=(floor, 1))
    figures.log_scale(hazard, "y")
    figures.legend(drawing, 5)
    return View(
        text,
        drawing,
        "Detection against the vertical error, and the probability of HMI against bias.",
    )

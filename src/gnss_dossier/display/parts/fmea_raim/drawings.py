"""The figures on RAIM."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.display import figures
from gnss_dossier.display.parts.fmea_raim.sentences import PANELS
from gnss_dossier.raim.model import Sky
from gnss_dossier.raim.simulation import simulate


def bias_density(density: pd.DataFrame) -> Figure:
    """A column for each type of failure and one for the total, indexed by bias."""
    drawing, axes = figures.new(height_inches=2.7)
    for kind in ["total", *density.columns.drop("total")]:
        own, width = density[kind], 2.4 if kind == "total" else 1.1
        axes.plot(own.where(own > 0), label=kind.capitalize(), linewidth=width)
    peak = density.total.max()
    axes.set(xlabel="Bias (m)", ylabel="Probability per metre", ylim=(peak * 1e-8, peak * 3))
    figures.log_scale(axes, "xy")
    figures.legend(drawing, 6)
    return drawing


def _cloud(
    axes: Axes, sky: Sky, bias: float, threshold: float, true_ratio: float | np.ndarray = 1.0
) -> None:
    """Simulated epochs with that bias on the steepest satellite, the slope and the threshold."""
    errors = np.random.RandomState(0).standard_normal((250, sky.vertical_m.size)) * true_ratio
    error, test = simulate(sky, errors, int(sky.slopes_m.argmax()), bias)
    axes.plot(test, error, ".", color=figures.SKY, markersize=2.5, label="Simulated epochs")
    reach = np.array([0, max(1.15 * bias, threshold) + 2])
    axes.plot(
        reach,
        reach * sky.slopes_m.max(),
        "-",
        color=figures.INK,
        linewidth=0.8,
        label="Steepest slope",
    )
    figures.reference_line(axes, threshold, "Threshold", vertical=True)
    axes.set(xlabel="Test statistic", ylabel="Vertical error (m)", xlim=(0, None))


def _hazard_region(axes: Axes, threshold: float, level_m: float) -> None:
    """Where the error is beyond the level and there is no alarm."""
    top = max(axes.get_ylim()[1], 1.25 * level_m)
    axes.fill_between(
        [0, threshold], level_m, top, color=figures.RED, alpha=0.2, linewidth=0, label="HMI"
    )
    axes.set_ylim(top=top)


def error_against_test(
    sky: Sky, threshold: float, detectable: float, level_m: float, true_ratio: FloatArray
) -> Figure:
    """With sigmas `true_ratio` times their weights (left), and with matched weights (right)."""
    drawing, (mismatched, matched) = figures.new(2, 2.7)
    _cloud(mismatched, sky, threshold, threshold, true_ratio)
    mismatched.set_title("One sigma three times its weight", loc="left")
    _cloud(matched, sky, detectable, threshold)
    _hazard_region(matched, threshold, level_m)
    matched.set_title("Matched weights, detectable bias", loc="left")
    figures.legend(drawing)
    return drawing


def nested_search(
    curve: pd.Series,
    rounds: Sequence[tuple[FloatArray, FloatArray]],
    sky: Sky,
    threshold: float,
    level_m: float,
    p_md: float,
) -> Figure:
    """The risk against bias with the first rounds of the search, and the region at its last."""
    drawing, (search, region) = figures.new(2, 2.9)
    search.plot(curve, label="Risk")
    for number, marker in enumerate("ox+"):
        search.plot(*rounds[number], marker, fillstyle="none", label=f"Round {number + 1}")
    figures.reference_line(search, p_md, r"$P_\mathrm{md}$")
    search.set(xlabel="Bias in parity", ylabel="Probability of HMI")
    _cloud(region, sky, rounds[-1][0][4], threshold)
    _hazard_region(region, threshold, level_m)
    figures.legend(drawing, 5)
    return drawing


def day_of_levels(
    hours: FloatArray, levels_m: FloatArray, slower: Sequence[pd.DataFrame], limit_m: float
) -> Figure:
    """`levels_m` is by method, epoch and place. `slower` has a table for each place, by hour."""
    drawing, _ = figures.new(1, 1.15 * len(slower) + 0.9, rows=len(slower), sharex=True)
    for index, (axes, few) in enumerate(zip(drawing.axes, slower, strict=True)):
        # A level off the top of the scale may be infinite.
        conventional, exact = np.minimum(levels_m[:, :, index], 4 * limit_m)
        axes.plot(hours, conventional, "-", linewidth=0.7, label="Conventional")
        axes.plot(hours, exact, "-", linewidth=1.4, label="Exact")
        axes.plot(few.gaussian, "o", fillstyle="none", label="Gaussian")
        if "ideal" in few:
            axes.plot(few.ideal, "x", label="Ideal")
        figures.reference_line(axes, limit_m, "Alert limit")
        axes.set(ylim=(0, 3 * limit_m), ylabel=f"({PANELS[index]}) VPL (m)")
    axes.set(xlabel="Time (h)", xticks=range(0, 25, 3))
    figures.legend(drawing, 5)
    return drawing

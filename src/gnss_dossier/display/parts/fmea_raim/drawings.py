"""The plane of error against test statistic, which two sections on RAIM draw."""

import numpy as np
from matplotlib.axes import Axes

from gnss_dossier.display import figures
from gnss_dossier.raim.model import Sky
from gnss_dossier.raim.simulation import simulate


def cloud(
    axes: Axes, sky: Sky, bias: float, threshold: float, true_ratio: float | np.ndarray = 1.0
) -> None:
    """Simulated epochs with that bias on the steepest satellite, the slope and the threshold."""
    errors = np.random.RandomState(0).standard_normal((250, sky.vertical_m.size)) * true_ratio
    error, test = simulate(sky, errors, int(sky.slopes_m.argmax()), bias)
    axes.plot(test, error, ".", color=figures.SKY, markersize=2.5, label="Simulated epochs")
    reach = np.array([0, max(1.15 * bias, threshold) + 2])
    along_m = reach * sky.slopes_m.max()
    axes.plot(reach, along_m, "-", color=figures.INK, linewidth=0.8, label="Steepest slope")
    figures.reference_line(axes, threshold, "Threshold", vertical=True)
    axes.set(xlabel="Test statistic", ylabel="Vertical error (m)", xlim=(0, None))


def hazard_region(axes: Axes, threshold: float, level_m: float) -> None:
    """Where the error is beyond the level and there is no alarm."""
    top = max(axes.get_ylim()[1], 1.25 * level_m)
    axes.fill_between(
        [0, threshold], level_m, top, color=figures.RED, alpha=0.2, linewidth=0, label="HMI"
    )
    axes.set_ylim(top=top)

"""The drawing that the worked sky and the course share."""

import numpy as np
from matplotlib.axes import Axes

from gnss_dossier.araim.levels import Monitor
from gnss_dossier.display import figures


def risk_curves(axes: Axes, monitor: Monitor) -> None:
    """The vertical risk against the level, by the number of satellites that a mode leaves out."""
    level_m, budget = monitor.level_m[2], monitor.budget[2]
    trials_m = np.linspace(0, 1.4 * level_m, 300)
    risks = np.array([monitor.risks(trial_m)[:, 2] for trial_m in trials_m])
    left_out = monitor.deleted.sum(axis=1)
    groups = {"Fault-free": left_out == 0, "One satellite": left_out == 1, "Several": left_out > 1}
    for name, members in groups.items():
        if members.any():
            axes.plot(trials_m, np.maximum(risks[:, members].sum(axis=1), 1e-30), label=name)
    figures.reference_line(axes, budget, "Budget")
    figures.mark(axes, level_m, budget, "VPL")
    axes.set(xlabel="Vertical level (m)", ylabel="Bound on the risk", ylim=(budget / 1000, 3))
    axes.set_xlim(0, trials_m[-1])
    figures.log_scale(axes, "y")

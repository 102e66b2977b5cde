"""A history on an axis of time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier.display import figures
from gnss_dossier.rates.history import History

_COLUMNS = 1000  # Faults closer than this resolves share a mark, which bounds the figure's size.


def _in_years(history: History) -> bool:
    return history.period.years >= 2.5


def on_axis(history: History, hours: ArrayLike) -> FloatArray:
    """Positions on `time_axis`: calendar years, or days for a short period."""
    if not _in_years(history):
        return np.asarray(hours) / 24
    start = history.period.start
    return start.year + (24 * (start.timetuple().tm_yday - 1) + np.asarray(hours)) / HOURS_PER_YEAR


def time_axis(axes: Axes, history: History, label: str) -> None:
    unit = "year" if _in_years(history) else f"days from {history.period.start}"
    axes.set(xlabel=f"{label} ({unit})", xlim=on_axis(history, [0, history.period.hours]))
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))


def fault_marks(axes: Axes, history: History) -> None:
    """A mark for each dated fault of a log, or a bar for each count."""
    period = history.period
    if history.faults is None:
        edges = on_axis(history, history.count_edges_hours)
        totals = [counts.total for counts in (history.by_year or {0: history.counts}).values()]
        axes.bar(edges[:-1], totals, np.diff(edges), align="edge", edgecolor="white")
        axes.set(ylabel="Faults", ylim=(0, 1.1 * max(1, *totals)))
        axes.yaxis.set_major_locator(MaxNLocator(3, integer=True))
        return
    grid = np.linspace(0, period.hours, _COLUMNS + 1)
    for wide, colour in (False, figures.BLUE), (True, figures.RED):
        hours = [period.hours_to(f.onset) for f in history.faults if f.wide == wide]
        marks = on_axis(history, grid[np.unique(np.searchsorted(grid, hours))])
        axes.vlines(marks, wide - 0.35, wide + 0.35, color=colour, clip_on=False)
    axes.set(yticks=[0, 1], yticklabels=["Narrow", "Wide"], ylim=(-0.6, 1.6))

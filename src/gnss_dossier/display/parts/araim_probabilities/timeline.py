"""A history's faults in time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from gnss_dossier.display import figures
from gnss_dossier.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier.rates.history import History

_COLUMNS = 1000  # Faults closer than this resolves share a mark, which bounds the figure's size.


def _in_years(history: History) -> bool:
    return history.period.years >= 2.5


def calendar_years(history: History, hours: ArrayLike) -> FloatArray:
    """Positions on `year_axis`: calendar years, or days for a short period."""
    if not _in_years(history):
        return np.asarray(hours) / 24
    start = history.period.start
    return start.year + (24 * (start.timetuple().tm_yday - 1) + np.asarray(hours)) / HOURS_PER_YEAR


def year_axis(axes: Axes, history: History, label: str) -> None:
    unit = "year" if _in_years(history) else f"days from {history.period.start}"
    axes.set(xlabel=f"{label} ({unit})", xlim=calendar_years(history, [0, history.period.hours]))
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))


def timeline(history: History) -> Figure:
    drawing, (events, running) = figures.new(1, 3.0, rows=2, sharex=True, height_ratios=[1, 2])
    period, onsets = history.period, history.narrow_onsets
    grid = np.linspace(0, period.hours, _COLUMNS + 1)
    if history.by_year:
        edges = calendar_years(history, period.year_edges_hours)
        totals = [counts.total for counts in history.by_year.values()]
        events.bar(edges[:-1], totals, np.diff(edges), align="edge", edgecolor="white")
        events.set(ylabel="Faults", ylim=(0, 1.1 * max(1, *totals)))
        events.yaxis.set_major_locator(MaxNLocator(3, integer=True))
        running.plot(edges, np.append(0, np.cumsum(onsets.counts)), marker="o", label="Seen")
    else:
        for wide, colour in (False, figures.BLUE), (True, figures.RED):
            hours = [period.hours_to(f.onset) for f in history.faults or () if f.wide == wide]
            marks = calendar_years(history, grid[np.unique(np.searchsorted(grid, hours))])
            events.vlines(marks, wide - 0.35, wide + 0.35, color=colour, clip_on=False)
        events.set(yticks=[0, 1], yticklabels=["Narrow", "Wide"], ylim=(-0.6, 1.6))
        seen = np.searchsorted(np.sort(onsets.earliest), grid, "right")
        running.step(calendar_years(history, grid), seen, where="post", label="Seen")
    steady = history.counts.narrow * history.exposure.until(grid) / history.exposure_hours
    running.plot(calendar_years(history, grid), steady, label="At a steady rate")
    running.set(ylabel="Narrow faults so far")
    running.yaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    year_axis(running, history, "Time")
    figures.legend(drawing)
    return drawing

"""Maps of a quantity over latitude and longitude, with coastlines that ship with the package."""

from collections.abc import Mapping
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.display import figures

# Light enough throughout for the coastlines to show, and rising in brightness for grey print.
_COLOURS = ListedColormap(mpl.colormaps["viridis"](np.linspace(0.2, 1, 128)))


_tick = FuncFormatter(lambda value, _: f"{round(value, 4) + 0:g}")


def _coastlines() -> list[FloatArray]:
    lines = (Path(__file__).with_name("data") / "coastlines.txt").read_text("ascii").splitlines()
    return [np.array([p.split(",") for p in line.split()], dtype=float) for line in lines[1:]]


def filled_maps(
    lat_deg: FloatArray,
    lon_deg: FloatArray,
    panels: dict[str, FloatArray],
    label: str,
    levels: ArrayLike,
) -> Figure:
    """A map for each named array of latitudes by longitudes, one above the other, on one scale."""
    aspect = np.ptp(lat_deg) / np.ptp(lon_deg)
    drawing, _ = figures.new(
        1, len(panels) * (5.0 * aspect + 0.3) + 0.4, rows=len(panels), sharex=True
    )
    for axes, (title, values) in zip(drawing.axes, panels.items(), strict=True):
        filled = axes.contourf(
            lon_deg, lat_deg, np.ma.masked_invalid(values), levels, cmap=_COLOURS
        )
        axes.add_collection(LineCollection(_coastlines(), colors=figures.INK, linewidths=0.5))
        axes.set(xlim=lon_deg[[0, -1]], ylim=lat_deg[[0, -1]], aspect="equal")
        axes.set_ylabel("Latitude (degrees)")
        axes.set_title(title, loc="left")
        axes.grid(False)
    axes.set(xlabel="Longitude (degrees)")
    drawing.colorbar(filled, ax=drawing.axes, label=label, shrink=0.8, format=_tick)
    return drawing


def availability_maps(
    lat_deg: FloatArray, lon_deg: FloatArray, named: Mapping[str, FloatArray]
) -> Figure:
    """The world's share of the day, for each title."""
    shares = np.array(list(named.values()))
    closed = 100 * np.dstack([shares, shares[..., :1]])
    panels = dict(zip(named, closed, strict=True))
    # From the least value found, or a good constellation's map would be of one colour, up to 100%.
    span = max(100 - closed.min(), 1)
    below = np.array(MaxNLocator(20, steps=[1, 2, 5, 10]).tick_values(0, span))
    levels = 100 - below[(below >= 0) & (below <= 100)][::-1]
    ticks = levels[::-2].copy()  # Counted from the top, so that 100 is among them.
    levels[[0, -1]] += -1e-6, 1e-6  # So that the least and the greatest value are filled.
    drawing = filled_maps(
        lat_deg, np.append(lon_deg, 180), panels, "Availability (% of the day)", levels
    )
    drawing.axes[-1].set_yticks(ticks)
    return drawing

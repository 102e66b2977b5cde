"""Sketches of the five definitions of a failure. The curves are made up, not data."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.display import figures
from gnss_dossier.display.figures import BLUE, GREY, RED


def _bell(x: FloatArray, mean: float, sigma: float) -> FloatArray:
    return np.exp(-0.5 * ((x - mean) / sigma) ** 2) / sigma


def _shade(axes: Axes, x: FloatArray, low: FloatArray | float, high: FloatArray) -> None:
    axes.fill_between(x, low, high, where=(high > low).tolist(), color=RED, alpha=0.35, linewidth=0)


def _over_time(axes: Axes, curve: FloatArray, limit_name: str, quantity: str) -> None:
    time = np.linspace(0, 1, curve.size)
    axes.plot(time, curve)
    _shade(axes, time, 1.0, curve)
    figures.reference_line(axes, 1.0, limit_name)
    axes.text(0.02, 1.04, limit_name, color=GREY)
    axes.set(xlabel="Time", ylabel=quantity, ylim=(0, 1.8), xlim=(0, 1))


def _position(axes: Axes) -> None:
    turn = np.linspace(0, 1, 200)
    east = 1.75 * turn**2 + 0.22 * np.sin(17 * turn) * (1 - turn)
    north = 0.7 * turn**3 + 0.25 * np.sin(11 * turn) * (1 - turn)
    outside = np.hypot(east, north) > 1
    axes.add_patch(Circle((0, 0), 1, fill=False, edgecolor=GREY, linestyle=(0, (4, 2))))
    axes.plot(east[~outside], north[~outside])
    axes.plot(east[outside], north[outside], color=RED, linestyle="-", linewidth=2.6)
    axes.text(0, -0.72, "alert limit", color=GREY, ha="center")
    axes.set(xlabel="Error east", ylabel="Error north", xlim=(-1.2, 1.9), ylim=(-1.3, 1.3))
    axes.set_aspect("equal")


def _densities(axes: Axes, actual: FloatArray, error: FloatArray, name: str) -> None:
    model = _bell(error, 0, 1)
    axes.plot(error, model, color=GREY, linestyle="--")
    axes.plot(error, actual, color=BLUE, linestyle="-")
    _shade(axes, error, model, np.where(error > 0.8, actual, 0))
    axes.text(-1.2, 0.62, "model", color=GREY, ha="right")
    axes.text(3.2, 0.86, name, color=BLUE, ha="center")
    axes.set(xlabel="Range error", ylabel="Density", ylim=(0, 1.25))


def five_definitions() -> Figure:
    drawing, grid = figures.new(3, 3.7, rows=2)
    ranging, position, integrity, overbound, statistical, key = grid.flat
    time, error = np.linspace(0, 1, 300), np.linspace(-4, 5.5, 300)
    ripple = 0.3 + 0.07 * np.sin(40 * time) + 0.05 * np.sin(67 * time)
    ramp = np.where(time < 0.82, np.maximum(time - 0.42, 0) * 3.4, 0)
    _over_time(ranging, ripple + ramp, "threshold", "Size of range error")
    _position(position)
    _over_time(integrity, 0.2 + 0.13 * _bell(time, 0.68, 0.1), "allowed risk", "Risk without alert")
    _densities(
        overbound, 0.8 * _bell(error, 0, 0.75) + 0.13 * _bell(error, 2.9, 0.5), error, "actual"
    )
    _densities(statistical, _bell(error, 2.2, 1.3), error, "failed state")
    names = ["Ranging", "Positioning", "Integrity", "Overbounding", "Statistical"]
    for letter, name, axes in zip("abcde", names, grid.flat, strict=False):
        axes.set_title(f"({letter}) {name} failure", loc="left")
        axes.set(xticks=[], yticks=[])
    key.set_axis_off()
    key.text(
        0.05, 0.5, "Sketches, not data.\n\nShading or a heavy line\nmarks the failure.", va="center"
    )
    return drawing

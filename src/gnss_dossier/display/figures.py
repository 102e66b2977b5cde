"""One style for all figures: safe for colour-blind readers, and legible in grey."""

import io
import math
import re
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike

# Okabe and Ito's palette. Each colour goes with its own dashes.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9",
)  # fmt: skip
INK, GREY, PALE, BROWN = "#1c2430", "#6b7280", "#dbe7f1", "#7a4a10"
WIDTH_INCHES = 6.4
# Eight: the paper's seven priors and the user's own.
_DASHES = [
    "-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 3)), (0, (1, 3)),
    (0, (3, 1, 3, 1, 1, 1)),
]  # fmt: skip
_STYLE: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 9.5,
    "figure.figsize": (WIDTH_INCHES, 3),
    "axes.titlesize": 9.5,
    "axes.prop_cycle": cycler(
        color=[BLUE, RED, GREEN, INK, ORANGE, PURPLE, SKY, BROWN], linestyle=_DASHES
    ),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e5e7eb",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "legend.handlelength": 2.6,
}


def use_style() -> None:
    mpl.rcdefaults()  # A personal matplotlibrc must not change a dossier.
    mpl.rcParams.update(_STYLE)


def new(
    panels: int = 1, height_inches: float = 2.5, rows: int = 1, **shared: Any
) -> tuple[Figure, Any]:
    """A figure as wide as the text, and its axes: one, or an array of them."""
    use_style()
    drawing = Figure(figsize=(WIDTH_INCHES, height_inches), layout="constrained")
    return drawing, drawing.subplots(rows, panels, **shared)


def svg(drawing: Figure) -> bytes:
    """Without a date or a version, so that it is the same on every run."""
    buffer = io.BytesIO()
    # A figure of the user's may have no layout, and would lose its labels at the edges.
    crop = None if drawing.get_layout_engine() else "tight"
    with mpl.rc_context({"svg.hashsalt": "gnss-dossier", "svg.fonttype": "path"}):
        drawing.savefig(
            buffer, format="svg", bbox_inches=crop, metadata={"Date": None, "Creator": None}
        )
    return buffer.getvalue()


def reference_line(axes: Axes, value: float, label: str, vertical: bool = False) -> None:
    """A commitment or an allocation, to read the curves against."""
    line = axes.axvline if vertical else axes.axhline
    line(value, color=GREY, linestyle=(0, (4, 2)), linewidth=1.0, label=label)


def mark(axes: Axes, x: ArrayLike, y: ArrayLike, label: str) -> None:
    """The reader's own case among the curves."""
    axes.plot(x, y, "D", color=INK, markerfacecolor=ORANGE, markersize=6, label=label, zorder=5)


def legend(drawing: Figure, columns: int = 4) -> None:
    """One legend above the axes, where it can hide no curve whatever the data."""
    entries = {
        label: handle
        for axes in drawing.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    drawing.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=columns)


def _tick(value: float, _position: int | None = None) -> str:
    if value <= 0 or 0.01 <= value <= 1000:
        return f"{value:g}"
    exponent = math.floor(math.log10(value) + 1e-9)
    digit = f"{value / 10**exponent:.3g}"
    return f"$10^{{{exponent}}}$" if digit == "1" else rf"${digit}\times10^{{{exponent}}}$"


def log_scale(axes: Axes, which: str) -> None:
    """Make 'x', 'y' or 'xy' logarithmic, with enough labels. Call it after plotting."""
    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = axes.xaxis if name == "x" else axes.yaxis
        low, high = sorted(axis.get_view_interval())
        decades = math.log10(high / low)
        steps = (1,) if decades > 2.5 else (1, 2, 5) if decades > 1 else (1, 2, 3, 5)
        axis.set_major_locator(
            LogLocator(subs=steps, numticks=8) if decades > 0.6 else MaxNLocator(4)
        )
        axis.set_major_formatter(FuncFormatter(_tick))
        axis.set_minor_formatter(NullFormatter())


def typeset(label: str) -> str:
    """A label with its powers of ten as mathematics: the figures' font lacks superscripts."""
    plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    return re.sub("10([⁻⁰¹²³⁴-⁹]+)", lambda match: f"$10^{{{match[1].translate(plain)}}}$", label)


def plain(text: str) -> str:
    """A label from a file, with nothing that could be mathematics or lack a glyph."""
    return re.sub(r"[^A-Za-z0-9 -]", "?", text[:20])

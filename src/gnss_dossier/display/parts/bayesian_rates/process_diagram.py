"""The steps from a fault history to a bound on the total rate, as a flow chart."""

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from gnss_dossier.display import figures, words
from gnss_dossier.display.figures import BLUE, GREY, PALE
from gnss_dossier.rates.total import TotalRate

_HALF_HEIGHT = 0.34


def bounding_process(total: TotalRate, tail: float) -> Figure:
    """The chart, filled in with the counts and bounds of `total`."""
    drawing, axes = figures.new(height_inches=3.5)

    def box(x: float, y: float, heading: str, detail: str, half_width: float = 2.3) -> None:
        corner = (x - half_width, y - _HALF_HEIGHT)
        axes.add_patch(
            FancyBboxPatch(
                corner, 2 * half_width, 2 * _HALF_HEIGHT, boxstyle="round,pad=0,rounding_size=0.05",
                facecolor=PALE, edgecolor=BLUE, linewidth=0.7,
            )
        )  # fmt: skip
        axes.text(x, y + 0.14, heading, ha="center", va="center", weight="bold")
        axes.text(x, y - 0.16, detail, ha="center", va="center")

    def arrow_down(x: float, y: float) -> None:
        style = {"arrowstyle": "-|>", "color": GREY, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
        axes.annotate("", (x, y - 1 + _HALF_HEIGHT), (x, y - _HALF_HEIGHT), arrowprops=style)

    def per_hour(rate: float) -> str:
        return f"{figures.typeset(words.bound(rate))} per satellite-hour"

    box(5, 4, "Define a failure, and search the history for it", "Sort the faults by kind", 4.8)
    box(2.5, 3, "Continuous faults", f"{total.continuous_faults:,}, with hypotheses H1 and H2")
    box(7.5, 3, "Discrete faults", f"{total.discrete_faults:,}, with hypothesis H3")
    box(2.5, 2, "Poisson count, Gamma posterior", f"{total.continuous_hours:,.0f} satellite-hours")
    samples = (
        f"{total.discrete_hours / total.sample_hours:,.0f} samples of {total.sample_hours:g} h"
    )
    box(7.5, 2, "Binomial count, Beta posterior", samples)
    box(2.5, 1, "Upper bound", per_hour(float(total.continuous_bound(tail))))
    box(7.5, 1, "Upper bound, over the sample length", per_hour(float(total.discrete_bound(tail))))
    box(5, 0, "Add the two", per_hour(float(total.summed_bound(tail))), 4.8)
    for x in 2.5, 7.5:
        for y in 4, 3, 2, 1:
            arrow_down(x, y)
    axes.set(xlim=(0, 10), ylim=(-0.4, 4.4))
    axes.set_axis_off()
    return drawing

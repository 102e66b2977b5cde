"""A chain of probability credits as a waterfall chart."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.display import figures, words


def waterfall(chain: FloatArray, forbidden: Sequence[bool]) -> Figure:
    """`chain` is the probability at the start and after each credit."""
    drawing, axes = figures.new()
    floor, last = chain[-1] / 10, len(chain)
    axes.bar([0, last], chain[[0, -1]] - floor, 0.6, floor, color=figures.GREY, label="Probability")
    for step, barred in enumerate(forbidden, 1):
        colour, label = (
            (figures.RED, "Credit that specific risk forbids")
            if barred
            else (figures.BLUE, "Credit")
        )
        axes.bar(
            step, chain[step - 1] - chain[step], 0.6, chain[step], label=label, edgecolor=colour,
            facecolor="white" if barred else colour, hatch="////" if barred else None,
        )  # fmt: skip
    axes.hlines(chain, range(last), range(1, last + 1), color=figures.GREY, linewidth=0.6)
    for place, value in (0, chain[0]), (last, chain[-1]):
        axes.text(
            place, value * 1.15, figures.typeset(words.bound(value)), ha="center", va="bottom"
        )
    axes.set_xticks(range(last + 1), [*map(str, range(last)), "Prior"])
    axes.set(xlabel="Step", ylabel="Probability", ylim=(floor, chain[0] * 5))
    figures.log_scale(axes, "y")
    figures.legend(drawing)
    return drawing

"""The figure of the simulated histories."""

import pandas as pd
from matplotlib.figure import Figure

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.display import figures


def varying_rate(rates: pd.DataFrame, shares: pd.DataFrame, poisson: FloatArray) -> Figure:
    """The made-up rates by time, and the share of their histories by the number of faults."""
    drawing, (left, right) = figures.new(2)
    right.bar(shares.index, poisson, color=figures.PALE, label="Poisson")
    for name, marker in zip(rates, "ox+", strict=True):
        (line,) = left.plot(rates[name], label=name)
        colour = line.get_color()
        right.plot(shares[name], marker=marker, linestyle="none", fillstyle="none", color=colour)
    left.set(xlabel="Time (years)", ylabel="Made-up rate (faults a year)")
    right.set(xlabel=f"Faults in {rates.index[-1]:g} years", ylabel="Share of histories")
    figures.legend(drawing)
    return drawing

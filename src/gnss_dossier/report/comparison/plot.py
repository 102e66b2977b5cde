"""The plot of a comparison: a row for each dossier, and a panel for each finding."""

import re
import textwrap
import warnings
from collections.abc import Sequence

from matplotlib.ticker import LogLocator

from gnss_dossier.display import figures
from gnss_dossier.report.comparison.findings import Finding
from gnss_dossier.report.pipeline.outcome import Outcome


def dots(outcomes: Sequence[Outcome], labels: Sequence[str], findings: Sequence[Finding]) -> bytes:
    drawing, panels = figures.new(
        len(findings), 1.1 + 0.24 * len(outcomes), sharey=True, squeeze=False
    )
    drawing.set_figwidth(3.2 + 2.8 * len(findings))
    for axes, finding in zip(panels[0], findings, strict=True):
        values = {row: o.values.get(finding.key) for row, o in enumerate(outcomes)}
        known = {row: value for row, value in values.items() if value is not None}
        for row, value in known.items():
            withheld = outcomes[row].values.get(f"{finding.key}_status") == "withheld"
            style = {"markerfacecolor": "white", "label": "Validation withheld"} if withheld else {}
            axes.plot(value, row, "o", color=figures.BLUE, markersize=6, **style)
        axes.set_xlabel(re.sub(r"P_(\w+)", r"$P_\\mathrm{\1}$", finding.label))
        low, high = min(known.values()), max(known.values())
        if 0 < low <= high < 0.01:
            axes.set_xlim(low / 1.6, high * 1.6)
            figures.log_scale(axes, "x")
            if high > 4 * low:  # A narrow panel has room for few labels.
                axes.xaxis.set_major_locator(LogLocator(subs=(1,) if high > 40 * low else (1, 3)))
    first = panels[0, 0]
    shown = [textwrap.shorten(label, 80, placeholder="…") for label in labels]
    first.set_yticks(range(len(shown)), shown, parse_math=False)
    first.set_ylim(len(shown) - 0.5, -0.5)
    if any(axes.get_legend_handles_labels()[0] for axes in drawing.axes):
        figures.legend(drawing)
    with warnings.catch_warnings():
        # The table has the same labels, in the browser's fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        return figures.svg(drawing)

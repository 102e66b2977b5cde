"""The risk of a fault against its size."""

import numpy as np
from matplotlib.figure import Figure

from gnss_dossier.display import figures
from gnss_dossier.display.parts.geo_biases.tables import OPERATION_NAMES
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.sbas.analysis import OPERATIONS, Analysis, Worst


def fault_factors(settings: GeoBlock, analysis: Analysis, worst: Worst) -> Figure:
    """The three factors of eq. 14 and their product, for the worst source and pair of indices."""
    case, source = worst.case, analysis.source(worst.geo)
    reach = OPERATIONS["vertical"].k_mops * source.nominal.broadcast_m[worst.pair]
    bias = np.sort(
        np.append(np.linspace(0, max(0.8 * reach, 1.5 * worst.bias_m), 160), worst.bias_m)
    )
    drawing, panels = figures.new(3, 2.7, sharey=True)
    for axes, operation in zip(panels, OPERATIONS, strict=True):
        prior, (missed,), (exceeded,) = analysis.factors(
            case, operation, worst.geo, [worst.pair], bias[None]
        )
        axes.plot(bias, prior * missed * exceeded, label="Risk", linewidth=2)
        axes.plot(bias, exceeded, label="Error exceeds PL")
        axes.plot(bias, missed, label="Monitor misses")
        axes.plot(bias, np.full_like(bias, prior), label="Prior")
        if allocation := getattr(settings.allocations[case], operation):
            figures.reference_line(axes, allocation, "Allocation")
        axes.set(xlabel="Size of the fault (m)", title=OPERATION_NAMES[operation])
    floor = max(min(worst.risk, settings.allocations[case].vertical) * 1e-8, 1e-300)
    panels[0].set(ylabel="Probability", ylim=(floor, 10))
    figures.log_scale(panels[0], "y")
    decades = round(-np.log10(floor))
    panels[0].set_yticks(10.0 ** -np.arange(0, decades, 1 + decades // 7))
    figures.legend(drawing, 5)
    return drawing

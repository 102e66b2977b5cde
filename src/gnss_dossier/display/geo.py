"""What the sections on GEO biases share: their caution, and the views of a fault case."""

from collections.abc import Sequence

import numpy as np

from gnss_dossier.display import figures, show, words
from gnss_dossier.display.show import Column
from gnss_dossier.params.geo import GeoBlock
from gnss_dossier.published.walter2019_geo import CASE_NAMES
from gnss_dossier.sbas.analysis import OPERATIONS, Analysis, Worst

OPERATION_NAMES = {"vertical": "Vertical", "horizontal": "Horizontal PA", "npa": "Horizontal NPA"}
RISK_UNIT = "per approach; per hour for npa"


def basis(settings: GeoBlock) -> str:
    """For a caption, so that a table or figure cannot be quoted without it."""
    if settings.still_assumed():
        return "On assumed inputs; not a finding about WAAS."
    return "On the inputs supplied."


def caution(settings: GeoBlock) -> None:
    if assumed := len(settings.still_assumed()):
        show.text(
            "**These are not findings about the real WAAS.** They rest on"
            f" {words.counted(assumed, 'input')} that the paper does not print and that we assumed."
            " A risk above its allocation here does not mean that WAAS is unsafe, nor one below"
            " that it is safe.",
            "caution",
        )


def risk(value: float) -> str:
    return "below 10⁻³⁰⁰" if value < 1e-300 else words.bound(value)


def verdict(value: float, allocation: float | None) -> str | None:
    return None if allocation is None else "within" if value <= allocation else "above"


def fault_table(name: str, settings: GeoBlock, analysis: Analysis, cases: Sequence[str]) -> None:
    """The worst fault of each source, for each operation."""
    rows = [
        (case, analysis.source(geo), operation, analysis.worst_fault(case, operation, geo))
        for case in cases
        for geo in analysis.faulted(case)
        for operation in OPERATIONS
    ]
    allocations = [getattr(settings.allocations[case], operation) for case, _, operation, _ in rows]
    risks = [worst.risk for *_, worst in rows]
    show.table(
        name,
        "The largest risk, per approach or for NPA per hour, and the indices and size of fault"
        f" that give it. A dash marks an allocation that is not given. {basis(settings)}",
        [
            Column("faulted", "Faulted", (source.name for _, source, *_ in rows)),
            Column("operation", "Operation", (row[2] for row in rows), OPERATION_NAMES.__getitem__),
            Column("udrei", "UDREI", (int(s.nominal.udrei[w.pair]) for _, s, _, w in rows)),
            Column("givei", "GIVEI", (int(s.nominal.givei[w.pair]) for _, s, _, w in rows)),
            Column(
                "bias_m", "Fault (m)", (worst.bias_m for *_, worst in rows), "{:.1f}".format, "m"
            ),
            Column("risk", "Risk", risks, risk, RISK_UNIT),
            Column("allocation", "Allocation", allocations, words.exact, RISK_UNIT),
            Column("verdict", "", map(verdict, risks, allocations)),
        ],
    )


def fault_figure(name: str, settings: GeoBlock, analysis: Analysis, case: str, after: str) -> None:
    """The three factors of eq. 14 and their product, for the worst source and pair of indices."""
    worst: Worst = max(
        (analysis.worst_fault(case, "vertical", geo) for geo in analysis.faulted(case)),
        key=lambda w: w.risk,
    )
    source = analysis.source(worst.geo)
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
        axes.plot(bias, exceeded, label="Error exceeds level")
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
    indices = (
        f"UDREI {source.nominal.udrei[worst.pair]:g} and GIVEI {source.nominal.givei[worst.pair]:g}"
    )
    where = f" ({words.literal(source.name)})" * (worst.geo is not None)
    show.figure(
        name,
        f"{CASE_NAMES[case]}{where}, at {indices}{after}. The risk is the product of the other"
        f" three curves. {basis(settings)}",
        drawing,
    )


def monitor_sentence(settings: GeoBlock, case: str) -> str:
    own = settings.monitors[case]
    prior = "is taken as always present"
    if not isinstance(own.prior_per_hour, str):
        prior = f"has a prior of {words.exact(own.prior_per_hour)} per hour"
    unit = "m" if own.unit == "m" else "sigmas of the UDRE"
    model = f"follows from a threshold of {own.threshold:g} and a noise of {own.noise:g} {unit}"
    if case in settings.miss_tables:
        model = "is read from the table supplied"
    return f"Here, the {CASE_NAMES[case]} {prior}, and its missed detection {model}."

"""What the sections on GEO biases share: their caution, and the views of a fault case."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from gnss_dossier.display import figures, show, words
from gnss_dossier.display.show import Column
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.params.parts.geo_costs import STEPS, TOGETHER, Cost
from gnss_dossier.published.walter2019_geo import CASE_NAMES
from gnss_dossier.sbas.analysis import OPERATIONS, Analysis, Worst
from gnss_dossier.sbas.bound import implied_terms

OPERATION_NAMES = {"vertical": "Vertical", "horizontal": "Horizontal PA", "npa": "Horizontal NPA"}
RISK_UNIT = "per approach; per hour for npa"


def caution(settings: GeoBlock) -> None:
    """Once in the findings, and once where the part begins."""
    if assumed := len(settings.still_assumed()):
        show.text(
            "**Our results are not findings about the real WAAS.** They rest on"
            f" {words.counted(assumed, 'input')} that the paper does not print and that we assumed."
            " A risk above its allocation here does not mean that WAAS is unsafe, nor one below"
            " that it is safe.",
            "caution",
        )


def risk(value: float) -> str:
    return "below 10⁻³⁰⁰" if value < 1e-300 else words.bound(value, 3)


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
        " that give it. A dash marks an allocation that is not given.",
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
    indices = (
        f"UDREI {source.nominal.udrei[worst.pair]:g} and GIVEI {source.nominal.givei[worst.pair]:g}"
    )
    where = f" ({words.literal(source.name)})" * (worst.geo is not None)
    show.figure(
        name,
        f"{CASE_NAMES[case]}{where}, at {indices}{after}. The risk is the product of the other"
        " three curves.",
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


def costs_table(rows: Sequence[Cost]) -> None:
    def value(cost: Cost, number: float | None) -> str | None:
        return None if number is None else "× " * (cost.key == TOGETHER) + words.short(number)

    columns = [
        Column("case", "Case", (row.case for row in rows), CASE_NAMES.__getitem__),
        Column("input", "Assumed input", [row.key for row in rows]),
        Column("assumed", "Value", [row.assumed for row in rows]),
        Column(
            "cost", "Cost", (row.powers_of_ten for row in rows), "{:.2f}".format, "powers of ten"
        ),
        Column("passes_at", "Passes at", [row.passes_at for row in rows]),
    ]
    shown = [
        replace(column, values=map(value, rows, column.values), right=True)
        if column.key in ("assumed", "passes_at")
        else column
        for column in columns
    ]
    show.table(
        "geo_costs",
        "For each case above its allocation: the cost of each assumed input in powers of ten of"
        " vertical risk, and the value at which the case passes, to"
        f" {100 / STEPS:g}% of the assumed one. A dash means that this input cannot make it pass"
        " alone. Inputs that cost nothing are left out. *All together* scales every assumed sigma,"
        " mean, bias, threshold and noise by one factor.",
        shown,
        stored=columns,
    )


def _implied(risks: Mapping[str, float]) -> tuple[float, float] | tuple[None, None]:
    pair = [risks["vertical"], risks["horizontal"]]
    k_mops = [OPERATIONS[operation].k_mops for operation in ("vertical", "horizontal")]
    return implied_terms(pair, k_mops) if 0 < pair[1] < pair[0] < 0.5 else (None, None)


def implied_table(risks: Mapping[str, Mapping[str, float]]) -> None:
    """`risks` has the fault-free risk of each operation, for each source of them."""
    alphas, biases = zip(*map(_implied, risks.values()), strict=True)
    show.table(
        "geo_implied",
        r"The $\alpha$ and the bias term that give each pair of risks in a storm. The bias term"
        " is in broadcast sigmas, and comes off $K$.",
        [
            Column("source", "Risks", risks),
            Column("vertical", "Vertical", (r["vertical"] for r in risks.values()), risk),
            Column("horizontal", "Horizontal PA", (r["horizontal"] for r in risks.values()), risk),
            Column("alpha", r"$\alpha$", alphas, "{:.2f}".format, "ratio"),
            Column("bias_term", "Bias term", biases, "{:.2f}".format, "ratio"),
        ],
    )


def samples_sentence(printed: Mapping[str, float], npa: float, allocation: float | None) -> str:
    """What the third value of Table 3 says of the unit of the first two."""
    alpha, bias = _implied(printed)
    assert alpha and bias
    samples = printed["npa"] / special.ndtr(-alpha * (OPERATIONS["npa"].k_mops - bias))
    approaches = round(OPERATIONS["npa"].hours / OPERATIONS["vertical"].hours)
    hourly = min(approaches * npa, 1.0)
    against = f", which is {verdict(hourly, allocation)} its allocation" if allocation else ""
    return (
        f"The paper’s risk for NPA is {samples:.1f} times what its inferred terms give. That"
        f" suggests that it counts {approaches} independent samples of 150 s in an hour, though its"
        " text does not say so. Our NPA risks are for one sample. Counted that way, our fault-free"
        f" one would be {risk(hourly)} per hour{against}."
    )


def costs_sentence(above: Sequence[str], rows: Sequence[Cost]) -> str:
    if not above:
        return "Every case is within its vertical allocation on these inputs."
    if not rows:
        return "No assumed number moves a case that is above its allocation."
    together = [row.passes_at for row in rows if row.key == TOGETHER and row.passes_at is not None]
    if len(together) < len(above):
        return "No common factor on the assumed inputs brings every case within its allocation."
    return (
        f"With the assumed inputs all at {words.short(min(together))} times their values, every"
        " case is within its vertical allocation."
    )

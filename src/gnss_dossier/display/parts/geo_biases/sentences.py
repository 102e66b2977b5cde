"""The caution, captions and computed sentences on GEO biases."""

from collections.abc import Sequence

import pandas as pd

from gnss_dossier import show
from gnss_dossier.display import words
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.params.parts.geo_costs import STEPS, TOGETHER, Cost
from gnss_dossier.published.walter2019_geo import CASE_NAMES
from gnss_dossier.sbas.analysis import CASES, OPERATIONS, Analysis, Worst

FAULTS_CAPTION = (
    "The largest risk, per approach or for NPA per hour, and the indices and size of fault that"
    " give it. A dash marks an allocation that is not given."
)
COSTS_CAPTION = (
    "For each case above its allocation: the cost of each assumed input in powers of ten of"
    f" vertical risk, and the value at which the case passes, to {100 / STEPS:g}% of the assumed"
    " one. A dash means that this input cannot make it pass alone. Inputs that cost nothing are"
    " left out. *All together* scales every assumed sigma, mean, bias, threshold and noise by one"
    " factor."
)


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
    if allocation is None or pd.isna(allocation):
        return None
    return "within" if value <= allocation else "above"


def footprint_caption(name: str, udrei: int, givei: int, least_m: float) -> str:
    return (
        f"The broadcast sigma of {words.literal(name)} at UDREI {udrei} and GIVEI {givei}, after"
        " the paper's Figure 1. Where the map is blank, the satellite is below 5 degrees. A bias"
        f" does most harm where this sigma is least, {words.number(least_m)} m. Coastlines from"
        " [Natural Earth](#ref-natural-earth)."
    )


def fault_free_caption(settings: GeoBlock) -> str:
    return (
        f"The fault-free risk with {words.counted(settings.gps_satellites, 'GPS satellite')} and"
        f" {words.counted(len(settings.geos), 'GEO')}, per approach or for NPA per hour."
    )


def npa_unit(samples: float, npa: float, allocation: float | None) -> str:
    """What the third value of Table 3 says of the unit of the first two."""
    approaches = round(OPERATIONS["npa"].hours / OPERATIONS["vertical"].hours)
    hourly = min(approaches * npa, 1.0)
    against = f", which is {verdict(hourly, allocation)} its allocation" if allocation else ""
    return (
        f"The paper’s risk for NPA is {samples:.1f} times what its inferred terms give. That"
        f" suggests that it counts {approaches} independent samples of 150 s in an hour, though its"
        " text does not say so. Our NPA risks are for one sample. Counted that way, our fault-free"
        f" one would be {risk(hourly)} per hour{against}."
    )


def monitor(settings: GeoBlock, case: str) -> str:
    own = settings.monitors[case]
    prior = "is taken as always present"
    if not isinstance(own.prior_per_hour, str):
        prior = f"has a prior of {words.exact(own.prior_per_hour)} per hour"
    unit = "m" if own.unit == "m" else "sigmas of the UDRE"
    model = f"follows from a threshold of {own.threshold:g} and a noise of {own.noise:g} {unit}"
    if case in settings.miss_tables:
        model = "is read from the table supplied"
    return f"Here, the {CASE_NAMES[case]} {prior}, and its missed detection {model}."


def fault_caption(analysis: Analysis, worst: Worst, paper_figure: int) -> str:
    source = analysis.source(worst.geo)
    where = "" if worst.geo is None else f" ({words.literal(source.name)})"
    return (
        f"{CASE_NAMES[worst.case]}{where}, at UDREI {source.nominal.udrei[worst.pair]:g} and GIVEI"
        f" {source.nominal.givei[worst.pair]:g}, after the paper's Figure {paper_figure}. The risk"
        " is the product of the other three curves."
    )


def cases_caption(retiring: bool) -> str:
    both = ", with all GEOs and without those that retire" if retiring else ""
    return f"The vertical risk per approach{both}."


def largest_shift(change: str, shift: float) -> str:
    return (
        f"The change that matters most is “{change}”. It alone moves a risk by {abs(shift):.1f}"
        " powers of ten."
    )


def passing(above: Sequence[str], rows: Sequence[Cost]) -> str:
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


def understatement(powers_of_ten: float) -> str:
    return (
        "In the second example, the equations as printed understate the risk by"
        f" {powers_of_ten:.0f} powers of ten."
    )


def geometries_caption(geometries: int, closest: float) -> str:
    return (
        f"Every third of {geometries:,} geometries. None of the whole set exceeds its bound; the"
        f" closest has {words.up(closest)} times it."
    )


def finding(settings: GeoBlock, above: pd.Series) -> str:
    """`above` has the risk over the allocation, for each case that exceeds its own."""
    listed = "; ".join(f"{CASE_NAMES[c]}, by a factor of {words.up(f)}" for c, f in above.items())
    exceptions = f" Above it: {listed}." if listed else ""
    return (
        "**[Walter, Blanch and Altshuler (2019)](#ref-walter2019-geo) conclude that WAAS meets its"
        " integrity requirement with four biased GEOs.** One of their seven cases is slightly above"
        " its allocation, and the others have margin to absorb that. On the inputs here, with"
        f" {words.counted(len(settings.geos), 'GEO')} biased by {settings.geo_bias_m:g} m,"
        f" {len(CASES) - len(above)} of [the {len(CASES)} cases]"
        f'(../geo_biases/07_summary.ipynb "as") are within their vertical allocation.{exceptions}'
    )

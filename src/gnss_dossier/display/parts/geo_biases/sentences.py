"""The wording that several sections on GEO biases share."""

import pandas as pd

from gnss_dossier import show
from gnss_dossier.display import words
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.published.walter2019_geo import CASE_NAMES
from gnss_dossier.sbas.analysis import Analysis, Worst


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
    """Rounded up, and never shown as zero."""
    return "below 10⁻³⁰⁰" if value < 1e-300 else words.bound(value, 3)


def verdict(value: float, allocation: float | None) -> str | None:
    """None where no allocation is given."""
    if allocation is None or pd.isna(allocation):
        return None
    return "within" if value <= allocation else "above"


def monitor(settings: GeoBlock, case: str) -> str:
    """The prior and the missed detection that a case is given."""
    block = settings.monitors[case]
    prior = "is taken as always present"
    if not isinstance(block.prior_per_hour, str):
        prior = f"has a prior of {words.exact(block.prior_per_hour)} per hour"
    unit = "m" if block.unit == "m" else "sigmas of the UDRE"
    model = f"follows from a threshold of {block.threshold:g} and a noise of {block.noise:g} {unit}"
    if case in settings.miss_tables:
        model = "is read from the table supplied"
    return f"Here, the {CASE_NAMES[case]} {prior}, and its missed detection {model}."


def fault_caption(analysis: Analysis, worst: Worst, paper_figure: int) -> str:
    """For `drawings.fault_factors`."""
    source = analysis.source(worst.geo)
    where = "" if worst.geo is None else f" ({words.literal(source.name)})"
    return (
        f"{CASE_NAMES[worst.case]}{where}, at UDREI {source.nominal.udrei[worst.pair]:g} and GIVEI"
        f" {source.nominal.givei[worst.pair]:g}, after the paper's Figure {paper_figure}. The risk"
        " is the product of the other three curves."
    )

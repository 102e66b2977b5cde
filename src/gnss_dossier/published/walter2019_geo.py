"""The values that Walter, Blanch and Altshuler (2019) print, and ours beside them."""

from dataclasses import replace

from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.sbas.analysis import CASES, OPERATIONS, Analysis
from gnss_dossier.sbas.bound import exceedance_probability

KEY = "walter2019-geo"

# The appendix's examples, as alphas. Every gamma is 1.
EXAMPLES = {"14 at alpha 2": [2.0] * 14, "7 at 2, 7 at 3": [2.0] * 7 + [3.0] * 7}
CASE_NAMES = {
    "fault_free": "Fault-free",
    **{
        case: "{} fault on {}".format(*case.upper().split("_")).replace("on GEO", "on a GEO")
        for case in CASES[1:]
    },
}


def without_retiring(settings: GeoBlock, analysis: Analysis) -> Analysis:
    kept = [
        geo for geo, block in zip(analysis.geos, settings.geos, strict=True) if not block.retiring
    ]
    return replace(analysis, geos=kept)


def recompute() -> dict[str, dict[str, float]]:
    settings = GeoBlock.model_validate({})
    analysis, k = settings.analysis(), OPERATIONS["vertical"].k_mops
    three = without_retiring(settings, analysis).risk("udre_gps", "vertical")
    return {
        "Table 3": {
            operation: analysis.fault_free(operation, storm=True) for operation in OPERATIONS
        },
        "Table 5": {CASE_NAMES[case]: analysis.risk(case, "vertical") for case in CASES}
        | {"UDRE fault on GPS, three GEOs": three},
        "Appendix": {name: float(exceedance_probability(a, 1, k)) for name, a in EXAMPLES.items()},
    }

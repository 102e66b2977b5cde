"""The table of the three sections on faults, and the columns that the fault-free one shares."""

from collections.abc import Iterable

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.display.parts.geo_biases.sentences import risk, verdict
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.sbas.analysis import OPERATIONS, Analysis

OPERATION_NAMES = {"vertical": "Vertical", "horizontal": "Horizontal PA", "npa": "Horizontal NPA"}
RISK_UNIT = "per approach; per hour for npa"
AGAINST_ALLOCATION: Layout = {
    "operation": Column("Operation", OPERATION_NAMES.__getitem__),
    "allocation": Column("Allocation", words.exact, RISK_UNIT),
    "verdict": "",
}
FAULTS: Layout = {
    **AGAINST_ALLOCATION,
    "faulted": "Faulted",
    "udrei": "UDREI",
    "givei": "GIVEI",
    "bias_m": Column("Fault (m)", "{:.1f}".format, "m"),
    "risk": Column("Risk", risk, RISK_UNIT),
}
FAULTS_CAPTION = (
    "The largest risk, per approach or for NPA per hour, and the indices and size of fault that"
    " give it. A dash marks an allocation that is not given."
)


def faults(settings: GeoBlock, analysis: Analysis, cases: Iterable[str]) -> pd.DataFrame:
    """The worst fault for each case, faulted satellite and operation."""

    def row(case: str, geo: int | None, operation: str) -> dict[str, object]:
        worst, source = analysis.worst_fault(case, operation, geo), analysis.source(geo)
        allocation = getattr(settings.allocations[case], operation)
        return {
            "faulted": source.name,
            "operation": operation,
            "udrei": int(source.nominal.udrei[worst.pair]),
            "givei": int(source.nominal.givei[worst.pair]),
            "bias_m": worst.bias_m,
            "risk": worst.risk,
            "allocation": allocation,
            "verdict": verdict(worst.risk, allocation),
        }

    faulted = ((case, geo) for case in cases for geo in analysis.faulted(case))
    return pd.DataFrame(row(*fault, operation) for fault in faulted for operation in OPERATIONS)

"""The layouts of the tables on GEO biases."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.display.parts.geo_biases.sentences import risk, verdict
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.params.parts.geo_costs import TOGETHER
from gnss_dossier.published.walter2019_geo import CASE_NAMES
from gnss_dossier.sbas.analysis import Analysis, Worst

OPERATION_NAMES = {"vertical": "Vertical", "horizontal": "Horizontal PA", "npa": "Horizontal NPA"}
_RISK_UNIT = "per approach; per hour for npa"
_CASE = Column("Case", CASE_NAMES.__getitem__)
_AGAINST_ALLOCATION: Layout = {
    "operation": Column("Operation", OPERATION_NAMES.__getitem__),
    "allocation": Column("Allocation", words.exact, _RISK_UNIT),
    "verdict": "",
}
_three_digits = partial(words.scientific, digits=3)

ASSUMPTIONS: Layout = {"setting": "Setting", "value": "Assumed"}
OVERBOUNDS: Layout = {
    "source": "Satellite",
    "udrei": "UDREI",
    "udre_sigma_m": Column("Broadcast sigma (m)", words.number, "m"),
    "mean": Column("Mean $m$", lambda x: f"{x:.4f}".replace("-", "−"), "ratio"),
    "sigma": Column("Sigma $r$", "{:.3f}".format, "ratio"),
}
WORST_RATIOS: Layout = {
    "source": "Satellite",
    **{
        f"{state}_{ratio}": Column(rf"$\{ratio}$, {state}", partial(form, digits=3), "ratio")
        for state in ("nominal", "storm")
        for ratio, form in (("alpha", words.limit), ("gamma", words.up))
    },
}
FAULT_FREE: Layout = {
    **_AGAINST_ALLOCATION,
    "nominal": Column("Nominal", risk, _RISK_UNIT),
    "storm": Column("Storm", risk, _RISK_UNIT),
}
IMPLIED: Layout = {
    "source": "Risks",
    "vertical": Column("Vertical", risk),
    "horizontal": Column("Horizontal PA", risk),
    "alpha": Column(r"$\alpha$", "{:.2f}".format, "ratio"),
    "bias_term": Column("Bias term", "{:.2f}".format, "ratio"),
}
FAULTS: Layout = {
    **_AGAINST_ALLOCATION,
    "faulted": "Faulted",
    "udrei": "UDREI",
    "givei": "GIVEI",
    "bias_m": Column("Fault (m)", "{:.1f}".format, "m"),
    "risk": Column("Risk", risk, _RISK_UNIT),
}
SENSITIVITY: Layout = {
    "change": "Change",
    "case": Column("Case that moves most", CASE_NAMES.__getitem__),
    "shift": Column(
        "Shift", lambda x: f"{round(x, 2) + 0:+.2f}".replace("-", "−"), "powers of ten"
    ),
}
COSTS: Layout = {
    "case": _CASE,
    "input": "Assumed input",
    "assumed": Column("Value", right=True),
    "cost": Column("Cost", "{:.2f}".format, "powers of ten"),
    "passes_at": Column("Passes at", right=True),
}
EXAMPLES: Layout = {
    "example": r"Values of $\alpha$",
    "simple": Column("Simple bound", _three_digits, "probability"),
    "optimal": Column("Optimal bound", _three_digits, "probability"),
    "as_printed": Column(r"With $\phi^2$, as printed", _three_digits, "probability"),
}


def cases(geos: int, remaining: int) -> Layout:
    return {
        "case": _CASE,
        "allocation": Column("Allocation", words.exact, "per approach"),
        "risk": Column(words.counted(geos, "GEO"), risk, "per approach"),
        "verdict": "",
        "risk_after_retirement": Column(words.counted(remaining, "GEO"), risk, "per approach"),
        "verdict_after_retirement": "",
    }


def tolerable_bias(geos: int) -> Layout:
    def metres(bias_m: float) -> str:
        return "∞" if bias_m == math.inf else f"{bias_m:.2f}"

    return {
        "case": Column("Case", lambda case: CASE_NAMES.get(case, "All seven")),
        **{f"geos_{n}": Column(words.counted(n, "GEO"), metres, "m") for n in range(1, geos + 1)},
    }


def assumptions(assumed: Mapping[str, Any]) -> pd.DataFrame:
    """A row for each block of settings."""
    grouped: dict[str, list[str]] = {}
    for key, value in assumed.items():
        group, _, name = key.rpartition(".")
        shown = value if isinstance(value, str) else "−" * (value < 0) + words.exact(abs(value))
        grouped.setdefault(group or name, []).append(f"{name} {shown}" if group else shown)
    return pd.DataFrame({"setting": list(grouped), "value": map(", ".join, grouped.values())})


def fault_row(settings: GeoBlock, analysis: Analysis, worst: Worst) -> dict[str, Any]:
    source = analysis.source(worst.geo)
    allocation = getattr(settings.allocations[worst.case], worst.operation)
    return {
        "faulted": source.name,
        "operation": worst.operation,
        "udrei": int(source.nominal.udrei[worst.pair]),
        "givei": int(source.nominal.givei[worst.pair]),
        "bias_m": worst.bias_m,
        "risk": worst.risk,
        "allocation": allocation,
        "verdict": verdict(worst.risk, allocation),
    }


def with_factors_marked(costs: pd.DataFrame) -> pd.DataFrame:
    """The values as text, with a sign before those that scale all inputs together."""

    def written(key: str, value: float | None) -> str | None:
        sign = "× " if key == TOGETHER else ""
        return None if value is None else sign + words.short(value)

    keys = "assumed", "passes_at"
    return costs.assign(**{key: list(map(written, costs["input"], costs[key])) for key in keys})

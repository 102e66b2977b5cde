"""The corrections since each revision of the results, and how to tell them from an alteration.

A corrected method can be undone, which gives what an older dossier must hold. A corrected default
is in that dossier's inputs, and can be put right there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from gnss_dossier.domain import HOURS_PER_YEAR
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.pipeline.verification import first_rule
from gnss_dossier.published import walter2019_geo
from gnss_dossier.rates.estimator import mean_rate

Results = dict[str, Any]


@dataclass(frozen=True)
class Method:
    revision: int  # The first that has the correction.
    reason: str
    undo: Callable[[Results, LoadedSet], None]


@dataclass(frozen=True)
class Default:
    revision: int
    reason: str
    changes: Callable[[LoadedSet], list[str]]  # As for --set; none if it does not apply.


def _rows(results: Results, table: str) -> list[dict[str, Any]]:
    return results["tables"].get(table, {}).get("rows", [])


def _undo_rule(results: Results, loaded: LoadedSet) -> None:
    if "araim_probabilities" not in loaded.parameters.parts:
        return
    advised = loaded.study.for_part("araim_probabilities").recommendation
    windows, tests = (
        advised.windows,
        first_rule.outcomes(advised.rule.history, advised.rule.significance),
    )
    narrow = replace(advised.narrow, estimated_rate_per_hour=windows.worst_rate_per_hour)
    for name, value in {
        "p_sat": narrow.recommended,
        "p_sat_status": first_rule.status(narrow, tests),
        "p_const_status": first_rule.status(advised.wide, tests),
        "spare_narrow_faults": windows.spare_faults(narrow.rate_per_hour),
    }.items():
        results["values"][name]["value"] = value
    _rows(results, "recommendation")[0].update(
        estimated_rate=narrow.estimated_rate_per_hour, probability=narrow.recommended
    )
    _rows(results, "assumption_tests")[:] = (
        {"test": o.test, "faults": o.faults, "p_value": o.p_value, "verdict": o.verdict}
        for o in tests
    )
    for row in _rows(results, "prior_family_rates"):
        proper = windows.faults + row["shape"] > 0
        rates = mean_rate(windows.faults[proper], windows.exposure_hours[proper], row["shape"])
        row["narrow_rate"] = float(rates.max()) if proper.any() else None


def _made_up_mt28() -> GeoBlock:
    values = GeoBlock.model_validate({}).model_dump()
    return GeoBlock.model_validate({"geos": [geo | {"mt28": None} for geo in values["geos"]]})


def _undo_geo(results: Results, loaded: LoadedSet) -> None:
    if "geo_biases" not in loaded.parameters.parts:
        return
    former = _made_up_mt28()
    for where, cells in walter2019_geo.recompute(former).items():
        for row in _rows(results, f"agreement_walter2019_geo_{where.lower().replace(' ', '_')}"):
            row["computed"] = cells[row["cell"]]
    confirmed = {(geo.name, geo.longitude_deg) for geo in former.geos}
    results["values"]["geo_inputs_assumed"]["value"] += sum(
        (geo.name, geo.longitude_deg) in confirmed for geo in loaded.parameters.geo_biases.geos
    )


def _undo_yearly(results: Results, loaded: LoadedSet) -> None:
    for row in _rows(results, "printed_milner2016_section_1"):
        study = loaded.study
        row["computed"] = study.commitment.rate_per_hour * study.history.satellites * HOURS_PER_YEAR


def _mt28(loaded: LoadedSet) -> list[str]:
    settings = loaded.parameters
    stale = "geo_biases" in settings.parts and settings.geo_biases.geos == _made_up_mt28().geos
    return ["geo_biases.geos=null"] if stale else []


# By constellation: the values that were built in together, and the key that is now otherwise.
_SUPERSEDED = [
    ("GLONASS", {"rate_per_hour": 1e-4, "mttn_hours": 3}, "rate_per_hour"),
    ("GLONASS", {"p_const": 1e-3, "wide_mttn_hours": 10}, "p_const"),
    ("Galileo", {"mttn_hours": 1.5, "wide_mttn_hours": 1.5}, "wide_mttn_hours"),
]


def _commitment(loaded: LoadedSet) -> list[str]:
    study = loaded.history_study
    return [
        f"commitment.{key}=null"
        for name, values, key in _SUPERSEDED
        if study
        and study.constellation == name
        and all(math.isclose(getattr(study.commitment, k) or 0, v) for k, v in values.items())
    ]


READER_REVISION = 1
READER = "The reader of tables was corrected, to account for every row and column."
_GEOS = (
    "The paper's GEOs were corrected: their longitudes are confirmed, and their MT28 matrices are"
    " the operational ones in place of made-up ones."
)
METHODS = [
    Method(
        1,
        "The decision rule was corrected. It pads a young history, gives no support to one that is"
        " too short, judges narrow and wide faults apart, and has tests that use no bins and share"
        " one significance.",
        _undo_rule,
    ),
    Method(1, _GEOS, _undo_geo),
    Method(
        1,
        "The faults a year of Milner et al. were corrected to the paper's 30 satellites.",
        _undo_yearly,
    ),
]
DEFAULTS = [
    Default(
        1,
        "The built-in commitment was corrected to the draft of June 2024: 3.4e-5 and 1e-5 per hour"
        " for GLONASS, and 2 h for Galileo's wide faults. The dossier's inputs hold the former"
        " values; if you chose those yourself, this correction does not apply.",
        _commitment,
    ),
    Default(1, _GEOS, _mt28),
]

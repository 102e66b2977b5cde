"""The corrections since each revision of the results, and which results each may change.

No former method is kept. So an older value that a correction names cannot be checked, and is never
trusted where it is more favourable than today's.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.rates.verdict import NOT_SUPPORTED, SUPPORTED, WITHHELD

# By revision, the release that gives its results. The first two had one version number.
RELEASES = {0: "0.1.0 at commit 64dc631", 1: "0.1.0 at commit 25db751", 2: "0.2.0", 3: "0.3.0"}


def _is_named(name: str, patterns: str) -> bool:
    """A name is that of a value, or TABLE.COLUMN."""
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())


@dataclass(frozen=True)
class Correction:
    revision: int  # The first that has it.
    reason: str
    results: str  # Patterns, with spaces between them.
    applies: Callable[[LoadedSet], bool] = lambda _: True

    def names(self, name: str) -> bool:
        return _is_named(name, self.results)


@dataclass(frozen=True)
class Default:
    """A corrected default is among a dossier's inputs, and can be put right there."""

    revision: int
    reason: str
    changes: Callable[[LoadedSet], list[str]]  # As for --set; none if it does not apply.


def _mt28(loaded: LoadedSet) -> list[str]:
    settings = loaded.parameters
    if "geo_biases" not in settings.parts:
        return []
    geos = GeoBlock.model_validate({}).model_dump()["geos"]
    former = GeoBlock.model_validate({"geos": [geo | {"mt28": None} for geo in geos]})
    return ["geo_biases.geos=null"] if settings.geo_biases.geos == former.geos else []


# By constellation: the values that were built in together, and the key that is now otherwise.
_FORMER_COMMITMENTS = [
    ("GLONASS", {"rate_per_hour": 1e-4, "mttn_hours": 3}, "rate_per_hour"),
    ("GLONASS", {"p_const": 1e-3, "wide_mttn_hours": 10}, "p_const"),
    ("Galileo", {"mttn_hours": 1.5, "wide_mttn_hours": 1.5}, "wide_mttn_hours"),
]


def _commitment(loaded: LoadedSet) -> list[str]:
    study = loaded.history_study
    return [
        f"commitment.{key}=null"
        for name, values, key in _FORMER_COMMITMENTS
        if study
        and study.constellation == name
        and all(math.isclose(getattr(study.commitment, k) or 0, v) for k, v in values.items())
    ]


def _review_adds_faults(loaded: LoadedSet) -> bool:
    review = loaded.history_study and loaded.history_study.history.review
    return bool(review and review.added)


# It applies only to a dossier that lists other faults or exposure than are now read from its files.
READER = Correction(
    3, "The reader of tables was corrected, to account for every row and column.", "*"
)
_GEOS = (
    "The paper's GEOs were corrected: their longitudes are confirmed, and their MT28 matrices are"
    " the operational ones in place of made-up ones."
)
_SERVICE = "lpv_* rnp_* service_cost.* support_* araim_* simulated_integrity.*"
METHODS = [
    Correction(
        1,
        "The decision rule was corrected. It pads a young history, gives no support to one that is"
        " too short, judges narrow and wide faults apart, and has tests that use no bins and share"
        " one significance.",
        "p_sat p_*_status spare_narrow_faults recommendation.estimated_rate"
        " recommendation.probability assumption_tests.* prior_family_rates.narrow_rate",
    ),
    Correction(1, _GEOS, "agreement_walter2019_geo_*.computed geo_inputs_assumed"),
    Correction(
        1,
        "The faults a year of Milner et al. were corrected to the paper's 30 satellites.",
        "printed_milner2016_section_1.computed",
    ),
    Correction(
        2,
        "P_sat was corrected, so that it is never below the share of time faulted in a window.",
        "p_sat p_sat_status p_sat_reason p_sat_with_dismissed spare_narrow_faults"
        f" recommendation.probability rule_error_rates.* {_SERVICE}",
    ),
    Correction(
        3,
        "A fault that the review confirms now counts, even where the log no longer has it.",
        "*",
        _review_adds_faults,
    ),
    Correction(
        3,
        "An outage at a time without exposure is no longer to be ruled out, and the rows of a log"
        " that is not the monitor's are no candidates.",
        "outages_to_rule_out p_*_reservations candidates_*",
    ),
    Correction(
        3,
        "A candidate's longest duration now takes in a gap of up to a day.",
        "monitored_faults.minutes",
    ),
    Correction(
        3,
        "The overbound was corrected, so that it holds for a sum of range errors.",
        "overbounds.* least_b_nom_m supported_sigmas",
    ),
    Correction(
        3,
        "The support data were corrected to that overbound and to what GPS can broadcast, and RNP"
        " to allow for a constellation that may have to be excluded.",
        _SERVICE,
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

# The probabilities and error bounds that a reader acts on, and the counts that are verdicts.
_LOWER_IS_BETTER = (
    "p_sat p_const p_*_with_* recommendation.probability values_by_use.p_*"
    " rate_bound_per_hour rate_bounds.pooled rate_bounds.by_kind total_bounds.sum support_*.needed"
    " *_prior *_prior_specific geo_cases_above_allocation geo_cases.risk* *.b_nom_m *.ura_m"
)
_FROM_WORST = [WITHHELD, NOT_SUPPORTED, SUPPORTED]


def is_more_favourable(name: str, stored: Any, today: Any) -> bool:
    """Of two values that differ. One that is not what it should be counts as more favourable."""
    if name.endswith("_status"):
        return stored not in _FROM_WORST or stored in _FROM_WORST[_FROM_WORST.index(today) :]
    if not _is_named(name, _LOWER_IS_BETTER):
        return False
    # None stands for infinity.
    return stored is not None and not (
        type(stored) in (int, float) and today is not None and stored > today
    )

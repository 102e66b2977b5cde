"""The layouts of the tables, in the order of the notebooks."""

from collections.abc import Iterable
from functools import partial

from gnss_dossier.display import words
from gnss_dossier.display.columns import (
    PER_CONSTELLATION_HOUR,
    Column,
    Layout,
    bound,
    count,
    markdown,
)
from gnss_dossier.display.parts.araim_probabilities import advice
from gnss_dossier.display.parts.araim_probabilities.sentences import P_CONST, percent
from gnss_dossier.rates.assumptions import BURST

_SCOPE = Column("Faults", str.capitalize)
_TIME_TO_NOTIFY = Column("Time to notify", advice.hours, "hours")

COMMITMENT: Layout = {
    "quantity": Column("Quantity", markdown),
    "value": Column("Committed", words.exact),
}
ASSERTIONS: Layout = {"assertion": "Assertion", "finding": Column("On these inputs", markdown)}
DAILY_CHANGES: Layout = {
    "years": "Years",
    "pole_cm": Column("Pole (cm)", words.number, "cm"),
    "pole_days": count("Days over", "days"),
    "day_length_ms": Column("Length of day (ms)", words.number, "ms"),
    "day_length_days": count("Days over", "days"),
}
RATE_CHOICES: Layout = {
    "choice": "Value",
    "rate": bound("Rate per satellite-hour", digits=3),
    "relative_risk": Column("Relative risk", words.number, "ratio"),
}
ASSUMPTION_TESTS: Layout = {
    "test": Column("Test", lambda test: test.replace(BURST, "burst").capitalize()),
    "faults": count("Faults tested"),
    "p_value": Column("*p*-value", words.up, "probability"),
    "verdict": "Verdict",
}


def years_to_validate(counts: Iterable[int]) -> Layout:
    years = partial(words.up, digits=3)
    return {
        "rate": Column("Rate per hour", words.scientific, PER_CONSTELLATION_HOUR),
        **{f"faults_{k}": Column(words.counted(k, "fault"), years, "years") for k in counts},
    }


WIDE_CASES: Layout = {
    "constellation": "Case",
    "seen": count("Seen"),
    "padding": count("Padding"),
    "faults": count("Counted"),
    "years": count("Years", "years"),
    "rate": bound("Rate per hour", PER_CONSTELLATION_HOUR),
    "mttn": _TIME_TO_NOTIFY,
    "p_const": bound(P_CONST, "probability"),
}
WINDOWS: Layout = {
    "months": Column("Window", advice.window, "months"),
    "stepped_faults": count("Stepped: faults"),
    "stepped_rate": bound("Rate"),
    "worst_faults": count("Sliding: faults"),
    "rate_per_hour": bound("Rate"),
}
DURATIONS: Layout = {
    "faults": _SCOPE,
    "timed": count("With a duration"),
    "total": count("Of"),
    "mean": Column("Mean", words.up, "hours"),
    "low": Column("Interval from", words.limit, "hours"),
    "high": Column("to", words.up, "hours"),
    "longest": Column("Longest", words.up, "hours"),
    "committed": Column("Committed", words.exact, "hours"),
}
GROUPS: Layout = {
    "group": "Group",
    "faults": count("Faults"),
    "exposure_hours": count("Satellite-hours", "satellite-hours"),
    "mean_rate": bound("Mean rate"),
    "bound": bound("Bound at 95%"),
}
DECISION_RULE: Layout = {
    "condition": Column("If", markdown),
    "status": "Status",
    "reason": "Reason",
    "here": Column("Here", markdown),
}
ERROR_RATES: Layout = {
    "faults": _SCOPE,
    "multiple": Column("True rate over the commitment", words.exact, "ratio"),
    "supported": Column("Supported", percent, "probability"),
    "not_supported": Column("Not supported", percent, "probability"),
    "withheld": Column("Withheld", percent, "probability"),
    "histories": count("Histories", "histories"),
}
PRIOR_FAMILY: Layout = {
    "prior": "Prior",
    "shape": Column(r"$\nu$", lambda shape: f"{shape:g}".replace("-", "−"), "faults"),
    "narrow_rate": bound("Narrow, worst window"),
    "wide_rate": bound("Wide", PER_CONSTELLATION_HOUR),
}
RECOMMENDATION: Layout = {
    "faults": _SCOPE,
    "estimated_rate": bound("Rate from the history", "per hour"),
    "committed_rate": bound("Rate from the commitment", "per hour"),
    "mttn": _TIME_TO_NOTIFY,
    "probability": bound("Probability", "probability"),
}

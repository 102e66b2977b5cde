"""The recommendation in words, for the findings and for the command line."""

from gnss_dossier.display import words
from gnss_dossier.params import Study
from gnss_dossier.rates.assumptions import NO_DATA, TOO_FEW
from gnss_dossier.rates.groups import group_faults
from gnss_dossier.rates.recommendation import SUPPORTED, WITHHELD, Probability, Recommendation
from gnss_dossier.rates.windows import HOURS_PER_MONTH

FAILINGS = {
    "trend": "the rate is rising",
    "overdispersion": "the faults are more bunched in time than independent ones would be",
    "repeats": "faults repeat on the same satellites",
    "wide trend": "the rate of wide faults is rising",
}


def window(months: float) -> str:
    days = months * HOURS_PER_MONTH / 24
    if months % 1 == 0:
        return words.counted(months, "month")
    return f"{words.number(days)} days" if days >= 1 else f"{words.number(24 * days)} hours"


def hours(value: float) -> str:
    return f"{words.exact(round(value, 2)) if value >= 0.1 else words.up(value)}\u00a0h"


def _shortfall(probability: Probability, kind: str) -> str:
    reasons = []
    if not probability.rate_holds:
        rate = words.bound(probability.estimated_rate_per_hour)
        reasons.append(
            "a history of this length could not show so low a rate even without a fault"
            if probability.too_short
            else f"the {kind} rate comes out at {rate} per hour"
        )
    if not probability.duration_holds:
        reasons.append(
            f"{kind} faults may have lasted {hours(probability.mttn_hours)} on average, against "
            f"{hours(probability.committed_mttn_hours)}"
        )
    return ", and ".join(reasons)


def headline(advised: Recommendation, p_sat: str, p_const: str) -> str:
    values = (
        f"{p_sat} = {words.bound(advised.narrow.recommended)} and "
        f"{p_const} = {words.bound(advised.wide.recommended)}"
    )
    if advised.status(advised.narrow) == WITHHELD:
        return f"Validation is withheld. The method gives {values}, but only as an indication."
    return f"Recommended: {values}."


def verdicts(study: Study, p_sat: str, p_const: str) -> str:
    advised = study.recommendation
    if advised.rejected:
        failings = words.listing(FAILINGS[test] for test in advised.rejected)
        return (
            f"The history fails the method’s assumptions: {failings}. Its past is then no safe"
            " guide to its future, and it cannot show that the commitment is met."
        )
    if advised.untestable:
        return (
            "A single total cannot show whether the faults are independent or their rate steady."
            " All of them are taken to fall into one window. Give a log, or counts over several"
            " years."
        )
    wide = "committed" if study.commitment.p_const else "implied"
    said = []
    for name, probability, kind, basis in [
        (p_sat, advised.narrow, "narrow", "committed"),
        (p_const, advised.wide, "wide", wide),
    ]:
        verdict = "is supported"
        if advised.status(probability) != SUPPORTED:
            verdict = f"is not supported: {_shortfall(probability, kind)}"
        said.append(f"The {basis} {name} of {words.exact(probability.committed)} {verdict}.")
    return " ".join(said)


def evidence(advised: Recommendation) -> str:
    """How far the tests go, where none of them rejects."""
    if advised.rejected or advised.untestable:
        return ""
    found = {o.test: o.verdict(advised.significance) for o in advised.outcomes}
    sentences = [
        "No test rejects the assumption of independent narrow faults at a steady or falling rate."
    ]
    if few := [test for test in found if found[test] == TOO_FEW]:
        sentences.append(f"For {words.listing(few)}, the faults are too few to tell.")
    if blind := [test for test in found if found[test] == NO_DATA]:
        sentences.append(f"The history lacks the detail to test for {words.listing(blind)}.")
    return " ".join(sentences)


def margin(advised: Recommendation) -> str:
    if advised.status(advised.narrow) == WITHHELD:
        return ""

    padding = ""
    if not advised.spare_narrow_faults:
        padding = (
            " For a short history the paper advises padding the count: one more fault there gives a"
            f" rate of {words.bound(advised.windows.padded_rate_per_hour)} per hour."
        )

    def more(count: int, kind: str) -> str:
        return words.counted(count, f"more {kind} fault") if count else f"no more {kind} faults"

    return (
        f"These values would survive {more(advised.spare_narrow_faults, 'narrow')} in the worst"
        f" window of {window(advised.windows.months)}, and"
        f" {more(advised.spare_wide_faults, 'wide')}, provided that the tests still pass and the"
        " faults are no longer."
    ) + padding


def reservations(study: Study) -> str:
    """What the verdicts do not cover."""
    narrow, settings = study.recommendation.narrow, study.parameters.araim_probabilities
    sentences = []
    if narrow.observed_mttn_hours is None:
        sentences.append(
            "No narrow fault has a known duration, so the time to notify is taken on trust."
        )
    if settings.group_by:
        groups = group_faults(study.history, settings.group_by, settings.group_satellites)
        if above := sum(group.is_above(narrow.rate_per_hour) for group in groups):
            sentences.append(
                f"By itself, the rate of {words.counted(above, 'group')} is above the one used."
            )
    return " ".join(sentences)


def service(study: Study, p_const: str) -> str:
    """Assertions 1 to 3."""
    if study.parameters.araim_probabilities.service == "vertical":
        return f"For vertical service, {p_const} may never be zero."
    advised = study.recommendation
    if study.constellation != "GPS":
        return f"Even for horizontal service, only GPS may take {p_const} as zero."
    if study.history.counts.wide or advised.status(advised.wide) == WITHHELD:
        return (
            f"The paper lets GPS take {p_const} as zero for horizontal service, but this history"
            " does not bear that out."
        )
    return (
        f"For horizontal service alone, GPS may take {p_const} as zero, by similarity to certified"
        " RAIM."
    )


def sentences(study: Study, p_sat: str, p_const: str) -> list[str]:
    """The paragraphs of the recommendation, with the two symbols written as given."""
    advised = study.recommendation
    rest = [margin(advised), evidence(advised), reservations(study), service(study, p_const)]
    return [
        headline(advised, p_sat, p_const),
        verdicts(study, p_sat, p_const),
        " ".join(filter(None, rest)),
    ]

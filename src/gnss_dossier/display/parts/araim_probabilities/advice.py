"""The recommended values and their verdicts in plain text, for the findings and `rates`."""

from decimal import ROUND_FLOOR

from gnss_dossier._support.domain import HOURS_PER_YEAR
from gnss_dossier.display import words
from gnss_dossier.params import Study
from gnss_dossier.rates import verdict as rule
from gnss_dossier.rates.rule import MINIMUM_YEARS, SIGNIFICANCE
from gnss_dossier.rates.verdict import Probability

SYMBOLS = {"narrow": "P_sat", "wide": "P_const"}
# Walter et al. (2019), section VII: for GPS in vertical guidance.
PAPER_P_CONST = 1e-4

_FAILINGS = {
    rule.BURSTING: "{} faults came in a burst that is improbable at the rate used",
    rule.RISING: "{} faults became more frequent at some point",
    rule.REPEATING: "{} faults repeat on the same satellites",
}


def _time_watched(hours: float) -> str:
    unit, length = ("year", HOURS_PER_YEAR) if hours >= HOURS_PER_YEAR else ("day", 24)
    return words.counted(float(words.rounded(hours / length, 3, ROUND_FLOOR)), unit)


def failings(probability: Probability, scope: str) -> list[str]:
    return [_FAILINGS[reason].format(scope) for reason in probability.failings]


def headline(study: Study) -> str:
    usable: list[str] = []
    withheld: list[str] = []
    for scope, probability in study.recommendation.by_scope.items():
        value = f"{SYMBOLS[scope]} = {words.bound(probability.recommended)}"
        (withheld if probability.status == rule.WITHHELD else usable).append(value)
    said = [f"Recommended: {words.listing(usable)}."] if usable else []
    if withheld:
        said.append(f"Validation is withheld for {words.listing(withheld)}.")
        said.append("A withheld value is only an indication: do not broadcast it.")
    return " ".join(said)


def standing(study: Study, scope: str) -> str:
    """The status, with its reason or its reservations."""
    advised = study.recommendation
    probability = advised.by_scope[scope]
    if probability.status != rule.SUPPORTED:
        return f"{probability.status} ({probability.reason})"
    return rule.RESERVED if advised.reservations[scope].names else rule.SUPPORTED


def verdict(study: Study, scope: str) -> str:
    basis = "committed" if scope == "narrow" or study.commitment.p_const else "implied"
    committed = words.exact(study.recommendation.by_scope[scope].committed)
    return f"The {basis} {SYMBOLS[scope]} of {committed} is {standing(study, scope)}."


def grounds(study: Study, scope: str) -> str:
    """The numbers behind the verdict."""
    probability = study.recommendation.by_scope[scope]
    if probability.status == rule.SUPPORTED:
        said = f"{_rates(probability, scope, study.recommendation.windows.months)}."
    elif probability.reason == rule.UNTESTABLE:
        said = (
            f"a single total cannot show whether {scope} faults are independent or their rate"
            " steady. Give a log, or counts over several years."
        )
    elif probability.status == rule.WITHHELD:
        said = f"{words.listing(failings(probability, scope))}, so their past is no safe guide."
        if probability.rate_contradicted or probability.duration_contradicted:
            said += f" Besides, {_contradiction(probability, scope)}"
    else:
        of = {rule.CONTRADICTED: _contradiction, rule.TOO_SHORT: _wait, rule.NOT_SHOWN: _excess}
        said = of[probability.reason](probability, scope)
    if probability.share_decides:
        window = study.recommendation.deciding
        said += (
            f" The value is the share of time faulted in the worst window:"
            f" {words.duration(window.faulted_hours)} in {words.whole(window.exposure_hours)}"
            f" satellite-hours, with {probability.padding + 0.5:g} of a fault added."
        )
    return said[0].upper() + said[1:]


def _rates(probability: Probability, scope: str, months: float | None = None) -> str:
    window = f"worst window of {words.window(months)}" if months else "worst window"
    source, unit = (window, "satellite-hour") if scope == "narrow" else ("history", "hour")
    return (
        f"the {source} gives a rate of {words.bound(probability.estimated_rate_per_hour)} per"
        f" {unit}, {'within' if probability.rate_holds else 'above'} the commitment’s rate of"
        f" {words.short(probability.committed_rate_per_hour)}"
    )


def _long_faults(probability: Probability, scope: str) -> str:
    return (
        f"the mean duration of {scope} faults is {words.duration(probability.mttn_hours)}, against"
        f" {words.duration(probability.committed_mttn_hours)}"
    )


def _contradiction(probability: Probability, scope: str) -> str:
    found = []
    if probability.rate_contradicted:
        found.append(
            f"the history has {words.counted(probability.faults, f'{scope} fault')} where the"
            f" commitment expects {words.short(probability.expected_faults)}"
        )
    if probability.duration_contradicted:
        found.append(_long_faults(probability, scope))
    return (
        f"{', and '.join(found)}. If the commitment held, chance would give that at most"
        f" {rule.CONTRADICTION_TAIL:.0%} of the time."
    )


def _wait(probability: Probability, scope: str) -> str:
    why = "this exposure could not show so low a rate even without a fault"
    if probability.beyond_any_history:
        why = "no monitoring can show a value this low"
    elif not probability.old_enough:
        why = (
            f"support needs at least {words.counted(probability.needed_years, 'year')}, and the"
            f" history has {_time_watched(probability.watched_hours)}"
        )
    if probability.recommended > probability.committed:
        return f"{why}. That is no evidence against it, but this history gives a higher value."
    return f"{why}. That is no evidence against it, but the value rests on the provider’s word."


def _excess(probability: Probability, scope: str) -> str:
    found = []
    if not probability.rate_holds:
        found.append(_rates(probability, scope))
    if not probability.duration_holds:
        found.append(_long_faults(probability, scope))
    if probability.share_decides:
        share = words.bound(probability.faulted_share)
        found.append(f"a satellite was faulted for {share} of the time in one window")
    return (
        f"{', and '.join(found)}. The history as a whole is still consistent with the commitment,"
        " but a higher value is used meanwhile."
    )


def changed_rule(study: Study) -> str:
    """Settings that make the rule another than the one that the manual states."""
    used, said = study.recommendation.rule, []
    if used.minimum_years != MINIMUM_YEARS:
        said.append(
            "The shortest history that can support P_sat is set to"
            f" {words.counted(used.minimum_years, 'year')}, in place of {MINIMUM_YEARS:g}"
            " (minimum_years)."
        )
    if used.significance != SIGNIFICANCE:
        said.append(
            f"The significance of the tests is set to {words.exact(used.significance)}, in place of"
            f" {SIGNIFICANCE:g}."
        )
    return " ".join(said)


def implied_commitment(study: Study) -> str:
    """Assertion 9, where it stands in for a commitment."""
    if study.commitment.p_const:
        return ""
    source = "as set"
    if not study.parameters.araim_probabilities.satellites_in_view:
        source = "assumed as half the constellation; set satellites_in_view if you know it"
    return (
        "The commitment has no P_const. It is implied from the committed rate and"
        f" {words.counted(study.satellites_in_view, 'satellite')} in view ({source})."
    )


def horizontal_use(study: Study) -> str:
    """Assertions 1 and 2."""
    if study.constellation != "GPS":
        return "Even for horizontal use, only GPS may take P_const as zero."
    if study.history.counts.wide:
        return (
            "Walter et al. let GPS take P_const as zero for horizontal use, but this history has a"
            " wide fault, so do not."
        )
    said = "For horizontal use, GPS may take P_const as zero, as certified RAIM receivers do"
    return f"{said}; we advise its commitment." if study.commitment.p_const else f"{said}."


def vertical_use(study: Study) -> str:
    """Assertions 3 and 9, and the value that the paper advises for GPS."""
    advised, said = study.recommendation, "For vertical use, P_const may never be zero."
    if without := advised.p_const_without_commitment:
        said += (
            f" Take {words.bound(advised.wide.recommended)} only if you accept the provider’s"
            " commitment that wide faults are rare. Otherwise any fault in view may be wide,"
            f" which gives {words.bound(without)}."
        )
    if study.constellation == "GPS":
        said += f" For GPS, Walter et al. (2019) advise {words.exact(PAPER_P_CONST)}."
    return said

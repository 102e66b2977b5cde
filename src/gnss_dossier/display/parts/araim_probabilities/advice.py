"""The recommended values and their verdicts in words, for the findings and the command line."""

from decimal import ROUND_CEILING, ROUND_FLOOR

from gnss_dossier.display import words
from gnss_dossier.domain import HOURS_PER_YEAR
from gnss_dossier.params import Study
from gnss_dossier.rates import verdict as rule
from gnss_dossier.rates.recommendation import MINIMUM_YEARS, SIGNIFICANCE
from gnss_dossier.rates.verdict import Probability
from gnss_dossier.rates.windows import HOURS_PER_MONTH

Symbols = dict[str, str]  # By scope.
PLAIN = {"narrow": "P_sat", "wide": "P_const"}
TYPESET = {"narrow": r"$P_\text{sat}$", "wide": r"$P_\text{const}$"}
# Walter et al. (2019), section VII: for GPS in vertical guidance.
PAPER_P_CONST = 1e-4

_FAILINGS = {
    rule.BURSTING: "{} faults came in a burst that is improbable at the rate used",
    rule.RISING: "{} faults became more frequent at some point",
    rule.REPEATING: "{} faults repeat on the same satellites",
}


def window(months: float) -> str:
    days = months * HOURS_PER_MONTH / 24
    if months % 1 == 0:
        return words.counted(months, "month")
    return f"{words.number(days)} days" if days >= 1 else f"{words.number(24 * days)} hours"


def hours(value: float, rounding: str = ROUND_CEILING) -> str:
    if value < 1:
        return f"{words.short(60 * value, 3, rounding)}\u00a0min"
    return f"{words.short(value, 3, rounding)}\u00a0h"


def _time_watched(hours: float) -> str:
    unit, length = ("year", HOURS_PER_YEAR) if hours >= HOURS_PER_YEAR else ("day", 24)
    return words.counted(float(words.rounded(hours / length, 3, ROUND_FLOOR)), unit)


def failings(probability: Probability, scope: str) -> list[str]:
    return [_FAILINGS[reason].format(scope) for reason in probability.failings]


def headline(study: Study, symbols: Symbols) -> str:
    usable: list[str] = []
    withheld: list[str] = []
    for scope, probability in study.recommendation.by_scope.items():
        value = f"{symbols[scope]} = {words.bound(probability.recommended)}"
        (withheld if probability.status == rule.WITHHELD else usable).append(value)
    said = [f"Recommended: {words.listing(usable)}."] if usable else []
    if withheld:
        said.append(f"Validation is withheld for {words.listing(withheld)}.")
    return " ".join(said)


def instruction(study: Study, symbols: Symbols) -> str:
    """What a user is to do with the headline."""
    by_scope = study.recommendation.by_scope
    usable = [symbols[s] for s, p in by_scope.items() if p.status != rule.WITHHELD]
    said = []
    if usable:
        values = "these values" if len(usable) > 1 else f"this {usable[0]}"
        said.append(f"An ARAIM user takes {values}, as sent in an integrity support message (ISM).")
    if len(usable) < len(by_scope):
        said.append("A withheld value is only an indication: do not broadcast it.")
    return " ".join(said)


def verdict(study: Study, scope: str, symbols: Symbols) -> str:
    """The status of one commitment, its reason, and the numbers behind that."""
    probability = study.recommendation.by_scope[scope]
    basis = "committed" if scope == "narrow" or study.commitment.p_const else "implied"
    subject = f"The {basis} {symbols[scope]} of {words.exact(probability.committed)}"
    if probability.status == rule.SUPPORTED:
        return f"{subject} is supported: {_rates(probability, scope)}."
    if probability.reason == rule.UNTESTABLE:
        return (
            f"{subject} is withheld (cannot be tested): a single total cannot show whether {scope}"
            " faults are independent or their rate steady. Give a log, or counts over several"
            " years."
        )
    if probability.status == rule.WITHHELD:
        said = (
            f"{subject} is withheld ({probability.reason}):"
            f" {words.listing(failings(probability, scope))}, so their past is no safe guide."
        )
        against = probability.rate_contradicted or probability.duration_contradicted
        return f"{said} Besides, {_contradiction(probability, scope)}" if against else said
    explain = {rule.CONTRADICTED: _contradiction, rule.TOO_SHORT: _wait, rule.NOT_SHOWN: _excess}
    return (
        f"{subject} is not supported ({probability.reason}):"
        f" {explain[probability.reason](probability, scope)}"
    )


def _rates(probability: Probability, scope: str) -> str:
    source, unit = ("worst window", "satellite-hour") if scope == "narrow" else ("history", "hour")
    return (
        f"the {source} gives a rate of {words.bound(probability.estimated_rate_per_hour)} per"
        f" {unit}, {'within' if probability.rate_holds else 'above'} the commitment’s rate of"
        f" {words.short(probability.committed_rate_per_hour)}"
    )


def _long_faults(probability: Probability, scope: str) -> str:
    return (
        f"the mean duration of {scope} faults is {hours(probability.mttn_hours)}, against"
        f" {hours(probability.committed_mttn_hours)}"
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
    if not probability.old_enough:
        why = (
            f"support needs at least {words.counted(probability.needed_years, 'year')}, and the"
            f" history has {_time_watched(probability.watched_hours)}"
        )
    if probability.recommended > probability.committed:
        return f"{why}. That is no evidence against it, but a higher value is used meanwhile."
    return f"{why}. That is no evidence against it, but the value rests on the provider’s word."


def _excess(probability: Probability, scope: str) -> str:
    found = []
    if not probability.rate_holds:
        found.append(_rates(probability, scope))
    if not probability.duration_holds:
        found.append(_long_faults(probability, scope))
    return (
        f"{', and '.join(found)}. The history as a whole is still consistent with the commitment,"
        " but a higher value is used meanwhile."
    )


def changed_rule(study: Study, symbols: Symbols) -> str:
    """Settings that make the rule another than the one that the manual states."""
    used, said = study.recommendation.rule, []
    if used.minimum_years != MINIMUM_YEARS:
        said.append(
            f"The shortest history that can support {symbols['narrow']} is set to"
            f" {words.counted(used.minimum_years, 'year')}, in place of {MINIMUM_YEARS:g}"
            " (minimum_years)."
        )
    if used.significance != SIGNIFICANCE:
        said.append(
            f"The significance of the tests is set to {words.exact(used.significance)}, in place of"
            f" {SIGNIFICANCE:g}."
        )
    return " ".join(said)


def implied_commitment(study: Study, symbols: Symbols) -> str:
    """Assertion 9, where it stands in for a commitment."""
    if study.commitment.p_const:
        return ""
    source = "as set"
    if not study.parameters.araim_probabilities.satellites_in_view:
        source = "assumed as half the constellation; set satellites_in_view if you know it"
    return (
        f"The commitment has no {symbols['wide']}. It is implied from the committed rate and"
        f" {words.counted(study.satellites_in_view, 'satellite')} in view ({source})."
    )


def service(study: Study, symbols: Symbols) -> str:
    """Assertions 1 to 3, and the value that the paper advises for GPS."""
    p_const, gps = symbols["wide"], study.constellation == "GPS"
    if study.parameters.araim_probabilities.service == "horizontal":
        if not gps:
            return f"Even for horizontal service, only GPS may take {p_const} as zero."
        if study.history.counts.wide:
            return (
                f"Walter et al. let GPS take {p_const} as zero for horizontal service, but this"
                " history has a wide fault, so do not."
            )
        return (
            f"For horizontal service alone, GPS may take {p_const} as zero, by similarity to"
            " certified RAIM."
        )
    said = f"For vertical service, {p_const} may never be zero."
    if not gps:
        return said
    ours = study.recommendation.wide.recommended
    said += f" For GPS, Walter et al. (2019) advise {words.exact(PAPER_P_CONST)}"
    if words.bound(ours) == words.bound(PAPER_P_CONST):
        return f"{said}, the same as here."
    if ours > PAPER_P_CONST:
        return f"{said}, which is below the {words.bound(ours)} here."
    said += f", which is more cautious than the {words.bound(ours)} here."
    if study.commitment.p_const:
        said += (
            " The standard of their day had no commitment for wide faults, and they allow for a"
            " lower value once there is one."
        )
    return said

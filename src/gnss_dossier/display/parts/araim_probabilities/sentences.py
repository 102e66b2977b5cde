"""The notebooks' computed sentences, in the order in which they are read."""

from collections.abc import Sequence

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_probabilities import advice, evidence
from gnss_dossier.params import Study
from gnss_dossier.rates import verdict as rule
from gnss_dossier.rates.recommendation import Recommendation
from gnss_dossier.rates.verdict import Probability

P_SAT, P_CONST = advice.TYPESET.values()


def percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def longer_faults(narrow: Probability, factor: float) -> str:
    hours = narrow.committed_mttn_hours
    return (
        "By [the last equation](#state_probability), the rate alone settles nothing. If narrow"
        " faults"
        f" lasted {advice.hours(factor * hours)} instead of {advice.hours(hours)}, the same rate"
        f" would give a probability of {words.bound(min(factor * narrow.committed, 1))}."
    )


def lacking(study: Study) -> str:
    commitment = study.commitment
    needs = {
        "a threshold": commitment.threshold_sigmas,
        "a value for wide faults": commitment.p_const,
    }
    if missing := [name for name, given in needs.items() if not given]:
        return f"The commitment lacks {words.listing(missing)}."
    return "The commitment gives all that is needed."


def no_threshold(matching: float) -> str:
    return f"No threshold is stated. The committed {P_SAT} would go with $k_f$ = {matching:.2f}."


def threshold(study: Study, gaussian: float, matching: float, agrees: bool) -> str:
    mismatch = f"**They do not match**; that would need $k_f$ = {matching:.2f}."
    return (
        f"$k_f$ = {study.commitment.threshold_sigmas:g} gives {words.scientific(gaussian)}, against"
        f" the committed {words.exact(study.recommendation.narrow.committed)}."
        f" {'They match.' if agrees else mismatch}"
    )


def rates_used(narrow: Probability, wide: Probability) -> str:
    return (
        f"The narrow rate used is {words.bound(narrow.rate_per_hour)} and the wide one"
        f" {words.bound(wide.rate_per_hour)}, against"
        f" {words.bound(narrow.committed_rate_per_hour)} and"
        f" {words.bound(wide.committed_rate_per_hour)} from the commitment. Neither is lower."
    )


def rate_times_duration(narrow: Probability) -> str:
    return (
        f"{words.bound(narrow.rate_per_hour)} per hour, for {advice.hours(narrow.mttn_hours)},"
        f" gives {P_SAT} = {words.bound(narrow.recommended)}."
    )


def implied_p_const(study: Study, implied: float) -> str:
    said = (
        f"With an assumed {words.counted(study.satellites_in_view, 'satellite')} in view, the"
        f" committed rate alone bounds {P_CONST} by {words.bound(implied)}."
    )
    if study.commitment.p_const:
        return f"{said} The provider states a value of its own, so this bound is not needed."
    return f"{said} That stands in for a commitment."


def earth_limits(mas_cm: float, half_ms_cm: float, years_over: pd.Series) -> str:
    """`years_over` has the year of each day that passes a limit."""
    said = (
        f"One milliarcsecond (mas) moves the ground by {words.number(mas_cm, 2)} cm, and half a"
        f" millisecond by {words.number(half_ms_cm, 2)} cm. The paper's limits hold on every day"
    )
    if years_over.empty:
        return f"{said}."
    return (
        f"{said} after {int(years_over.max())}, but not on {len(years_over)} earlier days. We"
        " suspect the noise of the older measurements; the paper does not say which series it used."
    )


def two_at_once(ratio: float) -> str:
    return (
        "The argument is exact for one fault at a time. The risk of two narrow faults at once goes"
        f" with the square of the rate, whose mean here is {words.number(ratio)} times the square"
        " of the mean."
    )


def after_tests(study: Study) -> str:
    advised = study.recommendation
    said = [*(evidence.bunching(study, scope) for scope in advised.by_scope), evidence.tests(study)]
    most = study.history.faults_by_satellite.most_common(5)
    if repeated := [f"{words.literal(name[:40])} ({n:,})" for name, n in most if n > 1]:
        said.append(f"The satellites with most faults: {words.listing(repeated)}.")
    return (
        f"{' '.join(filter(None, said))} The five tests share one significance, so together they"
        f" withhold at most {percent(advised.rule.significance)} of steady histories. To pass is no"
        " proof: a small departure needs many faults to show."
    )


def wide_rate(study: Study, further_years: float) -> str:
    wide, history = study.recommendation.wide, study.history
    outcome = (
        ", which is no lower, and is therefore kept"
        if wide.rate_holds
        else f". The estimate replaces it, and would need a further {words.up(further_years)} years"
        " without a wide fault to fall that low"
    )
    return (
        f"With {words.counted(history.counts.wide, 'wide fault')} in"
        f" {words.whole(history.exposure.wide_hours)} hours, padded by"
        f" {study.parameters.araim_probabilities.wide_padding}, the rate is"
        f" {words.bound(wide.estimated_rate_per_hour)} per hour. The commitment gives"
        f" {words.bound(wide.committed_rate_per_hour)}{outcome}. With a mean time to notify of"
        f" {advice.hours(wide.mttn_hours)}, {P_CONST} = {words.bound(wide.recommended)}."
        f" {advice.verdict(study, 'wide', advice.TYPESET)}"
    )


def window_used(study: Study) -> str:
    narrow, used = study.recommendation.narrow, study.recommendation.windows
    padded = ", and with one more as padding" if narrow.padding else ","
    kept = "is within the commitment, which is kept"
    return (
        f"The window used is {advice.window(used.months)} of watched time."
        f" At worst it holds {words.counted(used.worst_faults, 'fault')}{padded}"
        f" a rate of {words.bound(narrow.estimated_rate_per_hour)}."
        f" That {kept if narrow.rate_holds else 'replaces the commitment'}."
        f" With a mean time to notify of {advice.hours(narrow.mttn_hours)},"
        f" {P_SAT} = {words.bound(narrow.recommended)}. {evidence.margin(study, advice.TYPESET)}"
    )


def yearly_trend(study: Study, p_value: float) -> str:
    history = study.history
    totals = (str(counts.total) for counts in (history.by_year or {}).values())
    return (
        f"From {history.period.start.year} to {history.period.end.year} they are"
        f" {words.listing(totals)}. The test for a trend gives them a *p*-value of at most"
        f" {words.up(p_value)}, so their status is *{study.recommendation.narrow.status}*."
    )


def may_last_longer(scopes: Sequence[str]) -> str:
    if not scopes:
        return "The whole interval lies within the commitment."
    return (
        f"For {words.listing(scopes)} faults, the log does not rule out a mean longer than the"
        " commitment."
    )


def groups_above(names: Sequence[str]) -> str:
    listed = words.listing(words.literal(name[:40]) for name in names[:8])
    others = " and others" if len(names) > 8 else ""
    return (
        f"The mean rate is above the one behind {P_SAT} for {listed}{others}. Such a group may need"
        " a value of its own."
    )


def conditions(advised: Recommendation) -> dict[str, str]:
    """When each reason of the rule applies."""
    narrow, wide = (words.counted(p.needed_years, "year") for p in advised.by_scope.values())
    return {
        rule.BURSTING: "The test for a burst rejects.",
        rule.RISING: "The test for a trend rejects.",
        rule.REPEATING: "The test for repeats on a satellite rejects.",
        rule.UNTESTABLE: "There are faults, but only their total is known.",
        rule.CONTRADICTED: (
            "The count, or the mean duration, is above the commitment with"
            f" {words.confidence(rule.CONTRADICTION_TAIL)} confidence."
        ),
        rule.TOO_SHORT: (
            f"Under {narrow} were watched for {P_SAT}, or under {wide} for {P_CONST}; or even no"
            " fault would leave the estimate above the commitment."
        ),
        rule.NOT_SHOWN: "The estimated rate, or the mean duration, is above the commitment.",
        rule.WITHIN: "None of the above.",
    }


def judged_by(advised: Recommendation, reason: str) -> str:
    scopes = advised.by_scope
    return " and ".join(advice.TYPESET[s] for s in scopes if scopes[s].reason == reason)


def error_rates(supported: pd.DataFrame) -> str:
    """From the share that is supported, by scope (rows) and multiple of the commitment."""
    said = [
        f"{advice.TYPESET[scope]} is supported in {percent(twice)} of the histories with twice the"
        f" committed rate, and in {percent(half)} of those with half of it."
        for scope, twice, half in supported[[2, 0.5]].dropna().itertuples()
    ]
    return " ".join([*said, "A history that is not supported may thus be a sound one."])


def uniform_prior(narrow_rise: float, wide_rise: float) -> str:
    effects = (
        f"raise {name} by {words.up(100 * (rise - 1))}%" if rise > 1 else f"leave {name} as it is"
        for name, rise in [(P_SAT, narrow_rise), (P_CONST, wide_rise)]
    )
    return f"The most cautious of these, uniform in the rate, would {words.listing(effects)}."


def finding(study: Study) -> str:
    symbols = advice.TYPESET
    lead = f"**{advice.headline(study, symbols)}** {advice.instruction(study, symbols)}"
    return "\n\n".join([lead, *(advice.verdict(study, scope, symbols) for scope in symbols)])

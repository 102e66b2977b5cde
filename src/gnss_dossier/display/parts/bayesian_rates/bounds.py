"""The finding: what the bound shows, what it is for, and the cautions that go with it."""

from collections.abc import Iterable, Sequence

from gnss_dossier.display import show, words
from gnss_dossier.display.parts.araim_probabilities import advice
from gnss_dossier.params import Study


def failings(study: Study) -> list[str]:
    by_scope = study.recommendation.by_scope
    return [said for scope, p in by_scope.items() for said in advice.failings(p, scope)]


def assumption_caution(study: Study) -> None:
    if failed := failings(study):
        show.text(f"These bounds may be too low, because {words.listing(failed)}.", "caution")


def bound_reach(study: Study, factors: Iterable[float]) -> str:
    """At which of the study's confidences the bound, over the commitment, is at most 1."""
    met = [tail for tail, factor in zip(study.tails, factors, strict=True) if factor <= 1]
    if failings(study):
        return (
            "The history fails a test of the assumptions, so this cannot show that the commitment"
            " is met."
        )
    if study.strictest_tail in met:
        return "The bound is within the commitment at every confidence in the table."
    if met:
        return f"The bound is within the commitment at a confidence of {words.confidence(met[-1])}."
    return "The bound is above the commitment at every confidence in the table."


def bound_purpose(with_araim: bool) -> str:
    purpose = (
        "This bound is for a safety case that must limit the rate itself with a stated confidence."
        " Such a case takes the bound or the commitment, whichever is larger."
    )
    if not with_araim:
        return purpose
    p_sat = r"$P_\text{sat}$"
    return (
        f"{purpose} **Do not apply it to {p_sat}, the fault probability for ARAIM.** The two differ"
        f" because the bound is a far tail of what the rate could be, while {p_sat} rests on a"
        " mean, which"
        ' [preserves the integrity risk](../araim_probabilities/06_rate_estimator.ipynb "as").'
    )


def finding(study: Study, bound: float, factors: Sequence[float], with_araim: bool) -> str:
    return (
        f"**With confidence {words.confidence(study.strictest_tail)}, faults begin at no more than"
        f" {words.bound(bound)} per satellite-hour: {words.up(factors[-1])} times the commitment"
        f" of {words.exact(study.commitment.rate_per_hour)}.** {bound_reach(study, factors)}"
        f"\n\n{bound_purpose(with_araim)}"
    )


def prior_caution(study: Study) -> None:
    if study.prior.exposure_hours or study.prior.shape < 0.5:
        show.text(
            "This prior can pull the bounds below what the history alone supports. See how often "
            '[such a bound is too low](../bayesian_rates/05_inference.ipynb "as").',
            "caution",
        )


def with_short_samples(sample_hours: float, bound: float) -> str:
    return (
        f"With samples of 2 h for discrete faults, in place of {sample_hours:g} h, the bound is"
        f" {words.bound(bound)}."
    )

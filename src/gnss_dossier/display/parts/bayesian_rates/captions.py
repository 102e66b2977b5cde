"""The captions that depend on the inputs, each named for its table or figure."""

from collections.abc import Mapping

from gnss_dossier.display import words
from gnss_dossier.display.study import prior_phrase, subject
from gnss_dossier.params import Study


def _at_confidence(study: Study) -> str:
    return f"at a confidence of {words.confidence(study.strictest_tail)}"


def _samples(study: Study) -> str:
    return f"samples of {study.parameters.bayesian_rates.sample_hours:g} h"


def _planned(study: Study, noun: str) -> str:
    return words.counted(study.parameters.bayesian_rates.planning_faults, noun)


def _fleet(study: Study) -> str:
    satellites = words.counted(round(study.planning_satellites, 1), "satellite")
    return f"A hypothetical constellation of {satellites}"


def missed_detection(risk_per_hour: float, in_view: int) -> str:
    return (
        "An illustration of [the risk equation](#integrity_risk): the missed detection that keeps"
        " the risk at"
        f" {words.tail(risk_per_hour)} in an hour, with {in_view} satellites in view and faults"
        " that last an hour."
    )


def varying_rate(histories: int) -> str:
    return (
        f"Three made-up rates (left), and the counts in {histories:,} simulated histories of each "
        "(right; circles, crosses and plus signs in the order of the legend). All follow "
        "[the Poisson distribution](#poisson)."
    )


def simulated_counts(expected: float, mean_error: float, variance_error: float) -> str:
    return (
        "Mean and variance of the simulated counts. For a Poisson distribution both are"
        f" {expected:g}; sampling leaves a standard error of {mean_error:.2f} in the mean and"
        f" {variance_error:.2f} in the variance."
    )


def posteriors(study: Study) -> str:
    seen = words.counted(study.history.counts.total, "fault")
    return (
        f"The posterior of the rate per satellite-hour under each prior, for {seen}. This dossier"
        f" uses {prior_phrase(study)}."
    )


def classical_bounds(study: Study, highest_rate: float) -> str:
    return (
        f"The bound per satellite-hour under {prior_phrase(study)} beside the classical one. A"
        " *miss* is a bound below the true rate; its probability is one minus the true coverage."
        " That probability depends on the true rate. The table gives its worst value for true"
        f" rates from zero to about {words.scientific(highest_rate, 1)} per satellite-hour."
    )


def coverage(tail: float) -> str:
    return (
        f"How often the bound at {words.confidence(tail)} falls below the true rate. Counts are"
        " whole, so the curves jump. The classical one never rises above the tail."
    )


def history_bounds(study: Study) -> str:
    return (
        f"Upper bounds per satellite-hour for {subject(study)} under {prior_phrase(study)}, and"
        " their factors over the commitment. All are rounded up."
    )


def paper_histories(histories: Mapping[str, tuple[int, float]]) -> str:
    listed = words.listing(
        f"{name} with {faults} faults in {words.whole(hours)} satellite-hours"
        for name, (faults, hours) in histories.items()
    )
    return (
        "Upper bounds per satellite-hour for the paper's two histories, pooled, under Jeffreys'"
        f" prior: {listed}."
    )


def new_constellation(study: Study) -> str:
    return (
        f"{_fleet(study)} with {_planned(study, 'continuous fault')}: bounds per hour"
        f" {_at_confidence(study)}. The first two columns use {prior_phrase(study)}. The last uses"
        " the uniform prior, as the paper's own table does, and is also the classical bound."
    )


def years_to_target(target: float) -> str:
    return (
        f"Years until the pooled bound reaches {words.exact(target)} per satellite-hour, rounded"
        " up: for the hypothetical constellation from its start, and for this history from its"
        " end, at its mean number of satellites. Zero means that the target is already supported."
    )


def new_constellation_discrete(study: Study) -> str:
    return (
        f"A hypothetical constellation with {_planned(study, 'discrete fault')}: bounds"
        f" {_at_confidence(study)}, for {_samples(study)}."
    )


def process(study: Study) -> str:
    return (
        f"The process, with the values for {subject(study)} {_at_confidence(study)}. Each value is"
        " rounded up separately."
    )


def total_bounds(study: Study) -> str:
    return (
        f"Upper bounds per satellite-hour for {subject(study)}, with {_samples(study)}. The factor"
        " is the sum over the commitment."
    )


def new_constellation_total(study: Study) -> str:
    return (
        f"{_fleet(study)} with {_planned(study, 'fault')} of each kind: bounds per hour"
        f" {_at_confidence(study)}."
    )


def prior_cases(tail: float) -> str:
    return (
        "Bounds on the expected number of faults in 20 years, at a confidence of"
        f" {words.confidence(tail)}, by the number seen."
    )


def prior_sensitivity(study: Study) -> str:
    return (
        f"The pooled bound per satellite-hour for {subject(study)} under each prior that has a"
        f" posterior, and its ratio to the bound under {prior_phrase(study)}."
    )


def prior_ratio(tail: float) -> str:
    return (
        f"The bound at {words.confidence(tail)} under each prior, relative to Jeffreys'. The "
        "reference priors agree as faults accumulate. An expert's curve tends to "
        "$T / (T + T_0)$, since the opinion adds exposure that was never observed."
    )


def rate_bounds(study: Study) -> str:
    caption = (
        f"Credible bounds per satellite-hour under {prior_phrase(study)}, rounded up, with the"
        ' faults [pooled](../bayesian_rates/06_fault_history.ipynb "as") and'
        ' [added up by kind](../bayesian_rates/09_all_events.ipynb "as"). The factor is the larger'
        " bound over the commitment."
    )
    if study.history.counts.unclassified:
        caption += " Faults of unknown kind are divided so as to give the largest sum."
    return caption

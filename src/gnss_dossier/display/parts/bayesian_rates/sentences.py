"""The sentences that state a result, in the order of the sections."""

from collections.abc import Collection

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.params import Study
from gnss_dossier.rates.history import Counts, History
from gnss_dossier.rates.total import TotalRate


def faults_a_year(committed: float, committed_per_year: float, seen_per_year: float) -> str:
    return (
        f"For this constellation, the committed {words.exact(committed)} per satellite-hour amounts"
        f" to {words.number(committed_per_year, 2)} faults a year. The history shows"
        f" {words.number(seen_per_year, 2)} for each year watched."
    )


def events_left_out(events: int, left_out: int) -> str:
    return (
        f"Of these {events} events, {left_out} arise in the atmosphere or at the user. No rate in "
        "this part of the dossier covers them. The nominal ones that are in scope count only when "
        "the error passes the threshold."
    )


def spread_of_priors(spread: float, priors: Collection[str]) -> str:
    said = f"The highest of these bounds is {words.up(spread, 3)} times the lowest."
    if "albert" not in priors:
        said += " Albert's prior is left out: with no fault it has no posterior."
    return said


def misses(excess: float, tail: float, classical_ratio: float) -> str:
    """`excess` is the worst probability of a miss over its tail."""
    worst = (
        f"At worst the Bayesian bound misses {words.up(excess)} times as often as its tail"
        " suggests."
        if excess > 1 + 1e-6
        else "Over this range the Bayesian bound never misses more often than its tail."
    )
    return (
        f"{worst} At a confidence of {words.confidence(tail)}, the classical bound is"
        f" {words.number(classical_ratio)} times the Bayesian one."
    )


def above_commitment(above: float, counts: Counts) -> str:
    odds = "over 0.99" if above > 0.99 else "under 10⁻¹⁷" if above < 1e-17 else words.up(above)
    said = f"The posterior probability that the pooled rate is above the commitment is {odds}."
    if counts.unclassified:
        said += (
            " Faults of unknown kind are counted as continuous here, which is the conservative"
            " choice."
        )
    if counts.wide:
        said += (
            " A wide fault counts once, so these bounds are for independent events. They do not"
            " cover the risk that one event takes several satellites."
        )
    return said


def discrete_count(history: History, seen: int, lengths: Collection[float]) -> str:
    hours = words.whole(history.discrete_exposure_hours)
    said = f"The count here is {words.counted(seen, 'fault')} in {hours} satellite-hours."
    if history.counts.unclassified:
        said += " Faults of unknown kind are counted as discrete, which is the conservative choice."
    if seen < history.counts.possibly_discrete:
        said += " No more can be discrete, since every sample is then faulty."
    if 48 not in lengths:
        said += " Sample lengths that leave fewer samples than faults are left out."
    return said


def choice_of_length(study: Study, spread: float) -> str:
    return (
        f"At a confidence of {words.confidence(study.strictest_tail)}, the choice of length moves"
        f" the bound per hour by {words.up(100 * (spread - 1))}%. The findings use"
        f" {study.parameters.bayesian_rates.sample_hours:g} h. A fault that lasts longer also"
        " exposes the user for longer, and a rate of onset does not show that."
    )


def unknown_kinds(unknown: int, total: TotalRate, tail: float) -> str:
    return (
        f"The kind of {words.counted(unknown, 'fault')} is not known. Of all the ways to assign"
        f" them, this section takes the one with the largest sum at {words.confidence(tail)}:"
        f" {total.continuous_faults:,} continuous and {total.discrete_faults:,} discrete in all."
        " That is an assumption, not an observation, and recording the kinds can only lower the"
        " sum."
    )


def sum_against_quantile(ratios: pd.Series) -> str:
    """`ratios` is the sum over the true quantile, by tail."""
    if short := [words.confidence(tail) for tail in ratios.index[ratios < 1]]:
        return (
            f"The sum is below the true quantile at {words.listing(short)}. There it is not a"
            " bound, and the findings use the true quantile."
        )
    return (
        "At every confidence here the sum is at least the true quantile, so it is safe, and the"
        f" findings keep it. At {words.confidence(ratios.index[-1])} it is"
        f" {words.number(ratios.iloc[-1])} times the true quantile."
    )


def other_priors(tail: float, ratios: pd.Series) -> str:
    return (
        f"At a confidence of {words.confidence(tail)}, another of these priors would multiply the"
        f" bound by between {words.number(ratios.min())} and {words.number(ratios.max())}."
    )

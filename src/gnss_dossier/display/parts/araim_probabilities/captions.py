"""The captions that depend on the inputs, each named for its table or figure."""

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.display.study import subject
from gnss_dossier.domain import HOURS_PER_YEAR
from gnss_dossier.params import Study
from gnss_dossier.rates.assumptions import ENOUGH_FAULTS


def _dash(table: pd.DataFrame, meaning: str) -> str:
    return f" A dash marks {meaning}." if table.isna().any(axis=None) else ""


def commitment(study: Study) -> str:
    return (
        f"The commitment for {words.literal(study.constellation)}; a dash marks a value that it"
        " lacks. Where it has one time to notify, that serves for both kinds. Source:"
        f" {words.literal(study.commitment.source)}."
    )


def rate_choices(study: Study) -> str:
    return (
        f"Single values for the narrow rate over the whole of {subject(study)}, and the risk that"
        " each would report, relative to the true posterior risk. A value below 1 understates it."
    )


def timeline(study: Study) -> str:
    return (
        f"The faults of {subject(study)} in time (top), and the running count of narrow ones"
        " against what a steady rate would give (bottom). A rising rate sags below that line, and"
        " a burst is a cliff."
    )


def assumption_tests(study: Study) -> str:
    return (
        f"The tests. Each rejects at a *p*-value of {words.exact(study.recommendation.rule.level)}"
        f" or less. With fewer than {ENOUGH_FAULTS} faults, a test that does not reject is"
        " reported as too few to tell."
    )


def narrow_rates(study: Study) -> str:
    satellites = study.history.satellites
    per_year = study.commitment.rate_per_hour * satellites * HOURS_PER_YEAR
    return (
        "The estimate for made-up steady numbers of faults among"
        f" {words.counted(round(satellites, 1), 'satellite')}, after the paper's Figure 4. The"
        f" commitment amounts to {words.number(per_year, 2)} a year."
    )


def windows(study: Study, worst: pd.DataFrame) -> str:
    said = (
        f"The worst window of each length in {subject(study)}: its narrow faults, and its rate per"
        " satellite-hour, unpadded. "
    )
    if worst["stepped_rate"].isna().any():
        said += "A dash marks a length for which there is no stepped window."
    return f"{said} Yearly counts step by whole years." if study.history.by_year else said


def sliding_windows(study: Study) -> str:
    said = (
        "The estimate in sliding windows of each length, unpadded, after the paper's Figures 5 and"
        " 6. The heavy line is the length used, and the diamond marks its peak. A short window"
        " stays high even without a fault, because it holds little exposure."
    )
    if study.history.exposure.watched_hours < 0.999 * study.history.period.hours:
        said += (
            " A window stretches across the time in which nothing was watched, so it can start long"
            " before its faults."
        )
    return said


def groups(column: str, table: pd.DataFrame) -> str:
    return (
        f"Narrow faults by {words.literal(column)}, over the whole period, with rates per"
        f" satellite-hour of the group.{_dash(table, 'a group whose exposure is not given')}"
    )


def error_rates(table: pd.DataFrame) -> str:
    return (
        "The share of simulated steady histories that get each status, with this exposure and"
        f" commitment.{_dash(table, 'histories too large to simulate')}"
    )


def prior_family(study: Study, table: pd.DataFrame) -> str:
    return (
        f"The two rates from {subject(study)} under each prior, with any padding."
        f"{_dash(table, 'a count that has no posterior')}"
    )

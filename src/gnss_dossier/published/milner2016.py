"""The inputs of Milner et al. (2016), and every value that it prints, recomputed from them."""

import numpy as np

from gnss_dossier._support.domain import HOURS_PER_YEAR
from gnss_dossier.params import Study
from gnss_dossier.published.cells import by_row, by_tail, by_years, tail_key
from gnss_dossier.rates.binomial import binomial_bound, discrete_rate_bound
from gnss_dossier.rates.history import Counts
from gnss_dossier.rates.poisson import poisson_bound
from gnss_dossier.rates.priors import (
    EXPERT_PRIORS,
    EXPERT_WINDOW_HOURS,
    PRIORS,
    gamma_prior,
    yearly_belief,
)
from gnss_dossier.rates.total import TotalRate

KEY = "milner2016"

COMMITMENT_PER_HOUR = 1e-5
TAILS = [0.05, 0.01, 1e-3, 1e-5, 1e-7, 1e-9]
# Section 6.
GPS_SATELLITES = 30
GPS_COUNTS = Counts(continuous=21, discrete=7)
GPS_HOURS = GPS_SATELLITES * 8.5 * HOURS_PER_YEAR
GLONASS_FAULTS, GLONASS_HOURS = 192, 777_888
# Sections 7 to 9.
NEW_SATELLITES, NEW_FAULTS = 24, 1
NEW_YEARS = [0.5, 1, 2, 5, 10, 20, 30, 50, 75, 100]
GPS_DISCRETE_HOURS = 24 * 3119 * 24
SAMPLE_HOURS = [2, 4, 12, 48]
# Appendix.
APPENDIX_TAILS = TAILS[2:]
APPENDIX_FAULTS = {"Table 12": 1, "Table 13": 2, "Table 14": 10, "Table 15": 30}


def has_paper_inputs(study: Study) -> bool:
    """Whether the study is the paper's own, so that its results must be the printed ones."""
    history, settings = study.history, study.parameters.bayesian_rates
    return (
        study.constellation == "GPS"
        and not study.parameters.hypothetical
        and study.commitment.rate_per_hour == COMMITMENT_PER_HOUR
        and history.counts == GPS_COUNTS
        and history.exposure_hours == GPS_HOURS
        and history.discrete_exposure_hours == GPS_DISCRETE_HOURS
        and study.prior == gamma_prior("jeffreys")
        and study.tails == TAILS
        and settings.sample_hours == SAMPLE_HOURS[-1]
        and (settings.planning_satellites, settings.planning_faults) == (NEW_SATELLITES, NEW_FAULTS)
    )


def recompute() -> dict[str, dict[str, float]]:
    """Our value for each cell, by table or section."""
    return _priors() | _histories() | _new_constellation()


def _priors() -> dict[str, dict[str, float]]:
    low, mean, high = zip(*map(yearly_belief, EXPERT_PRIORS), strict=True)
    beliefs = {"5% per year": low, "mean per year": mean, "95% per year": high}
    tables = {"Table 2": by_row(EXPERT_PRIORS, beliefs)}
    window = EXPERT_WINDOW_HOURS
    for where, faults in APPENDIX_FAULTS.items():
        bounds = {p: window * poisson_bound(faults, window, APPENDIX_TAILS, p) for p in PRIORS}
        tables[where] = by_tail(APPENDIX_TAILS, bounds)
    return tables


def _histories() -> dict[str, dict[str, float]]:
    counts, hours = GPS_COUNTS, GPS_DISCRETE_HOURS
    gps = TotalRate(counts.continuous, GPS_HOURS, counts.discrete, hours, SAMPLE_HOURS[-1])
    continuous, total = gps.continuous_bound(TAILS), gps.summed_bound(TAILS)
    pooled = poisson_bound(counts.total, GPS_HOURS, TAILS)
    per_sample = {f"{h} h": binomial_bound(counts.discrete, hours / h, TAILS) for h in SAMPLE_HOURS}
    per_hour = {
        f"{h} h": discrete_rate_bound(counts.discrete, hours, h, TAILS) for h in SAMPLE_HOURS
    }
    yearly = COMMITMENT_PER_HOUR * GPS_SATELLITES * HOURS_PER_YEAR
    factors = zip(TAILS, total / COMMITMENT_PER_HOUR, strict=True)
    return {
        "Table 4": by_tail(TAILS, {"all": pooled, "continuous": continuous}),
        "Table 5": by_tail(TAILS, {"all": poisson_bound(GLONASS_FAULTS, GLONASS_HOURS, TAILS)}),
        "Table 7": by_tail(TAILS, per_sample),
        "Table 8": by_tail(TAILS, per_hour),
        "Table 10": by_tail(
            TAILS, {"continuous": continuous, "discrete": gps.discrete_bound(TAILS), "total": total}
        ),
        "Section 1": {"faults a year at the commitment": yearly},
        "Section 6": {
            "satellite-hours": GPS_HOURS,
            "factor at tail 1e-9": continuous[-1] / COMMITMENT_PER_HOUR,
        },
        "Section 8": {f"samples of {h} h": hours / h for h in SAMPLE_HOURS},
        "Section 9": {f"factor at {tail_key(tail)}": factor for tail, factor in factors},
    }


def _new_constellation() -> dict[str, dict[str, float]]:
    hours = np.array(NEW_YEARS) * HOURS_PER_YEAR
    continuous = poisson_bound(NEW_FAULTS, hours, TAILS[-1], "uniform")
    discrete = discrete_rate_bound(NEW_FAULTS, hours, SAMPLE_HOURS[-1], TAILS[-1])
    total = continuous + discrete
    columns = {
        "continuous": continuous,
        "discrete": discrete,
        "total": total,
        "per satellite": total / NEW_SATELLITES,
    }
    return dict.fromkeys(["Table 6", "Table 9", "Table 11"], by_years(NEW_YEARS, columns))

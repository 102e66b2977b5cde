"""The monitor's histograms and their overbound, on made-up samples."""

import numpy as np
import pytest
from scipy import stats

from gnss_dossier import araim
from gnss_dossier.monitor.day.overbound import Errors
from gnss_dossier.monitor.day.samples import Samples, Status
from gnss_dossier.monitor.day.summary import BIN_M, Histogram, summarise

LAST_OF_2020 = 14970


def binned(errors_m, ura_m=2.0):
    bins, counts = np.unique(np.floor(errors_m / BIN_M).astype(int), return_counts=True)
    return Histogram("G01", ura_m, bins.tolist(), counts.tolist())


def test_a_sample_counts_for_the_time_that_it_stands_for():
    def load(number):
        step_s, error_m = (30.0, 0.01) if number == LAST_OF_2020 else (900.0, -1.01)
        time_s = number * 86400 + np.arange(0, 86400, step_s)
        status = np.zeros((time_s.size, 2), np.int8)
        status[time_s % 900 > 0, 1] = Status.BETWEEN  # Only a coarse product has the second.
        status[time_s % 86400 < 3600, 0] = Status.UNHEALTHY
        ones = np.ones(status.shape)
        return Samples("G", ["G01", "G02"], time_s, step_s, status, error_m * ones, 2 * ones, {})

    summary = summarise("G", [LAST_OF_2020, LAST_OF_2020 + 1], load).summary
    assert summary.histograms == [
        Histogram("G01", 2, [-51, 0], [92, 2760], [82800, 82800]),
        Histogram("G02", 2, [-51, 0], [96, 96], [86400, 86400]),
    ]
    assert sum(sum(h.seconds) for h in summary.histograms) == 3600 * summary.hours["nominal"]
    by_year = {year: (found[1].bins, found[1].seconds) for year, found in summary.years.items()}
    assert by_year == {2020: ([0], [86400]), 2021: ([-11], [86400])}
    assert Errors(summary.histograms[:1]).bound(0).b_nom_m >= 0.5  # The mean over time.


@pytest.mark.parametrize("seed", range(5))
def test_binning_never_flatters(seed):
    errors_m = (-1) ** seed * np.random.default_rng(seed).gamma(2, 0.4, 300)
    bias_m, sigma_m = Errors([binned(errors_m)]).bound(0)
    assert bias_m >= abs(errors_m.mean())
    raw = araim.overbound(errors_m, b_nom_m=bias_m)
    assert raw.b_nom_m == bias_m
    assert raw.sigma_m <= sigma_m < raw.sigma_m + 0.05


def test_errors_at_different_uras_share_one_inflation():
    unit = stats.norm.ppf((np.arange(5000) + 0.5) / 5000)
    errors = Errors([binned(0.5 + 1.5 * ura_m * unit, ura_m) for ura_m in (2, 4)])
    bias_m, sigma_m = errors.bound(0, by_ura=True)
    assert 0.5 <= bias_m < 0.6
    assert 1.5 <= sigma_m / errors.mean_ura_m < 1.6
    assert 5.5 < errors.bound(0).sigma_m < 6.3  # One fixed sigma follows the larger URA.

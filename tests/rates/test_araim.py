"""The ARAIM method against brute force, simulation and SciPy. The histories are made up."""

from datetime import date, datetime

import mpmath as mp
import numpy as np
import pytest
from histories import DECADE, advised, history
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier import rates
from gnss_dossier.params.loading import load_set
from gnss_dossier.published.walter2019_araim import paper_study
from gnss_dossier.rates import estimator, windows
from gnss_dossier.rates.durations import Durations
from gnss_dossier.rates.earth_rotation import spin_shift_m
from gnss_dossier.rates.history import Exposure, Period
from gnss_dossier.readers.iers import read_earth_orientation


@pytest.mark.parametrize(("faults", "shape"), [(0, 0.5), (5, 0.5), (3, -1), (2, 1)])
def test_the_mean_against_integrating_the_posterior(faults, shape):
    def moment(n):
        return mp.quad(lambda x: x ** (faults + shape - 1 + n) * mp.exp(-x), [0, 1, mp.inf])

    assert estimator.mean_rate(faults, 7.0, shape) == pytest.approx(
        float(moment(1) / moment(0) / 7)
    )
    assert rates.mean_rate(faults, 7.0) == (faults + 0.5) / 7


def test_thresholds_against_scipy():
    assert estimator.threshold_probability(4.42) == pytest.approx(2 * stats.norm.sf(4.42), abs=0)


def test_gps_windows_stepped_and_free():
    gps = paper_study().history
    lengths = [6, 12, 36, 48]
    assert [windows.stepped_windows(gps, m).worst_faults for m in lengths] == [2, 3, 4, 5]
    assert [windows.free_windows(gps, m).worst_faults for m in lengths] == [3, 4, 5, 5]


@given(
    st.lists(st.integers(0, 875).map(lambda n: 100 * n), max_size=12),
    st.lists(st.sampled_from([0, 4, 30]), min_size=4, max_size=4).filter(any),
)
def test_the_worst_free_window_against_brute_force(onsets, fleets):
    edges = [0, 20_000, 40_000, 70_000, DECADE.hours]
    hourly = np.repeat(fleets, np.diff(edges).astype(int))
    exposure = Exposure(tuple(edges), (0, *np.cumsum(np.diff(edges) * fleets)))
    watched = np.cumsum(np.append(0, hourly > 0))
    at = np.sort(watched[onsets])
    accumulated = np.cumsum(np.append(0, hourly[hourly > 0]))
    starts = np.arange(accumulated.size - 8766)
    seen = np.searchsorted(at, starts + 8766, "right") - np.searchsorted(at, starts)
    brute = ((seen + 0.5) / (accumulated[starts + 8766] - accumulated[starts])).max()
    found = windows.free_windows(history(onsets, exposure=exposure), 12)
    assert found.worst_rate_per_hour / brute == pytest.approx(1)


@pytest.mark.parametrize(
    ("end", "months"),
    [
        ("2020-12-31", 36),
        ("2021-12-31", 48),
        ("2012-12-31", 12),
        ("2011-12-31", 6),
        ("2010-01-03", 24 / 730.5),
    ],
)
def test_the_one_third_rule(end, months):
    period = Period(date(2010, 1, 1), date.fromisoformat(end))
    assert windows.advised_months(history([], period=period)) == pytest.approx(months)


def test_a_vague_onset_counts_in_every_window_that_it_may_be_in():
    assert windows.free_windows(load_set("glonass").study.history, 12).worst_faults == 31 + 16
    assert windows.free_windows(load_set("published").study.history, 6).worst_faults == 28


def test_the_interval_of_the_mean_duration_covers_the_truth():
    samples = np.random.default_rng(5).exponential(2.0, (4000, 3))
    limits = np.array([Durations(3, s.mean(), s.max()).interval_hours(0.05) for s in samples])
    assert np.mean(limits[:, 0] > 2) == pytest.approx(0.05, abs=0.012)
    assert np.mean(limits[:, 1] < 2) == pytest.approx(0.05, abs=0.012)


@given(st.lists(st.floats(0, 87_000), max_size=15), st.none() | st.floats(0, 30))
def test_never_below_the_commitment_and_the_margin_is_exact(onsets, duration_hours):
    made_up = history(onsets, duration_hours=duration_hours)
    outcome = advised(made_up)
    assert outcome.narrow.recommended >= 1e-5
    assert outcome.wide.recommended >= 1e-4
    inside = outcome.windows.starts_hours[outcome.windows.rates_per_hour.argmax()] + 1
    for more, survives in (
        (outcome.spare_narrow_faults, True),
        (outcome.spare_narrow_faults + 1, False),
    ):
        worse = windows.free_windows(history([*onsets, *[inside] * more]), 36)
        assert (worse.worst_rate_per_hour <= outcome.narrow.rate_per_hour * (1 + 1e-9)) == survives


def test_long_or_wide_faults_raise_the_probabilities():
    outcome = advised(history([40_000], wide=[1000, 50_000], duration_hours=10))
    assert outcome.narrow.recommended == pytest.approx(1e-4)
    assert outcome.wide.estimated_rate_per_hour == pytest.approx(3.5 / DECADE.hours)
    assert outcome.wide.recommended == pytest.approx(1e-3)
    assert outcome.narrow.status == "not supported"


def test_the_iers_series_is_read_in_its_units():
    series = read_earth_orientation(2018)
    assert series.year.size == (datetime(2019, 1, 1) - datetime(1962, 1, 1)).days
    # The Chandler wobble, of about 433 days, is the strongest motion of the pole.
    spectrum = np.abs(np.fft.rfft(np.diff(series.pole_x_mas)))
    assert (series.year.size - 1) / spectrum.argmax() == pytest.approx(433, abs=10)
    assert 200 < np.abs(series.pole_x_mas).max() < 400
    assert 3 < series.excess_day_length_ms.max() < 5
    assert spin_shift_m(1) == pytest.approx(40_075_017 / 86_164_091, rel=1e-6)


def test_the_sampled_curve_keeps_the_worst_window():
    gps = paper_study().history
    stepped, free = windows.stepped_windows(gps, 12), windows.free_windows(gps, 12)
    assert (stepped.worst_faults, free.worst_faults) == (3, 4)
    assert windows.sampled_windows(gps, 12).worst_rate_per_hour == pytest.approx(
        free.worst_rate_per_hour
    )
    assert windows.stepped_windows(gps, 7) is None

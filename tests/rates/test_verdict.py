"""The decision rule: its cases, its error rates, and its tests against simulation and SciPy."""

import itertools
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest
from histories import DECADE, PROMISE, advised, as_yearly_counts, days, history, study
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier.display.parts.araim_probabilities import evidence
from gnss_dossier.params.commitments import resolve_commitment
from gnss_dossier.params.loading import load_set
from gnss_dossier.rates import assumptions
from gnss_dossier.rates.assumptions import Positions
from gnss_dossier.rates.error_rates import Truth, error_rates
from gnss_dossier.rates.history import Exposure, Period

YEAR = 8766
SPREAD = [9000, 30_000, 52_000, 70_000]


def reasons(of, *arguments, **settings):
    return tuple(p.reason for p in advised(of, *arguments, **settings).by_scope.values())


def steady(rng, period, narrow, wide, fleet=30):
    """With so many faults expected."""
    hours, wide_hours = (rng.random(rng.poisson(n)) * period.hours for n in (narrow, wide))
    names = [f"G{n}" for n in rng.integers(fleet, size=hours.size)]
    return history(hours, names, wide=wide_hours, period=period, fleet=fleet)


@pytest.mark.parametrize(
    ("made_up", "narrow", "wide"),
    [
        (history(SPREAD, wide=SPREAD), "within the commitment", "within the commitment"),
        (history([], period=days(31)), "too short", "too short"),
        (history([], period=days(1094)), "too short", "too short"),
        (history([], period=days(1095)), "within the commitment", "too short"),
        (history([], period=days(3.45 * 365)), "within the commitment", "too short"),
        (history([], period=days(1277)), "within the commitment", "within the commitment"),
        (history([], fleet=1), "too short", "too short"),
        (history([500], duration_hours=1.1), "not shown yet", "within the commitment"),
        (history([500], duration_hours=3.1), "contradicted", "within the commitment"),
        (history(np.linspace(0, 87_000, 30)), "not shown yet", "within the commitment"),
        (history(np.linspace(0, 87_000, 40)), "contradicted", "within the commitment"),
        (history([], wide=np.linspace(0, 87_000, 8)), "within the commitment", "not shown yet"),
        (history([], wide=np.linspace(0, 87_000, 16)), "within the commitment", "contradicted"),
        (history(np.linspace(30_000, 30_200, 5)), "burst", "within the commitment"),
        (history([], wide=np.linspace(30_000, 30_700, 5)), "within the commitment", "burst"),
        (history(np.linspace(58_000, 87_000, 7)), "rising rate", "within the commitment"),
        (history([], wide=[78_000, 82_000, 86_000]), "within the commitment", "rising rate"),
        (history(SPREAD, ["G01"] * 4), "repeats", "within the commitment"),
        (replace(history(SPREAD), faults=None), "cannot be tested", "within the commitment"),
        (replace(history([], wide=[9]), faults=None), "within the commitment", "cannot be tested"),
        # One fault on the last day, or two at once, is no pattern.
        (history([100, 87_647]), "within the commitment", "within the commitment"),
        (history([100, 100]), "within the commitment", "within the commitment"),
    ],
)
def test_each_reason_for_each_scope(made_up, narrow, wide):
    assert reasons(made_up) == (narrow, wide)


def test_a_p_const_implied_from_the_narrow_rate_waits_as_long_as_p_sat():
    implied = replace(PROMISE, rate_per_hour=1e-3, p_const=None)
    assert reasons(history([], period=days(730)), implied) == ("too short", "too short")


def test_a_late_run_that_no_test_rejects_is_a_reservation():
    late = history([], wide=[2000, 9000, 20_000, 30_000, 81_000, 83_000, 85_000], duration_hours=1)
    galileo = study(late, "galileo")
    assert galileo.recommendation.wide.status == "supported"
    assert galileo.recommendation.reservations["wide"].names == ["last year"]
    assert "room for no more wide" in evidence.margin(galileo)


def test_p_sat_is_never_below_the_share_of_time_faulted():
    early, late = np.linspace(2000, 60_000, 10), np.linspace(64_000, 86_000, 5)
    narrow = advised(history([*early, *late], duration_hours=[0.1] * 10 + [2.5] * 5)).narrow
    assert narrow.rate_holds
    assert narrow.duration_holds
    assert (narrow.status, narrow.reason) == ("not supported", "not shown yet")
    assert narrow.recommended == pytest.approx((5 * 2.5 + 0.1 + 0.5) / (30 * 3 * YEAR))


@given(st.lists(st.tuples(st.integers(0, 87_000), st.none() | st.floats(0.01, 99)), max_size=12))
def test_the_share_against_every_window_hour_by_hour(faults):
    hours, lasted = [at for at, _ in faults], [h for _, h in faults]
    narrow = advised(history(hours, duration_hours=lasted)).narrow
    starts = np.arange(DECADE.hours - 3 * YEAR + 1)
    faulted = np.zeros(starts.size)
    for at, h in faults:
        faulted += (h or narrow.mttn_hours) * (starts <= at + (h or 0)) * (at <= starts + 3 * YEAR)
    share = (faulted.max() + narrow.mttn_hours / 2) / (30 * 3 * YEAR)
    formula = narrow.rate_per_hour * narrow.mttn_hours
    assert narrow.recommended == pytest.approx(max(share, formula), rel=1e-9, abs=0)


@pytest.mark.parametrize(("lasted", "used"), [([0.2, 0.4], 1), ([1, 2], 1.5), ([3, None], 3)])
def test_the_time_to_notify_is_the_longer_of_the_mean_and_the_commitment(lasted, used):
    both = advised(history([9, 60_000], wide=[9, 60_000], duration_hours=lasted * 2))
    assert [verdict.mttn_hours for verdict in both.by_scope.values()] == [used, used]


def test_an_undated_fault_is_in_every_window_and_blurs_no_burst():
    burst = history([30_000, 30_005, 30_010])
    more = advised(replace(burst, undated=2))
    assert list(more.windows.faults) == list(advised(burst).windows.faults + 2)
    assert more.narrow.reason == advised(burst).narrow.reason == "burst"
    assert advised(replace(history([]), undated=1)).narrow.reason == "cannot be tested"


def test_the_least_history_is_a_setting():
    two_years = history([], period=days(730))
    generous = replace(PROMISE, rate_per_hour=1e-4)
    assert reasons(two_years, generous)[0] == "too short"
    assert reasons(two_years, generous, minimum_years=2)[0] == "within the commitment"


@pytest.mark.parametrize(("length", "window_years", "padding"), [(2189, 1, 1), (2191, 2, 0)])
def test_a_young_history_is_padded(length, window_years, padding):
    narrow = advised(history([5000], period=days(length))).narrow
    assert narrow.estimated_rate_per_hour * 30 * YEAR * window_years == pytest.approx(1.5 + padding)


@pytest.mark.parametrize(
    ("name", "rate", "p_sat", "wide_rate", "p_const"),
    [("glonass", 3.4e-5, 1.02e-4, 1e-5, 1e-4), ("galileo", 2e-5, 3e-5, 1e-4, 2e-4)],
)
def test_the_commitments_of_the_2024_draft(name, rate, p_sat, wide_rate, p_const):
    both = advised(history([]), resolve_commitment(name, None, "")).by_scope.values()
    found = [value for p in both for value in (p.committed_rate_per_hour, p.committed)]
    assert found == pytest.approx([rate, p_sat, wide_rate, p_const], rel=1e-12, abs=0)


def test_gps_is_supported_and_glonass_is_withheld():
    gps, glonass = (load_set(name).study for name in ("gps", "glonass"))
    assert gps.recommendation.narrow.status == "supported"
    assert gps.recommendation.reservations["narrow"].names == ["durations", "block"]
    assert "3 of the 4 dated narrow faults began" in evidence.bunching(gps, "narrow")
    assert glonass.recommendation.narrow.status == "withheld"


def test_days_without_a_fault_never_flip_a_bunched_history():
    onsets = [(2011, 3), (2011, 6), (2011, 9), (2011, 12), (2014, 5), (2024, 2), (2024, 9)]
    hours = [DECADE.hours_to(datetime(year, month, 1)) for year, month in onsets]
    ends = range(date(2024, 9, 1).toordinal(), date(2030, 1, 1).toordinal(), 11)
    periods = (Period(DECADE.start, date.fromordinal(end)) for end in ends)
    assert {advised(history(hours, period=p)).narrow.status for p in periods} == {"supported"}


@given(st.lists(st.floats(0, 87_000), max_size=12), st.floats(0, 87_000), st.floats(1, 3000))
def test_more_faults_never_excuse_a_burst_or_an_excess(others, start, length):
    bunch = np.minimum(np.linspace(start, start + length, 5), 87_600).tolist()
    before = advised(history(bunch + others[:6])).narrow
    if before.reason not in ("within the commitment", "rising rate"):
        assert advised(history(bunch + others)).narrow.status != "supported"


def test_yearly_counts_never_support_a_rate_that_the_log_does_not():
    rng, pairs = np.random.default_rng(1), []
    for _ in range(200):
        log = steady(rng, DECADE, rng.uniform(0, 25), rng.uniform(0, 12))
        as_log, as_counts = advised(log), advised(as_yearly_counts(log))
        assert as_counts.narrow.recommended >= as_log.narrow.recommended * (1 - 1e-12)
        assert as_counts.wide.recommended == as_log.wide.recommended
        pairs.append((as_log.wide.status, as_counts.wide.status))
    assert sum(a != b for a, b in pairs) <= 4


@pytest.mark.parametrize("year", range(10))
def test_a_year_of_many_wide_faults_is_withheld_as_a_log_and_as_counts(year):
    log = history([], wide=year * YEAR + np.linspace(200, 8500, 10))
    assert advised(log).wide.status == advised(as_yearly_counts(log)).wide.status == "withheld"


@pytest.mark.parametrize(("narrow", "wide"), [(4, 3), (12, 8), (40, 25), (300, 100)])
def test_all_tests_together_withhold_at_most_one_steady_history_in_twenty(narrow, wide):
    rng = np.random.default_rng(narrow)
    # A low commitment leaves the estimate as the rate used, which is the hardest case.
    strict = replace(PROMISE, rate_per_hour=1e-8, p_const=1e-8)
    logs = [steady(rng, DECADE, narrow, wide) for _ in range(400)]
    for form in logs, map(as_yearly_counts, logs):
        statuses = ({p.status for p in advised(h, strict).by_scope.values()} for h in form)
        assert np.mean(["withheld" in both for both in statuses]) <= 0.05


@pytest.mark.parametrize("years", [0.1, 0.6, 1, 2, 3, 3.5, 4, 5.2, 6, 11, 20])
def test_twice_the_committed_rate_is_supported_at_most_one_time_in_twenty(years):
    rng, period = np.random.default_rng(round(10 * years)), days(365.25 * years)
    for fleet in 4, 30:
        expected = 2e-5 * fleet * period.hours, 2e-4 * period.hours
        both = [advised(steady(rng, period, *expected, fleet), minimum_years=0) for _ in range(250)]
        for scope in "narrow", "wide":
            assert np.mean([a.by_scope[scope].status == "supported" for a in both]) <= 0.05


def test_that_bound_holds_exactly_at_every_length():
    """No more faults than tile the windows, or the whole time, can be supported."""
    for length, fleet in itertools.product(range(30, 9000, 53), [2, 3, 6, 30]):
        quiet = advised(history([], period=days(length), fleet=fleet), minimum_years=0)
        if quiet.wide.status == "supported":
            most = quiet.spare_wide_faults - quiet.wide.padding
            assert stats.poisson.cdf(most, 2 * quiet.wide.expected_faults) <= 0.05
        if quiet.narrow.status == "supported":
            most = quiet.spare_narrow_faults - quiet.narrow.padding
            assert stats.poisson.cdf(most, 2e-5 * quiet.windows.exposure_hours[0]) ** 3 <= 0.05


def test_a_rate_that_rises_fivefold_is_mostly_withheld():
    rng = np.random.default_rng(3)
    shares = (np.append(rng.random(8) * 2, 2 + rng.random(20)) / 3 for _ in range(100))
    withheld = [advised(history(s * DECADE.hours)).narrow.status == "withheld" for s in shares]
    assert np.mean(withheld) > 0.9


def test_the_printed_error_rates_against_a_separate_simulation_and_the_poisson_sum():
    exposure = Exposure((0, 30_000, 40_000, DECADE.hours), (0, 3e5, 3e5, 1.8e6))
    own, rng = advised(history([], exposure=exposure)), np.random.default_rng(8)
    hourly = np.diff(exposure.until(np.arange(DECADE.hours + 1)))
    draws = rng.choice(hourly.size, (600, 40), p=hourly / hourly.sum()) + 0.5
    logs = (history(row[: rng.poisson(0.5 * 18)], exposure=exposure) for row in draws)
    separate = np.mean([advised(log).narrow.status == "supported" for log in logs])
    assert error_rates(own, "narrow", Truth("", 0.5))["supported"] == pytest.approx(
        separate, abs=0.07
    )
    expected = 1e-4 * (DECADE.hours - 10_000)
    exact = stats.poisson.cdf(np.floor(expected - 1.5), expected)
    assert error_rates(own, "wide", Truth("", 1))["supported"] == pytest.approx(exact, abs=0.04)
    huge = study(history([], fleet=1000), commitment={"rate_per_hour": 1e-2}).recommendation
    assert error_rates(huge, "narrow", Truth("", 1))["supported"] is None


def test_the_burst_bound_against_a_simulated_poisson_process():
    rng, span = np.random.default_rng(4), 0.01
    processes = (np.sort(rng.random(rng.poisson(4.5))) for _ in range(40_000))
    chance = np.mean([(at[2:] - at[:-2] <= span).any() for at in processes])
    at = np.array([0.3, 0.305, 0.3 + span])
    # Runs of three and of four are tried.
    assert assumptions.burst_p_value(Positions(at, at), 4.5) / 2 == pytest.approx(chance, rel=0.15)


def test_the_bunching_bound_against_simulation():
    at = np.array([0.135, 0.168, 0.195, 0.21, 0.405])
    spread = np.sort(np.random.default_rng(5).random((200_000, 5)))
    chance = np.mean((spread[:, 3:] - spread[:, :2] <= 0.075).any(axis=1))
    # Runs of three, four and five are tried.
    assert assumptions.bunching_p_value(Positions(at, at)) / 3 == pytest.approx(chance, rel=0.1)


def test_the_other_p_values_against_scipy():
    late = np.array([0.9, 0.95, 0.99])
    assert assumptions.rise_p_value(Positions(late, late)) == pytest.approx(2 * 0.1**3)
    ramp = np.sqrt(np.linspace(0.01, 0.99, 60))
    laplace = stats.norm.sf(ramp.mean(), 0.5, np.sqrt(1 / 720))
    assert assumptions.rise_p_value(Positions(ramp, ramp)) == pytest.approx(2 * laplace)
    assert assumptions.repeats_p_value([3], 30) == pytest.approx(1 / 900)
    two_of_thirty = 435 * stats.binom.sf(7, 9, 2 / 30)
    assert assumptions.repeats_p_value([4, 4, 1], 30) == pytest.approx(4 * two_of_thirty)
    assert assumptions.repeats_p_value([1] * 5000, 5000) == 1

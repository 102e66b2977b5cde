"""The total of continuous and discrete faults, against mpmath and simulation."""

from datetime import date

import in_process
import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from gnss_dossier.params.loading import load_set
from gnss_dossier.rates import GammaPrior
from gnss_dossier.rates.history import Counts, Exposure, History, Period
from gnss_dossier.rates.total import TotalRate, worst_total

PAPER = TotalRate(21, 2235330, 7, 1796544, 48)


def convolved_survival(total, rate):
    """P(sum > rate), integrated over the discrete term's density; the library does the other."""
    a = total.discrete_faults + mp.mpf(0.5)
    b = mp.mpf(total.discrete_hours) / total.sample_hours - total.discrete_faults + 0.5
    scale, top = mp.beta(a, b), mp.mpf(rate) * total.sample_hours

    def integrand(p):
        rest = max(rate - p / total.sample_hours, 0) * total.continuous_hours
        beyond = mp.gammainc(total.continuous_faults + 0.5, rest, regularized=True)
        return p ** (a - 1) * (1 - p) ** (b - 1) / scale * beyond

    edges = [*mp.linspace(0, min(top, 1), 12), *([min(top * 4, 1)] if top < 1 else [])]
    return mp.quad(integrand, edges)


@pytest.mark.parametrize(
    ("total", "tail"),
    [
        (PAPER, 0.05),
        (PAPER, 1e-17),
        (TotalRate(0, 1e10, 0, 1e10, 2), 1e-9),
        (TotalRate(1, 4383, 1, 4383, 48), 1e-9),
    ],
)
def test_exact_bound_against_mpmath(total, tail):
    bound = float(total.exact_bound(tail))
    with mp.workdps(30):
        assert convolved_survival(total, bound * (1 - 1e-7)) > tail
        assert convolved_survival(total, bound * (1 + 1e-7)) < tail


@settings(max_examples=25)
@given(st.integers(0, 5000), st.integers(0, 5000), st.floats(-17, -0.4))
def test_with_tiny_samples_the_total_is_one_gamma(continuous, discrete, exponent):
    total = TotalRate(continuous, 1e10, discrete, 1e10, 1e-4)
    gamma = special.gammainccinv(continuous + discrete + 1, 10**exponent) / 1e10
    assert total.exact_bound(10**exponent) / gamma == pytest.approx(1, rel=1e-7)


def test_exact_bound_against_simulation():
    rng = np.random.default_rng(3)
    draws = rng.gamma(21.5, 1 / 2235330, 400_000) + rng.beta(7.5, 37421.5, 400_000) / 48
    assert np.mean(draws > PAPER.exact_bound(0.01)) == pytest.approx(0.01, rel=0.05)


def test_the_sum_of_quantiles_can_fall_below_the_true_one():
    total = TotalRate(0, 1e6, 0, 1e6, 48)
    assert total.summed_bound(0.5) < total.exact_bound(0.5) < total.summed_bound(0.25)


@pytest.mark.parametrize("shape", [0.0, 0.5])
def test_unknown_kinds_are_divided_in_the_worst_way(shape):
    period, prior = Period(date(2010, 1, 1), date(2014, 12, 31)), GammaPrior(shape, 0)
    history = History(period, Counts(0, 1, 6), Exposure.steady(period, 1e6), 1e6)
    sums = [
        TotalRate(k, 1e6, 7 - k, 1e6, 48, prior).summed_bound(1e-9) for k in range(shape == 0, 7)
    ]
    assert worst_total(history, prior, 48, 1e-9).summed_bound(1e-9) == max(sums)


def test_a_fault_of_unknown_kind_counts_in_the_continuous_and_in_the_discrete_bound():
    counts = Counts(continuous=2, discrete=3, unclassified=4)
    assert (counts.possibly_continuous, counts.possibly_discrete) == (6, 7)
    faults = {"total": 9, "continuous": 2, "discrete": 3}
    study = load_set("gps", [f"faults={faults}", "exposure=1e6"]).study
    bounds = in_process.run("bayesian_rates/06_fault_history", study).tables["history_bounds"]
    assert bounds.continuous.tolist() == pytest.approx(stats.gamma.isf(study.tails, 6.5) / 1e6)

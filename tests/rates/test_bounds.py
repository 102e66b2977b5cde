"""The bounds against mpmath, simulation and closed forms."""

import itertools

import in_process
import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier import rates
from gnss_dossier.rates import coverage, poisson
from gnss_dossier.rates.priors import PRIORS
from gnss_dossier.rates.risk import allowed_missed_detection

mp.mp.dps = 50
ACCURACY = 1e-7
TAILS = [0.5, 0.05, 1e-5, 1e-9, 1e-17]
FAULTS = [0, 1, 7, 192, 5000]


def brackets(survival, bound, tail):
    """Whether the true quantile lies within ACCURACY of `bound`."""
    bound = mp.mpf(float(bound))
    return survival(bound * (1 - ACCURACY)) > tail > survival(bound * (1 + ACCURACY))


def beta_survival(a, b, x):
    """By the power series of the incomplete beta function, whose terms are all positive."""
    if x >= 1:
        return 0
    a, b = mp.mpf(a), mp.mpf(b)
    if x > 0.9:
        return mp.betainc(b, a, 0, 1 - x, regularized=True)
    term, total, n = mp.mpf(1), mp.mpf(1), 0
    while term > total * 1e-45:
        term *= (a + b + n) / (a + 1 + n) * x
        total += term
        n += 1
    return 1 - total * x**a * (1 - x) ** b / (a * mp.beta(a, b))


@pytest.mark.parametrize(("faults", "prior"), list(itertools.product(FAULTS, PRIORS)))
def test_poisson_bound_against_mpmath(faults, prior):
    nu, alpha = PRIORS[prior]
    faults = max(faults, prior == "albert")
    for hours, tail in itertools.product([1.0, 2235330, 1e10], TAILS):
        span = hours + alpha * 20 * 8766 * 30
        bound = rates.poisson_bound(faults, hours, tail, prior, satellites=30)
        assert brackets(
            lambda x, span=span: mp.gammainc(faults + nu, x * span, regularized=True), bound, tail
        )


@pytest.mark.parametrize("faults", [*FAULTS, 2, 999, 1000])
@pytest.mark.parametrize("more_samples", [3, 91.3125, 37428, 5e7, 2e9, 1e10])
def test_binomial_bounds_against_mpmath(faults, more_samples):
    samples = faults + more_samples
    for tail in TAILS:
        for bound, a, b in [
            (rates.binomial_bound(faults, samples, tail), 0.5, 0.5),
            (rates.binomial_bound(faults, samples, tail, "uniform"), 1, 1),
            (rates.clopper_pearson_bound(faults, samples, tail), 1, 0),
        ]:
            assert brackets(
                lambda x, a=a, b=b: beta_survival(faults + a, more_samples + b, x), bound, tail
            ), (tail, a, b)


def test_closed_forms_without_a_fault():
    assert rates.garwood_bound(0, 1000, 0.05) == pytest.approx(-np.log(0.05) / 1000)
    assert rates.clopper_pearson_bound(0, 10, 0.05) == pytest.approx(1 - 0.05**0.1)
    assert rates.clopper_pearson_bound(10, 10, 0.05) == 1


def test_scalars_give_floats_and_arrays_broadcast():
    for bound in rates.poisson_bound, rates.binomial_bound, rates.clopper_pearson_bound:
        assert isinstance(bound(1, 100, 0.05), float)
        table = bound([[1], [2]], 100, [0.05, 0.01, 0.001])
        assert table.shape == (2, 3)
        assert table[1, 2] == bound(2, 100, 0.001)


def test_own_prior_is_worth_its_faults_and_hours():
    own = rates.poisson_bound(3, 1e5, 0.01, rates.GammaPrior(shape=2.5, exposure_hours=4e4))
    assert own == pytest.approx(rates.poisson_bound(5, 1.4e5, 0.01))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rates.poisson_bound(-1, 10, 0.05), "faults"),
        (lambda: rates.poisson_bound(1.5, 10, 0.05), "faults"),
        (lambda: rates.poisson_bound("x", 10, 0.05), "faults"),
        (lambda: rates.poisson_bound(1, [10, 0], 0.05), "exposure_hours"),
        (lambda: rates.poisson_bound(1, np.inf, 0.05), "exposure_hours"),
        (lambda: rates.poisson_bound(1, 10, 1), "tail"),
        (lambda: rates.poisson_bound(1, 10, np.nan), "tail"),
        (lambda: rates.poisson_bound(1, 10, 0.05, "jefreys"), "Did you mean 'jeffreys'"),
        (lambda: rates.poisson_bound([1, 0], 10, 0.05, "albert"), "no posterior"),
        (lambda: rates.binomial_bound(0, 10, 0.05, "albert"), "no posterior"),
        (lambda: rates.binomial_bound(1, 10, 0.05, "realistic"), "No Beta prior"),
        (lambda: rates.binomial_bound(11, 10, 0.05), "exceed"),
        (lambda: rates.clopper_pearson_bound(1, 10, 0), "tail"),
        (lambda: rates.GammaPrior(-1, 0), "shape"),
    ],
)
def test_values_outside_the_domain_are_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


counts = st.integers(0, 5000)
exposures = st.floats(1e4, 1e10)
tails = st.floats(-17, -0.4).map(lambda exponent: 10**exponent)


@given(counts, exposures, tails)
def test_bounds_rise_with_faults_and_confidence_and_fall_with_exposure(faults, hours, tail):
    for bound in rates.poisson_bound, rates.binomial_bound, rates.clopper_pearson_bound:
        base = bound(faults, hours, tail)
        assert bound(faults + 1, hours, tail) > base > bound(faults, hours * 1.1, tail)
        assert bound(faults, hours, tail / 2) > base


@given(counts, exposures, tails, st.sampled_from(["jeffreys", rates.GammaPrior(2, 5e3)]))
def test_inverses_undo_the_bound(faults, hours, tail, prior):
    rate = rates.poisson_bound(faults, hours, tail, prior)
    assert poisson.exposure_to_support(rate, faults, tail, prior) == pytest.approx(hours)
    assert poisson.exceedance_probability(rate, faults, hours, prior) / tail == pytest.approx(1)


def test_densities_against_scipy_stats():
    k, rate = np.arange(40), np.linspace(0.1, 9, 20)
    np.testing.assert_allclose(poisson.poisson_probability(k, 11.5), stats.poisson.pmf(k, 11.5))
    np.testing.assert_allclose(
        poisson.gamma_density(rate, 2.5, 0.4), stats.gamma.pdf(rate, 2.5, scale=2.5)
    )


@pytest.mark.parametrize("mean", [0.5, 2.0, 9.0, 25.0])
def test_miss_probability_against_simulation(mean):
    seen = np.random.default_rng(1).poisson(mean, 200_000)
    bounds = rates.poisson_bound(np.arange(100), 1, 0.05)
    simulated = np.mean(bounds[seen] < mean)
    assert coverage.miss_probability(bounds, mean) == pytest.approx(simulated, abs=0.003)


@given(tails)
def test_garwood_keeps_its_tail_and_jeffreys_does_not(tail):
    k = np.arange(60)
    assert coverage.worst_miss_probability(rates.garwood_bound(k, 1, tail)) / tail == (
        pytest.approx(1)
    )
    bounds = rates.poisson_bound(k, 1, tail)
    searched = coverage.miss_probability(bounds, bounds[:-1] * (1 + 1e-10)).max()
    assert coverage.worst_miss_probability(bounds) / searched == pytest.approx(1)
    assert searched > tail


def test_a_varying_rate_gives_poisson_counts():
    notebook = in_process.run("bayesian_rates/04_failure_rate_model").variables
    simulate_counts, rng = notebook["simulate_counts"], np.random.default_rng(2)
    seen = simulate_counts(lambda t: 2 * t, 4, 2, 50_000, rng)
    observed = np.bincount(np.minimum(seen, 11))
    expected = np.append(stats.poisson.pmf(range(11), 4), stats.poisson.sf(10, 4)) * seen.size
    assert stats.chisquare(observed, expected).pvalue > 0.01
    with pytest.raises(ValueError, match="peak_rate"):
        simulate_counts(lambda t: 2 * t, 1, 2, 100, rng)


def test_allowed_missed_detection():
    np.testing.assert_allclose(allowed_missed_detection(1e-7, [1e-4, 1e-8]), [1e-3, 1])

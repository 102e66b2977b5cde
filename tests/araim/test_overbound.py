"""The two-step overbound, on made-up samples."""

import numpy as np
import pytest
from scipy import optimize, signal, stats

from gnss_dossier import araim
from gnss_dossier.araim.two_step import least_sigma


def shares(n):
    return (np.arange(n) + 0.5) / n


GAUSSIAN = stats.norm.ppf(shares(4000), 0.1, 1.5)
SKEWED = stats.skewnorm.ppf(shares(4000), 6, -0.9, 2.4)
TWO_PEAKS = np.r_[stats.norm.ppf(shares(2200), 0, 0.4), stats.norm.ppf(shares(1800), 2.5, 0.4)]
DRAWS = {
    "skewed": lambda rng, n: rng.gamma(2, 1, n) - 1.5,
    "two peaks": lambda rng, n: rng.normal(0, 0.3, n) - 2.5 * (rng.random(n) < 0.3),
    "heavy tails": lambda rng, n: rng.standard_t(3, n),
}


@pytest.mark.parametrize(
    ("errors", "right", "left"),  # The mean and sigma that Blanch's function gives, under Octave.
    [
        (GAUSSIAN, (0.158248, 1.653480), (-0.041752, 1.653480)),
        (SKEWED, (2.860894, 1.716932), (-0.618776, 1.292733)),
        (TWO_PEAKS, (1.915526, 0.895581), (-0.382735, 0.732943)),
    ],
)
def test_against_blanchs_function(errors, right, left):
    """It bins the sample and steps the mean coarsely, so it is a little looser."""
    for side, (mean_m, sigma_m) in (errors, right), (-errors, left):
        assert 0.88 * sigma_m < least_sigma(side - mean_m, np.ones(4000)) <= sigma_m
    ours, theirs = np.array([araim.overbound(errors), right]) @ [10, 4 * 10**0.5]
    assert 0.88 * theirs < ours <= theirs


@pytest.mark.parametrize("seed", range(12))
def test_the_sigma_is_the_least_that_a_linear_program_allows(seed):
    x = (np.random.default_rng(seed).gamma(3, 1, 25).round(1) - 4.55).round(2)
    t = np.unique(np.r_[0, abs(x)])
    right, left = ((x >= side * t[:, None]).mean(axis=1) / 1.0025 for side in (1, -1))
    t, right, left = np.r_[t, 50], np.r_[right, 0], np.r_[left, left[-1]]
    fine = np.union1d(t, np.arange(0, 12, 0.1) + 0.013)
    lower, upper = right[t.searchsorted(fine)], 1 - left[t.searchsorted(fine, "right") - 1]
    convex = -np.diff(np.diff(np.eye(fine.size), axis=0) / np.diff(fine)[:, None], axis=0)

    def possible(sigma):
        bounds = np.c_[lower, np.minimum(upper, stats.norm.sf(fine / sigma))]
        return optimize.linprog(0 * fine, convex, 0 * fine[2:], bounds=bounds).success

    sigma = least_sigma(x, np.ones(x.size))
    assert not possible(min(0.99 * sigma, 1e3))
    assert np.isinf(sigma) or possible(1.001 * sigma)


@pytest.mark.parametrize("floor_m", [None, 0.75])
@pytest.mark.parametrize("size", [30, 3000])
@pytest.mark.parametrize("kind", DRAWS)
def test_sums_are_bounded_by_convolution(kind, size, floor_m):
    steps = np.round(DRAWS[kind](np.random.default_rng(size), size) / 0.05).astype(int)
    bias_m, sigma_m = araim.overbound(steps * 0.05, b_nom_m=floor_m)
    assert bias_m >= max(abs(steps.mean()) * 0.05, floor_m or 0)
    for signs in [1], [-1], [1, -1, 2]:  # A position error weights its ranges.
        mass, least, total, squares = np.ones(1), 0, 0, 0
        for n, weight in enumerate((signs * 20)[:20], 1):
            one = weight * steps
            mass = signal.convolve(mass, np.bincount(one - one.min()) / size, method="direct")
            least, total, squares = least + one.min(), total + abs(weight), squares + weight**2
            beyond_m = (least + np.arange(mass.size)) * 0.05 - total * bias_m
            assumed = stats.norm.sf(beyond_m, scale=max(sigma_m, 1e-12) * squares**0.5)
            true = mass[::-1].cumsum()[::-1]
            assert (true <= assumed * 1.0025**n * (1 + 1e-9))[beyond_m > 1e-9].all()


@pytest.mark.parametrize("size", [300, 1000, 4000, 50_000])
def test_ten_gaussian_errors_are_bounded_within_a_quarter(size):
    """A sample must be covered to its largest error, so a small one is now and then looser."""

    def looseness(errors):
        bias_m, sigma_m = araim.overbound(errors)
        return (10 * bias_m + 4 * 10**0.5 * sigma_m) / (4 * 10**0.5)

    assert 1 <= looseness(stats.norm.ppf(shares(size))) < 1.25
    if size >= 1000:
        drawn = [looseness(np.random.default_rng(seed).normal(size=size)) for seed in range(7)]
        assert 1 <= np.median(drawn) < 1.25


def test_a_floor_is_kept_and_lowers_the_sigma():
    floored = araim.overbound(GAUSSIAN, b_nom_m=1)
    assert floored.b_nom_m == 1
    assert floored.sigma_m < araim.overbound(GAUSSIAN).sigma_m


@pytest.mark.parametrize(("errors", "bias_m"), [([0], 0), ([-0.1] * 3, 0.1), ([-1, 1], 1)])
def test_a_bias_alone_covers_a_constant_or_tiny_sample(errors, bias_m):
    assert araim.overbound(errors) == (bias_m, 0)


@pytest.mark.parametrize("errors", [[], [1, np.nan], [np.inf], [1e300, 0], [[1, 2]], 1, ["a"]])
def test_bad_errors_are_refused(errors):
    with pytest.raises(ValueError, match="errors_m must be"):
        araim.overbound(errors)


@pytest.mark.parametrize("floor_m", [-1, np.nan, 1e300, [1, 2]])
def test_a_bad_floor_is_refused(floor_m):
    with pytest.raises(ValueError, match="b_nom_m"):
        araim.overbound([1, 2], b_nom_m=floor_m)

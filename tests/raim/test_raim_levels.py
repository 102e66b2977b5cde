"""Protection levels against reference values, brute force and simulation."""

import numpy as np
import pytest
from helpers import reference
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from gnss_dossier.raim import gaussian, model, simulation, vertical_protection_level
from gnss_dossier.raim.levels import exact_level

RISKS = {"p_fa": 8e-6, "p_md": 1e-3}
METHODS = ["conventional", "gaussian", "exact"]
CASES = reference("raim-vpl")


def sky_of(case):
    return [
        np.array(case[key].split(), dtype=float)
        for key in ("azimuth_deg", "elevation_deg", "sigma_m")
    ]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['case']}-{case['p_md']}")
def test_reference_cases(case):
    conventional, paper, exact = (
        vertical_protection_level(*sky_of(case), p_fa=case["p_fa"], p_md=case["p_md"], method=m)
        for m in METHODS
    )
    assert conventional == pytest.approx(case["conventional_m"], abs=1e-5)
    assert case["exact_m"] <= exact <= case["exact_m"] * 1.001
    assert exact <= paper <= conventional


@settings(max_examples=40)
@given(st.floats(-2, 5), st.integers(1, 60), st.floats(-10, -1), st.floats(-9, -1))
def test_exact_against_brute_force(log_slope, freedom, log_fa, log_md):
    slope, p_fa, p_md = 10**log_slope, 10**log_fa, 10**log_md
    limit = stats.chi2.isf(p_fa, freedom)
    top = optimize.brentq(
        lambda b: stats.ncx2.cdf(limit, freedom, b**2) - p_md, 1e-6, 40, xtol=1e-14
    )
    bias = top * np.concatenate([np.linspace(1e-6, 1, 3000), 1 - np.geomspace(1e-9, 1e-2, 1000)])
    silent = stats.ncx2.cdf(limit, freedom, bias**2)

    def worst(level):
        return (
            (stats.norm.sf(level - slope * bias) + stats.norm.sf(level + slope * bias)) * silent
        ).max()

    ours = exact_level(slope, freedom, p_fa, p_md)
    assert worst(ours) <= p_md * (1 + 1e-9)
    assert worst(ours / 1.001) > p_md


@pytest.mark.parametrize("freedom", [1, 4, 20])
def test_the_exact_level_is_convex_in_the_slope(freedom):
    assert np.diff(exact_level(np.linspace(0, 6, 200), freedom, **RISKS), 2).min() > -1e-8


@pytest.mark.parametrize("case", CASES[[2, 8]])
def test_against_the_ideal_level(case):
    geometry = sky_of(case)
    ideal = simulation.ideal_level_m(model.solve_sky(*geometry), **RISKS, draws=400_000)
    assert vertical_protection_level(*geometry, **RISKS) == pytest.approx(ideal, rel=0.015)


@pytest.mark.parametrize("seed", range(3))
def test_gaussian_holds_for_mismatched_weights(seed):
    geometry = sky_of(CASES[6])
    ratio = np.random.default_rng(seed).uniform(0.4, 2.2, geometry[2].size)
    ideal = simulation.ideal_level_m(
        model.solve_sky(*geometry), **RISKS, draws=100_000, true_ratio=ratio
    )
    ours = vertical_protection_level(
        *geometry, **RISKS, method="gaussian", true_sigma_m=geometry[2] * ratio
    )
    assert 0.99 * ideal <= ours <= 1.3 * ideal


def test_the_integral_against_a_bivariate_normal():
    joint = gaussian.Joint(slope_m=2, error_sigma_m=3, test_sigma=1.5, correlation=0.6, threshold=5)
    pair = stats.multivariate_normal([10, 5], [[9, -2.7], [-2.7, 2.25]])
    expected = pair.cdf([np.inf, 5], lower_limit=[16, -5])
    assert joint.risk(16, np.array([5.0]), 1e-12)[0] == pytest.approx(expected, rel=1e-3)


def test_the_model_against_the_textbook_matrices():
    azimuth, elevation, sigma = sky_of(CASES[4])
    az, el = np.radians(azimuth), np.radians(elevation)
    h = np.column_stack([np.cos(el) * np.sin(az), np.cos(el) * np.cos(az), np.sin(el), np.ones(7)])
    s = np.linalg.solve(h.T / sigma**2 @ h, h.T / sigma**2)
    sky = model.solve_sky(azimuth, elevation, sigma)
    np.testing.assert_allclose(sky.slopes_m, np.abs(s[2]) * sigma / np.sqrt(1 - np.diag(h @ s)))
    np.testing.assert_allclose(sky.parity @ sky.vertical_m, 0, atol=1e-12)  # Eq. 27.


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("azimuth", "elevation"),
    [
        ([], []),
        ([0, 90, 180, 270], [10, 30, 50, 70]),
        ([0, 60, 120, 180, 240, 300], [30] * 6),  # A cone: height and clock cannot be told apart.
        ([0] * 6, [45] * 6),
        ([0, 72, 144, 216, 288, 0], [20] * 5 + [90]),  # Nothing checks the one overhead.
    ],
)
def test_what_cannot_be_checked_is_infinite(azimuth, elevation, method):
    assert vertical_protection_level(azimuth, elevation, 2.0, **RISKS, method=method) == np.inf


def test_batches_and_scaling():
    azimuth, elevation, sigma = sky_of(CASES[4])
    levels = vertical_protection_level(
        azimuth, [elevation, elevation, np.full(7, 30)], sigma * [[1], [3], [1]], **RISKS
    )
    assert levels.tolist() == pytest.approx([levels[0], 3 * levels[0], np.inf])


@pytest.mark.parametrize(
    "change",
    [
        {"sigma_m": 0},
        {"elevation_deg": 91},
        {"azimuth_deg": np.nan},
        {"p_md": 0},
        {"p_fa": 0.9995},
        {"method": "best"},
        {"true_sigma_m": 1},
    ],
)
def test_outside_the_domain(change):
    arguments = dict(
        zip(["azimuth_deg", "elevation_deg", "sigma_m"], sky_of(CASES[0]), strict=True)
    )
    with pytest.raises(ValueError, match=next(iter(change))):
        vertical_protection_level(**arguments | RISKS | change)

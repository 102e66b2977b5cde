"""The optimal bound against direct minimisation, closed forms and real geometries."""

import in_process
import mpmath as mp
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import optimize

from gnss_dossier import sbas
from gnss_dossier.orbits import frames
from gnss_dossier.sbas import bound

K = 5.33
satellites = st.lists(
    st.tuples(
        st.sampled_from([1.0, 2.0]) | st.floats(0.5, 6),
        st.sampled_from([0.0, 1e-9]) | st.floats(0, 15),
    ),
    min_size=1,
    max_size=6,
)


@given(satellites)
@example([(1.0, 0.0), (3.0, 1.0)])  # No root.
@example([(1.0, 0.0), (1.1, 5.0)])  # A root, although the least alpha has no bias.
@example([(1.0, 1e-200), (2.0, 7.995)])  # On the border between the two.
def test_against_direct_minimisation(pairs):
    alpha, gamma = np.array(pairs).T

    def margin(x):
        return (K * np.linalg.norm(x * alpha) - np.abs(x) @ gamma) / np.linalg.norm(x)

    starts = [*np.eye(alpha.size), *(np.eye(alpha.size) + 0.3), np.ones(alpha.size)]
    direct = min(
        optimize.minimize(
            margin, x, method="SLSQP", bounds=[(1e-12, 2)] * alpha.size, tol=1e-14
        ).fun
        for x in starts
    )
    ours = bound.worst_margin(alpha, gamma, K)
    assert direct - 1e-5 <= ours <= direct + 1e-9
    if ours > 0:
        assert ours >= alpha.min() * (K - np.linalg.norm(gamma / alpha)) - 1e-9


@pytest.mark.parametrize(
    ("alpha", "gamma", "margin"),
    [
        ([2], [1], 2 * K - 1),
        (2, 1, 2 * K - 1),
        ([3] * 4, [1, 2, 2, 4], 3 * K - 5),
        ([2, 3, 4], [0, 0, 0], 2 * K),
        ([7.2], [1.4], 7.2 * K - 1.4),  # About 1e-299.
    ],
)
def test_closed_forms(alpha, gamma, margin):
    expected = mp.ncdf(-margin) + mp.ncdf(-K * np.min(alpha))
    assert sbas.exceedance_probability(alpha, gamma, K) / float(expected) == pytest.approx(
        1, rel=1e-9
    )


def test_batches_broadcast_and_stay_probabilities():
    rng = np.random.default_rng(4)
    alpha, gamma = rng.uniform(1, 4, (3000, 1, 14)), rng.uniform(0, 4, (3000, 1, 14))
    batch = sbas.exceedance_probability(alpha, gamma, [5.33, 6.0])
    assert batch.shape == (3000, 2)
    assert batch[2500, 1] / sbas.exceedance_probability(
        alpha[2500, 0], gamma[2500, 0], 6
    ) == pytest.approx(1)
    assert sbas.exceedance_probability([1e-3], [100], K) == 1


@pytest.mark.parametrize(
    "arguments",
    [
        ([0], [1], K),
        ([2], [-1], K),
        ([2], [np.nan], K),
        ([], [], K),
        ([2], [1], 0),
        ([1, 2], [1, 2, 3], K),
    ],
)
def test_outside_the_domain(arguments):
    with pytest.raises(ValueError, match=r"must|broadcast"):
        sbas.exceedance_probability(*arguments)


@pytest.fixture(scope="module")
def appendix():
    return in_process.run("geo_biases/a_optimal_bound").variables


def test_the_misprint_is_on_the_unsafe_side(appendix):
    as_printed = appendix["examples"].as_printed["7 at 2, 7 at 3"]
    assert as_printed / 3.8e-22 == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(
    ("axis", "operation", "k"), [(2, "vertical", K), (0, "horizontal", 6.0), (1, "npa", 6.18)]
)
def test_no_real_geometry_exceeds_the_bound_or_the_analysis(appendix, axis, operation, k):
    names = "settings", "geometry", "broadcast", "actual", "bias"
    settings, geometry, broadcast, actual, bias = (appendix[name] for name in names)
    seen = np.isfinite(broadcast)
    assert seen[:, :24].sum(axis=1).max() <= settings.gps_satellites
    s = frames.projection(geometry, broadcast)[:, axis]
    exact = bound.geometry_probability(s, np.where(seen, broadcast, 0), actual, bias, k)
    limit = sbas.exceedance_probability(
        np.where(seen, broadcast / actual, 1e6), np.where(seen, bias / actual, 0), k
    )
    assert (exact > 0).all()
    assert (exact <= limit).all()
    assert limit.max() <= settings.analysis().fault_free(operation, storm=True)

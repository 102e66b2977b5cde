"""The levels of one sky, against the reference figures, a plain oracle, mpmath and simulation."""

import math
from types import SimpleNamespace

import in_process
import mpmath
import numpy as np
import pytest
from araim_oracle import oracle
from helpers import DATA, reference, rows
from hypothesis import given, settings
from hypothesis import strategies as st

from gnss_dossier.araim import protection_levels, range_errors
from gnss_dossier.araim.levels import receiver
from gnss_dossier.araim.modes import Events
from gnss_dossier.araim.operations import OPERATIONS, Operation
from gnss_dossier.araim.subsets import Sky
from gnss_dossier.orbits.frames import local_axes
from gnss_dossier.published import add
from gnss_dossier.published.printed import paper

INPUTS, OUTPUTS = reference("araim-cases-inputs"), reference("araim-cases-outputs")
NAMES = ("vpl_m", "hpl_m", "emt_m", "sigma_acc_m")


def reference_sky(case):
    own = INPUTS[INPUTS["case"] == case]
    wide = own[np.unique(own["system"], return_index=True)[1]]
    events = Events(
        own["system"],
        np.append(own["p_sat"], wide["p_const"]),
        np.append(own["mfd_sat_h"], wide["mfd_const_h"]),
    )
    sight = -np.c_[own["g_east"], own["g_north"], own["g_up"]]
    return Sky(sight, own["c_int_m2"], own["c_acc_m2"], own["b_nom_m"], events)


def public(sky, **changes):
    count, events = len(sky.line_of_sight), sky.events
    arguments = {
        "line_of_sight": sky.line_of_sight,
        "system": events.system,
        "integrity_variance_m2": sky.integrity_variance_m2,
        "accuracy_variance_m2": sky.accuracy_variance_m2,
        "b_nom_m": sky.b_nom_m,
        "p_sat": events.probability[:count],
        "p_const": events.probability[count:],
        "mfd_sat_hours": events.duration_hours[:count],
        "mfd_const_hours": events.duration_hours[count:],
    }
    return protection_levels(**arguments | changes)


def random_sky(seed, counts, p_sat, p_const):
    generator, system = np.random.default_rng(seed), np.repeat(range(len(counts)), counts)
    azimuth, up = generator.uniform([[0], [0.09]], [[2 * np.pi], [1]], (2, system.size))
    level = np.sqrt(1 - up**2)
    variance, bias, spread = generator.uniform(0.5, 4, (3, system.size))
    probability = np.append(p_sat * spread, [p_const] * len(counts))
    events = Events(system, probability, generator.uniform(0.5, 3, probability.size))
    sight = np.c_[level * np.sin(azimuth), level * np.cos(azimuth), up]
    return Sky(sight, variance, 0.6 * variance, bias / 4, events)


@pytest.mark.parametrize("expected", OUTPUTS, ids=lambda row: f"{row['case']}-{row['family']}")
def test_the_reference_cases(expected):
    constants = "phmi_v", "phmi_h", "pfa_v", "pfa_h", "p_thres", "f_c", "p_emt", "t_exp_h", "n_es"
    operation = Operation("", 0, 0, 0, 0, *(expected[name] for name in constants))
    found = receiver(reference_sky(expected["case"]), operation)
    np.testing.assert_allclose(found.levels, [expected[name] for name in NAMES], rtol=1e-8)
    assert found.modes.prior.size == expected["modes"]
    assert found.modes.unmonitored == pytest.approx(expected["p_not_monitored"], rel=1e-7)


@pytest.mark.parametrize("expected", OUTPUTS[OUTPUTS["n_es"] > 1], ids=lambda row: row["case"])
def test_the_public_levels_are_never_below_the_reference(expected):
    operation = {25: "lpv-200", 450: "RNP 0.1"}[expected["n_es"]]
    found = public(reference_sky(expected["case"]), operation=operation)
    for name in NAMES[:2]:
        assert expected[name] <= getattr(found, name) <= expected[name] * 1.00001
    assert found[2:] == pytest.approx([expected[name] for name in NAMES[2:]], rel=1e-8)


@pytest.mark.parametrize("version", add.VERSIONS)
def test_each_subset_of_the_examples(version):
    sky, table = add.example_sky(version), rows(DATA / "araim-example-subsets.csv")
    expected = [list(row.values()) for row in table if row["example"] == f"v{version}"]
    own = receiver(sky, add.OPERATION).monitors[0]
    deleted = [" ".join(map(str, 1 + np.flatnonzero(row))) for row in own.deleted]
    assert deleted == [row[1] for row in expected]
    found = np.hstack([own.sigma_m, own.threshold_m / add.OPERATION.multipliers(12), own.bias_m])
    np.testing.assert_allclose(found, np.array([r[2:] for r in expected], float), 1e-8, 1e-9)


@mpmath.workdps(40)
def test_the_printed_level_that_differs_is_confirmed_in_forty_digits():
    sky, mpf, tail = add.example_sky("3.1"), mpmath.mpf, lambda u: mpmath.ncdf(-u)

    def solution(deleted):
        kept = [i for i in range(10) if i not in deleted]
        design = mpmath.matrix(sky.geometry[kept][:, sky.geometry[kept].any(axis=0)].tolist())
        weighted = design.T * mpmath.diag([1 / mpf(v) for v in sky.integrity_variance_m2[kept]])
        found = np.full((3, 10), mpf(0))
        found[:, kept] = ((weighted * design) ** -1 * weighted).tolist()[:3]
        return found

    narrow, wide = mpf("1e-5"), mpf("1e-4")
    clear = (1 - narrow) ** 10 * (1 - wide) ** 2
    modes = {(i,): clear * narrow / (1 - narrow) for i in range(10)}
    modes |= dict.fromkeys([range(5), range(5, 10)], clear * wide / (1 - wide))
    budget = mpf("1e-9") * (1 - (1 - clear - sum(modes.values())) / mpf("1e-7"))
    multiplier = -mpmath.sqrt(2) * mpmath.erfinv(2 * mpf("9e-8") / 48 - 1)
    full, subsets = solution(()), [(solution(m), p) for m, p in {(): 2, **modes}.items()]

    def level(axis):
        terms = [
            (
                prior,
                multiplier * mpmath.sqrt((s - full)[axis] ** 2 @ sky.accuracy_variance_m2)
                + sum(abs(s[axis])) / 2,
                mpmath.sqrt(s[axis] ** 2 @ sky.integrity_variance_m2),
            )
            for s, prior in subsets
        ]
        excess = lambda x: mpmath.log(sum(p * tail((x - b) / s) for p, b, s in terms) / budget)  # noqa: E731
        return mpmath.findroot(excess, (8, 12), solver="anderson")

    (listed,) = (value.confirmed for value in paper(add.KEY).values if value.confirmed)
    assert float(mpmath.hypot(level(0), level(1))) == pytest.approx(listed, rel=1e-10)


@settings(max_examples=40)
@given(
    st.integers(0, 10**6),
    st.lists(st.integers(1, 6), min_size=1, max_size=4).filter(lambda own: sum(own) < 15),
    st.sampled_from([0, 1e-7, 1e-5, 1e-4]),
    st.sampled_from([0, 1e-8, 1e-5, 1e-4]),
    st.sampled_from(["lpv-200", "rnp-0.1"]),
    st.booleans(),
)
def test_any_sky_against_the_oracle(seed, counts, p_sat, p_const, operation, exclusion):
    sky = random_sky(seed, counts, p_sat, p_const)
    found = public(sky, operation=operation, exclusion=exclusion)
    expected = oracle(sky, OPERATIONS[operation], exclusion)
    compared = 4 if math.isfinite(expected[0]) else 2
    np.testing.assert_allclose(found[:compared], expected[:compared], rtol=1e-5, atol=1e-9)
    assert (found[:2] >= expected[:2]).all()


@given(st.integers(0, 10**6))
@settings(max_examples=10)
def test_the_order_of_the_satellites_and_the_numbers_of_the_systems_do_not_matter(seed):
    sky, order = random_sky(seed, [7, 6], 1e-4, 1e-4), np.random.default_rng(seed).permutation(13)
    found = protection_levels(
        sky.line_of_sight[order].tolist(),
        3 - 2 * sky.events.system[order],
        sky.integrity_variance_m2[order],
        sky.accuracy_variance_m2[order],
        b_nom_m=sky.b_nom_m[order],
        p_sat=1e-4,
        p_const=[0.5, 1e-4, 0.5, 1e-4],  # Those that are not in view cannot mislead.
    )
    plain = {"p_sat": 1e-4, "mfd_sat_hours": 1, "mfd_const_hours": 1}
    assert found == pytest.approx(public(sky, **plain), rel=1e-8)
    assert np.greater_equal(public(sky, **plain, exclusion=True), found).all()


def test_a_level_can_fall_as_p_sat_rises():
    lower, higher = (public(add.example_sky(), p_sat=p, p_const=1e-8) for p in (3.4e-5, 3.7e-5))
    assert higher.vpl_m < lower.vpl_m


RING = [[0.8 * math.sin(n), 0.8 * math.cos(n), 0.6] for n in range(8)]
SEVEN = random_sky(1, [7], 0, 0).line_of_sight


@pytest.mark.parametrize(
    ("sight", "changes"),
    [
        ([], {}),
        (SEVEN[:3], {}),
        (SEVEN[:4], {}),
        (SEVEN[:5], {"exclusion": True}),
        (RING, {}),  # At one elevation, height cannot be told from the clock.
        (SEVEN, {"p_const": 1e-4}),
        (SEVEN, {"p_sat": 1}),
        (SEVEN, {"p_sat": 0.6, "operation": "rnp-0.3"}),
    ],
)
def test_a_sky_that_cannot_be_protected_has_infinite_levels(sight, changes):
    told = {"b_nom_m": 0, "p_sat": 1e-5, "p_const": 1e-8}
    assert protection_levels(sight, 0, 1, 1, **told | changes)[:2] == (math.inf, math.inf)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"line_of_sight": np.ones((10, 3))}, "unit vector"),
        ({"line_of_sight": np.ones((3, 10))}, "a row of east, north and up"),
        ({"line_of_sight": np.tile([0, 0, 1], (101, 1))}, "at most 100"),
        ({"system": [1] * 5 + [2] * 5}, "no value for system 2"),
        ({"system": [0.5] * 10}, "whole numbers"),
        ({"system": [-1] * 10}, "system must be from 0"),
        ({"integrity_variance_m2": 0}, "integrity_variance_m2 must be from"),
        ({"accuracy_variance_m2": math.nan}, "must be finite"),
        ({"b_nom_m": "some"}, "must be numbers"),
        ({"p_sat": [1e-5, 1e-5]}, "one for each satellite"),
        ({"p_const": [1e-4, 2]}, "p_const must be from 0 to 1"),
        ({"p_const": [1e-8] * 5 + [1e-4] * 5}, "not for each satellite"),
        ({"operation": "cat-3"}, "no operation"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        public(add.example_sky(), **changes)


def test_too_many_modes_are_refused_before_they_are_listed():
    with pytest.raises(ValueError, match="over 200,000 combinations"):
        public(random_sky(1, [12] * 4, 1e-2, 1e-4))


def test_the_range_errors_against_the_reference_and_by_hand():
    elevation = np.degrees(np.arcsin(-INPUTS["g_up"]))
    local = range_errors.local_variance_m2(elevation, "dual", "gps")
    np.testing.assert_allclose(INPUTS["ura_m"] ** 2 + local, INPUTS["c_int_m2"], rtol=1e-9)
    troposphere, noise = 0.12012**2 / 0.252001, 0.11 + 0.13 * math.exp(-7.5)  # At 30 degrees.
    for signals, constellation, multipath in [
        ("l1", "gps", 0.13 + 0.53 * math.exp(-3)),
        ("l1", "galileo", 0.13 + 0.17 * math.exp(-30 / 13)),
        ("l5", "galileo", 0.11 + 0.18 * math.exp(-2)),
    ]:
        found = range_errors.local_variance_m2(30, signals, constellation)
        assert found == pytest.approx(troposphere + noise**2 + multipath**2)


@given(st.floats(-90, 90), st.floats(-180, 360), st.floats(0, 6.28), st.floats(0.05, 1.57))
def test_the_ionosphere_against_a_ray_through_the_shell(lat_deg, lon_deg, azimuth, elevation):
    level = math.cos(elevation)
    sight = np.array([level * math.sin(azimuth), level * math.cos(azimuth), math.sin(elevation)])
    axes = local_axes(lat_deg, lon_deg)
    start, ray = 6378.137 * axes[2], sight @ axes
    reach = max(np.roots([1, 2 * start @ ray, start @ start - 6728.137**2]))
    x, y, z = point = (start + reach * ray) / 6728.137
    magnetic = math.degrees(math.asin(z)) + 11.52 * math.cos(
        math.atan2(y, x) - math.radians(291.06)
    )
    vertical_m = 9 if abs(magnetic) < 20 else 6 if abs(magnetic) > 55 else 4.5
    found = range_errors.ionosphere_variance_m2(lat_deg, lon_deg, sight, "l5")
    assert found == pytest.approx((1.793270 * vertical_m / (point @ ray)) ** 2)


@pytest.fixture(scope="module")
def notebook():
    """What the notebook on integrity defines: the simulation, and its made-up operation."""
    shown = in_process.run(
        "araim_availability/03_integrity",
        edits=[("operation_key, 72", "operation_key, 1"), ("1e-2, 1000", "1e-2, 200")],
        araim_availability={"grid_deg": 30, "step_s": 3600},
    )
    return SimpleNamespace(**shown.variables)


def faulty(sky):
    return sky.with_probabilities(p_sat=3e-3, p_const=1e-2)


@pytest.mark.parametrize("exclusion", [False, True])
@pytest.mark.parametrize(
    "sky", [add.example_sky(), reference_sky(15), random_sky(2, [4, 4, 3], 0, 0)]
)
def test_the_worst_bias_keeps_the_integrity_claim(notebook, sky, exclusion):
    sky, relaxed = faulty(sky), notebook.relaxed
    user = receiver(sky, relaxed, exclusion)
    allowed = relaxed.budgets(relaxed.risk - user.modes.unmonitored)
    for axis in 0, 2:
        assert 0 < notebook.simulated_risk(sky, user, axis, draws=1000) <= allowed[axis]


@pytest.mark.parametrize(("exclusion", "shrunk"), [(False, 0.75), (True, 0.55)])
def test_the_simulation_catches_a_level_that_is_too_low(notebook, exclusion, shrunk):
    sky = faulty(add.example_sky())
    user = receiver(sky, notebook.relaxed, exclusion)
    for monitor in user.monitors:
        monitor.level_m[:] *= shrunk
    assert notebook.simulated_risk(sky, user, 2, draws=2000) > notebook.relaxed.vertical_risk


def test_false_alerts_stay_within_their_allocation_and_a_gross_fault_is_excluded(notebook):
    sky, relaxed = faulty(add.example_sky()), notebook.relaxed
    detecting = notebook.Simulation(sky, receiver(sky, relaxed))
    excluding = notebook.Simulation(sky, receiver(sky, relaxed, exclusion=True))
    noise = np.random.default_rng(1).normal(0, np.sqrt(sky.accuracy_variance_m2), (50_000, 10))
    allowed = relaxed.vertical_false_alert + relaxed.horizontal_false_alert
    *_, served = detecting.fixes(noise)
    assert allowed / 5 < 1 - served.mean() <= allowed
    faulted = noise[:2000] + 300 * np.eye(10)[2]
    *_, served = detecting.fixes(faulted)
    assert not served.any()
    error_m, _, served = excluding.fixes(faulted)
    assert served.mean() > 1 - allowed
    assert abs(error_m[served]).max() < 12

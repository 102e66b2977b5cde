"""The compiled kernel against the plain levels, and the world against MAAST."""

from dataclasses import replace

import numpy as np
import pytest
from araim_oracle import oracle
from helpers import reference
from hypothesis import given, settings
from hypothesis import strategies as st

from gnss_dossier.araim.levels import UNPROTECTED, receiver
from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.araim.scenario import Case, Constellation, Scenario, Support
from gnss_dossier.araim.survey import day_of_levels, survey
from gnss_dossier.commands.cli import main
from gnss_dossier.orbits.almanac import Almanac
from gnss_dossier.raim.availability import world_grid
from gnss_dossier.readers.orbits.almanacs import read_almanac

WORLD = Support(1e-5, 1, 1e-4, 1, 1.5, 1, 0.75)
LPV = Case((WORLD, WORLD), OPERATIONS["lpv-200"], False)
SUPPORTS = st.builds(
    Support,
    st.sampled_from([0, 1e-6, 1e-5, 3e-5, 1e-4]),
    st.sampled_from([0.5, 1, 3]),
    st.sampled_from([0, 1e-8, 1e-6, 1e-4]),
    st.sampled_from([1, 10]),
    st.floats(0, 6),
    st.floats(0, 6),
    st.floats(0, 1),
)


def nominal(count, **settings):
    return Scenario(
        tuple(Constellation(k, NOMINAL[k].almanac, 0) for k in NOMINAL)[:count], **settings
    )


def plain_levels(scenario, case, lat, lon, epoch):
    found = receiver(scenario.sky(case, lat, lon, epoch)[0], case.operation, case.exclusion)
    return found.levels if found and np.isfinite(found.levels.vpl_m) else UNPROTECTED


@st.composite
def questions(draw):
    support = tuple(draw(st.lists(SUPPORTS, min_size=1, max_size=4)))
    exclusion = len(support) < 3 and draw(st.booleans())
    operation = OPERATIONS[draw(st.sampled_from(["lpv-200", "rnp-0.1"][: 1 + (len(support) < 4)]))]
    signals, mask_deg = (
        draw(st.sampled_from(["dual", "l1", "l5"])),
        draw(st.sampled_from([0, 5, 30])),
    )
    scenario = nominal(len(support), step_s=21_000, mask_deg=mask_deg, signals=signals)
    return scenario, Case(support, operation, exclusion)


@settings(max_examples=40)
@given(questions(), st.integers(0, 10**6))
def test_the_kernel_against_one_sky_at_a_time(question, seed):
    (scenario, case), generator = question, np.random.default_rng(seed)
    lat, lon = generator.uniform(-90, 90), generator.uniform(-180, 180)
    expected = [plain_levels(scenario, case, lat, lon, e) for e in range(scenario.epochs)]
    found = day_of_levels(scenario, case, lat, lon)[..., 0].T
    np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-6)


def test_the_kernel_against_the_oracle_with_exclusion_and_pairs():
    scenario = nominal(2, step_s=43_200)
    support = WORLD._replace(p_const=1.6e-5), Support(3e-5, 1.5, 2e-4, 2, 6, 4, 0)
    case = Case(support, OPERATIONS["rnp-0.1"], True)
    expected = [oracle(scenario.sky(case, 40, 10, e)[0], case.operation, True) for e in (0, 1)]
    assert np.isfinite(expected).any()
    np.testing.assert_allclose(day_of_levels(scenario, case, 40, 10)[..., 0].T, expected, 1e-5)


@settings(max_examples=30)
@given(questions(), st.lists(st.sampled_from([0.3, 0.6, 0.9, 1]), min_size=4, max_size=4))
def test_the_shortcuts_decide_as_the_levels_do(question, quantiles):
    """Each limit is put among the levels, where the bounds are of least use."""
    (scenario, case), (lat, lon) = question, world_grid(30)
    levels = day_of_levels(scenario, case, lat[:, None], lon + 1)
    finite = [own[np.isfinite(own)] for own in levels]
    limits = [
        1.0001 * np.quantile(x, q) if x.size else 1 for x, q in zip(finite, quantiles, strict=True)
    ]
    names = "vertical_limit_m", "horizontal_limit_m", "emt_limit_m", "accuracy_limit_m"
    cases = [
        replace(case, operation=replace(case.operation, **dict(zip(names, own, strict=True))))
        for own in (limits, np.multiply(limits, 1.1), [np.inf, limits[1], np.inf, np.inf])
    ]
    for own, found in zip(
        cases, survey(scenario, cases, lat[:, None], lon + 1, maps=3), strict=True
    ):
        within = (levels <= own.operation.limits_m[:, None, None]).all(axis=0)
        np.testing.assert_array_equal(found.shares.ravel(), within.mean(axis=0))


@settings(max_examples=25)
@given(questions(), st.floats(-90, 90), st.floats(-180, 180))
def test_the_screen_never_passes_a_sky_that_is_just_over_its_limit(question, lat, lon):
    scenario, case = question
    hpl_m = np.sort(day_of_levels(scenario, case, lat, lon)[1, :, 0])
    limits = np.outer(hpl_m[np.isfinite(hpl_m)], [0.999, 1.001, 3]).ravel().tolist()
    for limit in [*limits, 1e9]:
        operation = replace(case.operation.limited_only_by(), horizontal_limit_m=limit)
        (found,) = survey(scenario, [replace(case, operation=operation)], lat, lon)
        assert found.mean == pytest.approx((hpl_m <= limit).mean())


@pytest.fixture
def maast(field_data):
    files = {"gps": "almmops.txt", "galileo": "almgalileo.txt"}
    almanacs = {
        k: read_almanac(field_data / "almanacs" / f, None).almanac for k, f in files.items()
    }
    return Scenario(tuple(Constellation(key, own, 0) for key, own in almanacs.items()))


@pytest.mark.parametrize("expected", reference("araim-world-summary")[1:], ids=["15", "10"])
def test_the_world_case_of_maast(maast, expected):
    lat, lon = world_grid(expected["grid_deg"])
    scenario, places = replace(maast, step_s=expected["step_s"]), (lat[:-1, None], lon)
    (found,) = survey(scenario, [LPV], *places, maps=1)
    assert round(found.shares.sum() * scenario.epochs) == expected["skies_available"]
    assert found.mean == pytest.approx(expected["mean_availability"], abs=1e-7)
    assert found.coverage == pytest.approx(expected["coverage_99_5"], abs=1e-7)
    (lower,) = survey(scenario, [LPV], *places, target=0.95)
    assert lower.coverage == pytest.approx(expected["coverage_95"], abs=1e-7)


def test_each_place_and_the_levels_of_maast(maast):
    places, table = reference("araim-world-places"), reference("araim-world-levels")
    scenario = replace(maast, step_s=1800)
    (found,) = survey(scenario, [LPV], places["lat_deg"], places["lon_deg"], maps=1)
    np.testing.assert_allclose(48 * found.shares, places["maast_available"])
    levels = day_of_levels(scenario, LPV, places["lat_deg"], places["lon_deg"])
    np.testing.assert_allclose(levels[0].max(axis=0), places["worst_vpl_m"], rtol=2e-5)
    table = np.sort(table, order=["tow_s", "lat_deg", "lon_deg"])
    expected = [table[name] for name in ("vpl_m", "hpl_m", "emt_m", "sigma_acc_m")]
    # MAAST's levels are the upper ends of a bisection of ten steps.
    np.testing.assert_allclose(levels[:, ::12].reshape(4, -1), expected, rtol=1.1e-4)


TOLD, MAAST = reference("araim-exclusion-cases"), reference("araim-exclusion-outputs")


def beside_maast(name, variant):
    """The kernel's VPL and HPL, and MAAST's. NumPy is held to the kernel in every tenth sky."""
    told, skies = TOLD[TOLD["case"] == name], MAAST[MAAST["case"] == name]
    skies = skies[skies["variant"] == variant]
    support = tuple(Support(*(float(row[key]) for key in Support._fields)) for row in told)
    case = Case(support, OPERATIONS[told["operation"][0]], bool(told["exclusion"][0]))
    scenario = nominal(len(told), step_s=86_400, signals=str(told["signals"][0]))
    found, plain = [], []
    for time_s, lat, lon in skies[["time_s", "lat_deg", "lon_deg"]].tolist():
        moved = tuple(own._replace(start_s=time_s) for own in scenario.constellations)
        instant = replace(scenario, constellations=moved)
        if len(found) % 10 == 0:
            plain.append(plain_levels(instant, case, lat, lon, 0)[:2])
        found.append(day_of_levels(instant, case, lat, lon)[:2, 0, 0])
    np.testing.assert_allclose(found[::10], plain, rtol=1e-5)
    return np.array(found), np.c_[skies["vpl_m"], skies["hpl_m"]]


@pytest.mark.parametrize("name", np.unique(TOLD["case"]))
def test_exclusion_and_one_frequency_against_maast_as_it_is_shipped(name):
    found, expected = beside_maast(name, "shipped")
    np.testing.assert_array_equal(np.isinf(found[:, 1]), np.isinf(expected[:, 1]))
    assert (found >= 0.95 * expected).all()
    if not name.startswith("rnp_gg"):  # Then MAAST has no group of modes to stop in.
        np.testing.assert_allclose(found, expected, rtol=3e-3)


@pytest.mark.parametrize("name", ["rnp_gg_fd", "rnp_gg_fde"])
def test_the_rest_of_the_difference_from_maast_is_the_whole_groups(name):
    np.testing.assert_allclose(*beside_maast(name, "groups"), rtol=2e-3)


def test_neither_the_threads_nor_the_other_cases_change_a_result():
    scenario, (lat, lon) = nominal(2, step_s=900), world_grid(10)
    cases = [LPV.varied("ura_m", ura_m) for ura_m in (1, 1.5, 1, 2)]
    together = survey(scenario, cases, lat[:, None], lon, jobs=3)
    assert together == [survey(scenario, [own], lat[:, None], lon, jobs=1)[0] for own in cases]
    assert together[0].mean > together[1].mean > together[3].mean > 0


def test_a_singular_geometry_is_unavailable():
    """Seen from the pole, eight satellites of one latitude have the same elevation."""
    rows = [(n, 0, 0, np.pi / 2, 0, 5153.6, n * np.pi / 4, 0, 1) for n in range(8)]
    scenario = Scenario((Constellation("ring", Almanac(*np.array(rows).T), 0),), step_s=86_400)
    case = Case((WORLD._replace(p_const=0),), OPERATIONS["rnp-0.3"], False)
    assert scenario.sky(case, 90, 0, 0)[1].size == 8
    assert survey(scenario, [case], 90, 0)[0].mean == 0


def ring(count, root_axis, inclination=0.0):
    """Made up: evenly spaced in one plane, and at first symmetric about longitude 0."""
    angles = 2 * np.pi * (np.arange(count) + 0.5) / count
    rows = [(n, 0, 0, inclination, 0, root_axis, 0, 0, angle) for n, angle in enumerate(angles)]
    return Constellation("ring", Almanac(*np.array(rows).T), 0)


GPS, GEO, LOW = nominal(1).constellations[0], ring(12, 6493.4), WORLD._replace(p_const=1e-8)
DEGENERATE = {
    "equatorial": (GPS, ring(12, 5153.6)),
    "geostationary": (GPS, GEO),
    "two rings": (GEO, ring(16, 5153.6)),
    "polar": (ring(16, 5440.6, np.pi / 2), GPS),
    "twins": (GPS, ring(6, 6493.4), ring(6, 6493.4)),
}


@pytest.mark.parametrize("name", DEGENERATE)
@pytest.mark.parametrize(
    ("first", "operation", "exclusion"),
    [
        (LOW, "lpv-250", False),
        (WORLD, "lpv-250", False),
        (WORLD._replace(p_sat=1e-7, p_const=6e-8), "lpv-250", False),  # It absorbs, unmonitored.
        (LOW, "rnp-0.3", True),
    ],
)
def test_the_kernel_judges_observability_as_numpy_does(name, first, operation, exclusion):
    scenario = Scenario(DEGENERATE[name], step_s=86_400 if exclusion else 43_200)
    case = Case((first, LOW, LOW)[: len(scenario.sizes)], OPERATIONS[operation], exclusion)
    lat = np.array([51, 51, 0, 1e-6, 1e-3, 90, 89.99, 0])
    lon = np.array([0, 0.01, 0, 7, 7, 0, 0, np.random.default_rng(len(name)).uniform(-180, 180)])
    expected = np.array(
        [
            [plain_levels(scenario, case, *place, epoch) for place in zip(lat, lon, strict=True)]
            for epoch in range(scenario.epochs)
        ]
    )
    found = day_of_levels(scenario, case, lat, lon).transpose(1, 2, 0)
    np.testing.assert_allclose(found, expected, rtol=1e-4, atol=1e-6)
    within = (expected <= case.operation.limits_m).all(axis=-1).mean(axis=0)
    np.testing.assert_array_equal(survey(scenario, [case], lat, lon, maps=1)[0].shares, within)


@pytest.mark.parametrize("seed", range(4))
def test_a_ring_seen_from_51_degrees_north_with_rare_wide_faults(seed):
    """A wide fault that fits in the budget hid a singular subset, and the levels were too low."""
    generator = np.random.default_rng(seed)
    for _ in range(15):
        own = ring(generator.choice([8, 10, 12]), generator.choice([5153.6, 6493.4]))
        scenario = Scenario((GPS._replace(start_s=generator.uniform(0, 86_400)), own), 86_400)
        p_sat, p_const = generator.choice([1e-9, 1e-6, 1e-4], 2), generator.choice([3e-8, 6e-8], 2)
        told = (WORLD._replace(p_sat=p_sat[n], p_const=p_const[n]) for n in range(2))
        case = Case(tuple(told), OPERATIONS[generator.choice(["lpv-200", "rnp-0.1"])], False)
        expected = plain_levels(scenario, case, 51, 0, 0)
        np.testing.assert_allclose(day_of_levels(scenario, case, 51, 0).ravel(), expected, 1e-5)


def test_skies_with_too_many_modes_are_unavailable_and_counted():
    cases = [
        replace(LPV, support=(WORLD._replace(p_sat=0.03),) * 2, operation=own)
        for own in OPERATIONS.values()
    ]
    for found in survey(nominal(2, step_s=3600), cases, 0, 0):
        assert (found.mean, found.too_many_modes) == (0, 24)


@pytest.mark.parametrize(
    ("key", "revolutions", "days"), [("galileo", 17, 10), ("glonass", 17, 8), ("beidou", 13, 7)]
)
def test_nominal_orbits_repeat_their_ground_tracks_as_designed(key, revolutions, days):
    almanac, cycle_s = NOMINAL[key].almanac, days * 86164.0905
    start, end = almanac.positions_m([0, cycle_s])
    assert np.linalg.norm(end - start, axis=1).max() < 0.02 * np.linalg.norm(start[0])
    heights = almanac.positions_m(np.linspace(1000, cycle_s + 1000, 2000))[:, 0, 2]
    assert (np.diff(np.sign(heights)) > 0).sum() == revolutions


@pytest.mark.parametrize("signals", ["dual", "l1", "l5"])
def test_a_result_on_one_frequency_states_the_limit_of_its_ionosphere(signals, capsys):
    assert main(["araim", "--at=0,0", "--step-s=43200", f"--signals={signals}"]) == 0
    assert ("vertical delay on L1 is over" in capsys.readouterr().err) == (signals != "dual")

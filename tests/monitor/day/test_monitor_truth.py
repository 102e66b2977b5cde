"""A product's own errors make no fault, and hide none. Every day here is made up."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from planting import Day

from gnss_dossier.monitor.day.samples import Status
from gnss_dossier.orbits.broadcast import LIGHT_M_S, states
from gnss_dossier.orbits.precise import MANOEUVRE, AntennaOffset, Antennas, Clocks, unit

WHOLE = 24 * 24


@pytest.fixture
def day():
    return Day.made_up()


def second(day, name="second", every=1, until=None):
    rows = slice(0, until, every)
    own = copy.deepcopy(day.precise)
    arrays = {key: value[rows] for key, value in vars(own).items() if isinstance(value, np.ndarray)}
    day.orbits[name] = replace(own, **arrays, step_s=every * own.step_s)
    return day.orbits[name]


def sawtooth(day, names, only=None):
    for begins in 2, 8, 14, 20:
        day.move_clocks(names, begins, begins + 4, 85, ramp=True, only=only)


def notes(day):
    return " ".join(day.found().summary.notes)


def with_beidou(day):
    """Half of the satellites become another constellation, with hourly messages."""
    own = day.messages["G"]
    day.drop(np.flatnonzero(own.prn > 12))
    hourly = own[np.repeat(np.flatnonzero(own.prn > 12), 2)]
    ahead_s = np.resize([-7200.0, -3600.0], hourly.prn.size)
    motion = np.sqrt([3.986005e14, 3.986004418e14]) / hourly.orbit[0, 6] ** 3
    hourly.orbit_s[:] = hourly.clock_s[:] = hourly.sent_s[:] = hourly.orbit_s + ahead_s + 14
    hourly.orbit[:, 2] += motion[0] * (ahead_s + 14)
    hourly.orbit[:, 7] += ahead_s
    hourly.orbit[:, 9] -= 7.2921151467e-5 * 14 + 1.467e-12 * hourly.orbit[:, 7]
    day.messages["C"] = hourly
    day.precise.satellites[12:] = [f"C{prn}" for prn in range(13, 25)]


@pytest.mark.parametrize("satellites", [13, 24])
@pytest.mark.parametrize("offset_m", [0, 300])
def test_the_common_clock_does_not_hide_a_wide_fault(day, satellites, offset_m):
    day.precise.clock_m[:] += offset_m
    day.move_clocks(tuple(day.precise.satellites[:satellites]), 10, 11, 20)
    assert day.faults() == [(f"G{n + 1:02}", 10, 10.92, "wide") for n in range(satellites)]


def test_a_sawtooth_in_one_product_alone_stays_a_wide_fault(day):
    sawtooth(day, "G")
    assert {(event.wide, event.scope) for event in day.found().events} == {
        (n, "wide") for n in (1, 2, 3, 4)
    }


@pytest.mark.parametrize(("every", "until"), [(1, None), (3, None), (1, 200)])
def test_a_sawtooth_that_a_second_product_contradicts(day, every, until):
    second(day, every=every, until=until)
    sawtooth(day, "G", only="first")
    day.move_clocks("G05", 9, 10, 30)
    assert [fault[:2] for fault in day.faults()] == [("G05", 9)]
    # Where it is alone and off, a wide fault could not be told from its time scale.
    assert (day.found().summary.watched_hours > WHOLE - 10) == (until is None)


def test_a_wide_fault_that_both_products_show_survives_a_sawtooth_in_one(day):
    second(day)
    sawtooth(day, "G", only="first")
    day.move_clocks("G", 9, 10, 30)
    assert {fault[1:] for fault in day.faults()} == {(9, 9.92, "wide")}


@pytest.mark.parametrize("blank", [(0, 18), (0, 9)])
def test_a_product_that_lies_mostly_within_a_wide_fault_does_not_contradict_it(day, blank):
    second(day).clock_m[:] += 0.05 * np.arange(24)
    day.move_clocks("G", 0, 24, 300)
    day.move_clocks("G", 14, 24, 100)
    day.move_clocks("G", *blank, np.nan, only="second")
    assert [fault[1:] for fault in day.faults()] == [(14, 23.92, "wide")] * 24


def test_a_wide_fault_of_beidou_for_most_of_the_day(day):
    with_beidou(day)
    day.move_clocks("C", 0, 24, 20)
    day.move_clocks("C", 9.5, 24, 200)
    day.move_clocks("G", 0, 24, 7, ramp=True)
    assert {fault[1:] for fault in day.faults("C")} == {(9.5, 23.92, "wide")}


def test_a_glitch_of_the_product_does_not_void_a_later_wide_fault(day):
    with_beidou(day)
    day.precise.position_m[24:60] += 2e5
    day.precise.position_m[120:132, :12] += 7e4
    assert {fault[1:] for fault in day.faults()} == {(10, 10.92, "wide")}


def test_a_sample_stands_for_a_quarter_of_an_hour_at_most():
    assert Day.made_up(6 * 3600).found().summary.watched_hours == 4 * 24 / 4


def test_a_jump_that_another_constellation_shares(day):
    with_beidou(day)
    assert (day.faults(), day.faults("C")) == ([], [])
    sawtooth(day, ("G", "C"))
    assert (day.faults(), day.faults("C")) == ([], [])
    assert day.found().summary.watched_hours == WHOLE / 2
    day.move_clocks("G", 10, 11, 100)
    assert {fault[1:] for fault in day.faults()} == {(10, 10.92, "wide")}


def test_a_wide_fault_that_cancels_a_usual_offset(day):
    with_beidou(day)
    day.move_clocks("C", 0, 24, 20)
    day.move_clocks("C", 10.5, 11.5, -20)
    assert {fault[1:] for fault in day.faults("C")} == {(10.5, 11.42, "wide")}


@pytest.mark.parametrize(("shifted", "faults"), [(slice(12), 12), (slice(24), 0)])
def test_orbits_that_are_far_off_in_two_constellations_are_the_products(day, shifted, faults):
    with_beidou(day)
    day.precise.position_m[:, shifted] += 2e5
    assert len(day.faults()) == faults


@pytest.mark.parametrize(("agreeing", "faults"), [(0, 0), (1, 1)])
def test_products_that_disagree_on_one_satellite(day, agreeing, faults):
    second(day, every=3)
    day.move_clocks("G05", 10, 12, 30, only="first")
    for _ in range(agreeing):
        second(day, "third").clock_m[:] += 0.05 * np.arange(24)
    second(day, "the first again", every=2)
    assert len(day.faults()) == faults
    if not faults:
        assert day.found().summary.watched_hours == WHOLE - 2
        assert "G05 in first" in notes(day)


def test_products_on_either_side_of_the_threshold_do_not_disagree(day):
    second(day)
    day.move_clocks("G05", 10, 11, 7)
    day.move_clocks("G05", 10, 11, 3.5, only="second")
    assert len(day.faults()) == 1


def test_each_product_fills_the_gaps_of_the_other(day):
    second(day, every=3)
    day.move_clocks("G05", 10, 12, 30)
    day.move_clocks("G05", 6, 18, np.nan, only="first")
    (event,) = day.found().events
    assert (day.hours(event.first_s), event.duration_range_s) == (10, (6300, 8100))
    assert day.found().summary.watched_hours == pytest.approx(WHOLE)
    assert event.evidence.product_rows()[0] == ["first", "0", "0", "no value"]


def raise_orbits(day, metres):
    day.precise.position_m[:] += unit(day.precise.position_m) * np.reshape(metres, (-1, 1))


@pytest.mark.parametrize(("error_m", "faults"), [(-11, 1), (11, 1), (-6.5, 0), (6.5, 0)])
def test_a_steady_offset_of_the_antenna_points_neither_makes_nor_masks(day, error_m, faults):
    offsets_m = np.linspace(3, 7, 24)
    raise_orbits(day, -offsets_m)
    day.precise.clock_m[:] -= offsets_m - 5
    day.move_clocks("G05", 10, 10.05, error_m)
    assert len(day.faults()) == faults


@pytest.mark.parametrize(("metres", "faults"), [([12] + [0] * 23, 1), (12, 24)])
def test_a_steady_error_is_no_offset(day, metres, faults):
    raise_orbits(day, metres)
    assert len(day.faults()) == faults


@pytest.mark.parametrize("of_antenna", [True, False])
def test_antenna_offsets_are_added_once(day, of_antenna):
    heights_m = np.resize([0.8, 2.6], 24)
    names = zip(day.precise.satellites, heights_m, strict=True)
    day.antennas = [Antennas("", [AntennaOffset(n, 0, np.inf, (0, 0, z)) for n, z in names])]
    plain = Day.made_up().found().summary.medians_m
    raise_orbits(day, heights_m * (not of_antenna))
    assert day.found().summary.medians_m == pytest.approx(plain, abs=0.01)
    assert ("of the antenna already" in notes(day)) == of_antenna


def copy_broadcast(day):
    own, time_s = day.messages["G"], day.precise.time_s
    rows = (24 * (day.hours(time_s) // 2).astype(int)[:, None] + np.arange(24)).ravel()
    day.precise.clock_m[:] = states("G", own[rows], time_s.repeat(24))[2].reshape(-1, 24)


@pytest.mark.parametrize("says", [True, False])
def test_clocks_that_are_copied_give_no_exposure(day, says):
    copy_broadcast(day)
    day.orbits["first"] = replace(day.precise, says_broadcast=says)
    assert (day.samples()["G"].status == Status.COPIED_CLOCK).all()


@pytest.mark.parametrize(("measured", "hours"), [(True, WHOLE), (False, 0)])
def test_a_header_that_says_broadcast_is_tested(day, measured, hours):
    day.orbits["first"] = replace(day.precise, says_broadcast=True)
    day.precise.clock_m[:] *= measured
    assert day.found().summary.watched_hours == hours


def test_a_clock_that_is_copied_for_some_hours(day):
    measured_m = day.precise.clock_m.copy()
    copy_broadcast(day)
    measured_m[120:180, 4] = day.precise.clock_m[120:180, 4]
    day.precise.clock_m[:] = measured_m
    assert day.found().summary.gap_hours == {"the precise clock is a copy of the broadcast one": 5}


def test_copied_clocks_contradict_no_fault(day):
    second(day)
    copy_broadcast(day)
    day.move_clocks("G05", 10, 11, 30, only="second")
    assert day.faults() == [("G05", 10, 10.92, "narrow")]


@pytest.mark.parametrize(("shift_m", "faults"), [(2000, 1), (5, 0)])
def test_the_orbit_is_judged_without_a_clock(day, shift_m, faults):
    day.precise.position_m[120:132, 4, 2] += shift_m
    day.move_clocks("G05", 10, 11, np.nan)
    found = day.found()
    assert [e.evidence.remarks for e in found.events] == [["judged by the orbit alone"]] * faults
    assert found.summary.hours["no_clock"] == 1 - faults


def test_a_flag_of_the_product_is_reported(day):
    day.precise.position_m[120, 4] += 200
    day.precise.flags[120, 4] = MANOEUVRE
    assert day.found().events[0].evidence.remarks == ["the SP3 file flags a manoeuvre"]


@pytest.fixture
def fine():
    """Orbits every 15 minutes, and their clocks every 30 seconds."""
    day = Day.made_up(30)
    day.clocks["clocks"] = Clocks(**copy.deepcopy(vars(day.precise.clocks)))
    day.orbits["first"] = second(day, "first", every=30)
    return day


def test_interpolated_errors_against_orbits_given_at_every_epoch(fine):
    exact, interpolated = (day.samples()["G"].error_m for day in (Day.made_up(30), fine))
    # After the last orbit the error is held.
    np.testing.assert_allclose(np.abs(interpolated[:-29]), np.abs(exact[:-29]), atol=0.01)
    np.testing.assert_allclose(np.abs(interpolated), np.abs(exact), atol=0.25)


@pytest.mark.parametrize("begins", [10, 10.1])
@pytest.mark.parametrize("names", ["G05", "G"])
def test_a_fault_of_a_minute_is_seen_in_the_clock_file(fine, begins, names):
    fine.move_clocks(names, begins, begins + 1 / 60, 30, only="clocks")
    events = fine.found().events
    assert {event.duration_range_s for event in events} == {(30, 90)}
    assert len(events) == (24 if names == "G" else 1)


def test_a_coarse_product_says_nothing_between_its_samples(fine):
    second(fine).clock_m[:] += 0.05 * np.arange(24)
    fine.move_clocks("G05", 10.1, 10.2, 30, only="clocks")
    assert fine.faults() == [("G05", 10.1, 10.19, "narrow")]


def test_a_manoeuvre_does_not_ring(fine):
    fine.precise.position_m[40:48, 4] += 2000
    ((_, first, last, _),) = fine.faults()
    assert 9.75 < first <= 10 and 11.75 <= last < 12


def test_the_kind_of_a_fault_between_two_orbits(fine):
    row = fine.sent(5, 10)
    upload = fine.add(row, sent_s=fine.start_s + 10.1 * 3600, issue=2)
    upload.clock[:, 0] += 100 / LIGHT_M_S
    assert [event.kind for event in fine.found().events] == ["discrete"]

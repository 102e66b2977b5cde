"""Logging errors make no fault, and no screen or guess hides one. Every day here is made up."""

import numpy as np
import pytest
from orbit_files import rinex
from planting import Day

from gnss_dossier.monitor.day.samples import Status
from gnss_dossier.orbits.broadcast import LIGHT_M_S
from gnss_dossier.readers.orbits.rinex import read_navigation

WHOLE = 24 * 24


@pytest.fixture
def day():
    return Day.made_up()


def outcome(day, system="G"):
    """The candidates, the reasons for which records were set aside, and the hours lost."""
    found = day.found(system)
    lost = WHOLE - found.summary.watched_hours
    return day.faults(system), [reason for _, _, reason, _ in found.suspects], round(lost, 2)


def later(day, row, hours):
    return day.messages["G"].sent_s[row] + 3600 * hours


def test_a_quiet_day(day):
    assert (outcome(day), day.leads()) == (([], [], 0), [])


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda m: np.add(m.orbit_s, 3, out=m.orbit_s), "reference time"),
        (lambda m: np.add(m.clock_s, 76800, out=m.clock_s), "reference time"),
        (lambda m: m.orbit[:, 6].fill(6493.3), "such an orbit"),
        (lambda m: m.orbit[:, 6].fill(0), "such an orbit"),
        (lambda m: m.orbit[:, 4].fill(0.6), "such an orbit"),
        (lambda m: m.clock[:, 0].fill(0.5), "one of its values"),
        (lambda m: m.orbit[:, 0].fill(1e9), "one of its values"),
        (lambda m: m.ura_m.fill(np.nan), "accuracy"),
        (lambda m: np.add(m.sent_s, -21 * 3600, out=m.sent_s), "sent at the time"),
        (lambda m: m.orbit.fill(np.nan), "damaged"),
    ],
)
def test_an_impossible_record_is_listed_and_gives_no_exposure(day, change, reason):
    row = day.sent(5, 10)
    change(day.add(row))
    day.drop(row)
    faults, (why,), lost = outcome(day)
    assert (faults, reason in why, lost) == ([], True, 2)


@pytest.mark.parametrize("late_s", [0, 3600])
@pytest.mark.parametrize("change", [0, -1800])
def test_an_impossible_record_costs_nothing_beside_a_sound_one(day, late_s, change):
    row = day.sent(5, 10)
    extra = day.add(row, sent_s=later(day, row, 0.5), orbit_s=later(day, row, 2) + change)
    extra.orbit[:, 6] = 6493.3
    day.messages["G"].sent_s[row] += late_s
    faults, reasons, lost = outcome(day)
    assert (faults, len(reasons), lost) == ([], 1, 0)


def test_an_impossible_record_does_not_hide_a_fault_beside_it(day):
    row = day.sent(5, 10)
    day.add(row, sent_s=later(day, row, 0.5), orbit_s=later(day, row, 2) + 3)
    day.move_clocks("G05", 11, 11.5, 30)
    assert day.faults() == [("G05", 11, 11.42, "narrow")]


def test_size_alone_is_no_reason(day):
    own = day.messages["G"]
    own.orbit[np.isin(day.hours(own.sent_s), [10, 12]), 2] += 200e3 / 26.56e6
    faults, reasons, lost = outcome(day)
    assert (len(faults), {fault[1:] for fault in faults}) == (24, {(10, 13.92, "wide")})
    assert (reasons, lost) == ([], 0)


@pytest.mark.parametrize("owner_in_product", [True, False])
def test_another_satellites_orbit(day, owner_in_product):
    day.messages["G"].orbit[day.sent(5, 10)] = day.messages["G"].orbit[day.sent(9, 10)]
    if not owner_in_product:
        day.precise.position_m[:, 8] = np.nan
    assert outcome(day) == ([], ["It gives the orbit of G09."], 2 + 24 * (not owner_in_product))


def test_another_satellites_orbit_where_no_product_can_judge(day):
    day.messages["G"].orbit[day.sent(5, 10)] = day.messages["G"].orbit[day.sent(9, 10)]
    day.precise.position_m[:, 4] = np.nan
    assert (outcome(day), day.leads()) == (([], ["It gives the orbit of G09."], 24), [])


def test_an_orbit_that_repeats_an_earlier_one(day):
    own = day.messages["G"]
    own.orbit[day.sent(5, 10)] = own.orbit[day.sent(5, 2)]
    assert outcome(day) == ([], ["It gives the orbit of G05 at another time."], 2)


def test_a_damaged_upload_gives_no_exposure(day):
    row = day.sent(5, 10)
    day.add(row, sent_s=later(day, row, 1), orbit_s=later(day, row, 2) - 16, orbit=np.nan)
    assert outcome(day) == ([], ["The record is damaged or cut off."], 1)


def test_one_wrong_orbit_sent_by_two_satellites_is_a_fault(day):
    own = day.messages["G"]
    own.orbit[day.sent(9, 10), 2] += 0.1
    own.orbit[day.sent(5, 10)] = own.orbit[day.sent(9, 10)]
    assert outcome(day) == ([("G05", 10, 11.92, "wide"), ("G09", 10, 11.92, "wide")], [], 0)


@pytest.mark.parametrize(
    ("seconds", "file", "hours"),
    [(30, 0, 1.92), (0, 0, 2), (-30, 0, 2), (2400, 1, 1.33), (np.nan, 0, 2)],
)
def test_a_sound_twin_leaves_a_lead_and_no_exposure(day, seconds, file, hours):
    row = day.sent(5, 10)
    day.add(row, sent_s=later(day, row, seconds / 3600), file=file).orbit[:, 2] += 0.3
    faults, (why,), lost = outcome(day)
    assert (faults, "is sound" in why, lost) == ([], True, hours)
    assert [lead[0] for lead in day.leads()] == ["G05"]


@pytest.mark.parametrize("issue", [1, 2])
def test_an_upload_that_replaces_a_sound_message_is_no_twin(day, issue):
    row = day.sent(5, 10)
    day.add(row, sent_s=later(day, row, 0.5), issue=issue).clock[:, 0] += 100 / LIGHT_M_S
    # It may have been sent before it was logged, though not before its turn began.
    assert outcome(day) == ([("G05", 10.5, 11.92, "narrow")], [], 0.42)
    (event,) = day.found().events
    assert (event.duration_range_s[1], event.kind, day.leads()) == (7200, "discrete", [])


@pytest.mark.parametrize(("wrong_files", "faults"), [([2], 0), ([1, 2], 1)])
def test_stations_are_merged_by_agreement(day, wrong_files, faults):
    own = day.messages["G"]
    for file in 1, 2:
        copy = day.add(np.arange(288), file=file, sent_s=own.sent_s + 6 * file)
        copy.clock[day.sent(5, 10), 0] += 100 / LIGHT_M_S * (file in wrong_files)
    found, (why,), _ = outcome(day)
    assert (len(found), "More of the files" in why) == (faults, True)


def test_an_upload_that_two_stations_logged_is_no_twin(day):
    row = day.sent(5, 10)
    for file in 1, 2, 3:
        day.add(row, file=file)
    for file in 4, 5:
        day.add(row, file=file, sent_s=later(day, row, 0.5)).clock[:, 0] += 100 / LIGHT_M_S
    assert outcome(day) == ([("G05", 10.5, 11.92, "narrow")], [], 0.42)


@pytest.mark.parametrize("change", [{"ura_m": 32}, {"healthy": False}])
def test_one_stations_accuracy_or_flag_hides_no_fault(day, change):
    day.add(row := day.sent(5, 10), file=1)
    day.add(row, file=2, sent_s=later(day, row, 90 / 3600), **change)
    day.move_clocks("G05", 10.5, 11, 20)
    assert day.faults() == [("G05", 10.5, 10.92, "narrow")]


def test_a_warning_holds_over_a_healthy_record_of_the_same_instant(day):
    day.add(day.sent(5, 10), healthy=False, orbit_s=day.start_s + 12 * 3600 - 16)
    day.move_clocks("G05", 11, 12, 100)
    assert outcome(day) == ([], [], 2)


def test_a_flag_that_flickers_does_not_hide_the_time_after_it(day):
    row = day.sent(5, 10)
    day.add(row, sent_s=later(day, row, 0.5), healthy=False)
    day.add(row, sent_s=later(day, row, 1))
    day.move_clocks("G05", 10.5, 12, 100)
    assert outcome(day) == ([("G05", 11, 11.92, "narrow")], [], 0.5)


@pytest.mark.parametrize("healthy_record_kept", [True, False])
def test_an_unknown_time_of_a_warning_hides_no_fault(day, healthy_record_kept):
    row, own = day.sent(5, 10), day.messages["G"]
    own.healthy[(own.prn == 5) & (day.hours(own.sent_s) > 10)] = False
    day.add(row, healthy=False)
    if not healthy_record_kept:
        day.drop(row)
    day.messages["G"].sent_s[:] = np.nan
    day.move_clocks("G05", 10.25, 24, 100)
    found = day.found()
    assert day.faults() == [("G05", 10.25, 11.92, "narrow")]
    assert "time of sending is unknown" in found.events[0].evidence.remarks[0]
    assert found.summary.gap_hours == {"the time at which the health flag changed is unknown": 0.25}


def test_an_unknown_time_of_a_bad_upload_hides_no_fault(day):
    upload = day.add(day.sent(5, 10), sent_s=np.nan, issue=2)
    upload.clock[:, 0] += 100 / LIGHT_M_S
    assert outcome(day) == ([("G05", 10, 11.92, "narrow")], [], 0)


def test_hours_count_only_while_the_message_is_shown_to_be_sent(day):
    day.drop([*day.sent(5, 10), *day.sent(5, 12)])
    day.move_clocks("G05", 10, 14, 100)  # A warning may be among the messages that are missing.
    assert outcome(day) == ([], [], 4)
    assert (day.samples()["G"].status[120:144, 4] == Status.STALE).all()


def test_a_message_that_is_logged_late_leaves_no_gap(day):
    day.messages["G"].sent_s[day.sent(5, 10)] += 7199
    assert outcome(day) == ([], [], 0)


@pytest.mark.parametrize("late_s", [900, 7140, 7199, 7800, 12000])
def test_a_bad_message_is_judged_from_its_scheduled_start(day, late_s):
    own, row = day.messages["G"], day.sent(5, 10)
    own.clock[row, 0] += 100 / LIGHT_M_S
    own.sent_s[row] += late_s
    assert (day.faults(), day.leads()) == ([("G05", 10.08, 11.92, "narrow")], [])
    assert 7200 <= day.found().events[0].duration_range_s[1] <= 7500


def test_a_return_to_service_is_not_judged_from_the_scheduled_start(day):
    own = day.messages["G"]
    own.healthy[day.sent(5, 8)] = False
    own.sent_s[day.sent(5, 10)] += 5400
    day.move_clocks("G05", 9, 11, 100)
    assert (outcome(day), day.leads()) == (([], [], 3.5), [])


def test_an_old_message_that_is_logged_again_displaces_no_newer_one(day):
    day.add(row := day.sent(5, 8), sent_s=later(day, row, 2.01))
    assert outcome(day) == ([], [], 0)


def test_the_last_hours_of_a_daily_file_are_judged_but_not_counted(day):
    own = day.messages["G"]
    day.drop(np.flatnonzero((day.hours(own.sent_s) == 22) & (own.prn > 1)))
    day.move_clocks("G05", 23, 23.5, 100)
    assert outcome(day) == ([("G05", 23, 23.42, "narrow")], [], 23 * 2 - 0.5)


def test_a_long_fit_interval(day):
    row = day.sent(5, 10)
    day.add(row, sent_s=later(day, row, -1), fit_s=6 * 3600).clock[:, 0] += 100 / LIGHT_M_S
    assert day.faults() == [("G05", 9, 9.92, "narrow")]


def as_read(messages, **options):
    text = rinex(messages, **options).encode()
    return next(iter(read_navigation(text, "made up").messages.values()))


def test_a_marginal_satellite_gives_no_exposure(day):
    own = day.messages["G"]
    own.ura_m[own.prn == 5] = 64
    day.messages["G"] = as_read(own)
    assert outcome(day) == ([], [], 24)


@pytest.fixture
def galileo(day):
    """The same orbits under Galileo's rules, with F/NAV and I/NAV every ten minutes."""
    own = day.messages.pop("G")
    first = own[np.tile(np.arange(24), 144)]
    ahead_s = np.repeat(np.arange(144) * 600.0 - 7200, 24)
    for time_s in first.orbit_s, first.clock_s:
        time_s += ahead_s
    first.sent_s[:] = first.orbit_s
    first.orbit[:, 7] += ahead_s
    # Galileo's constant of gravitation is another, so the mean motion is corrected for that too.
    motion = np.sqrt([3.986005e14, 3.986004418e14]) / first.orbit[0, 6] ** 3
    first.orbit[:, 2] += motion[0] * ahead_s
    first.orbit[:, 1] = motion[0] - motion[1]
    day.messages["E"] = first
    day.add(np.arange(first.prn.size), "E", preferred=False)
    day.precise.satellites[:] = [name.replace("G", "E") for name in day.precise.satellites]
    return day


def rows_of(day, prn, begins, ends, preferred=(True, False)):
    own = day.messages["E"]
    hour = day.hours(own.sent_s)
    during = (hour >= begins) & (hour < ends)
    return np.flatnonzero((own.prn == prn) & during & np.isin(own.preferred, preferred))


@pytest.mark.parametrize("preferred", [True, False])
def test_galileo_needs_both_signals_healthy(galileo, preferred):
    galileo.messages["E"].healthy[rows_of(galileo, 5, 10, 14, preferred)] = False
    galileo.move_clocks("E05", 10, 14, 100)
    assert outcome(galileo, "E") == ([], [], 4)


@pytest.mark.parametrize(
    ("hours", "preferred", "lost"), [(1, (True, False), 0), (3, (True, False), 2.75), (3, True, 0)]
)
def test_galileo_between_uplinks_and_out_of_view(galileo, hours, preferred, lost):
    galileo.drop(rows_of(galileo, 5, 10, 10 + hours, preferred), "E")
    assert outcome(galileo, "E") == ([], [], lost)


@pytest.mark.parametrize(
    ("station", "begins", "metres", "leads"),
    [(False, 13, 20, 1), (True, 13, 20, 0), (True, 13, 500, 1), (True, 11, 20, 1)],
    ids=["merged", "aged out of view", "beyond any ageing", "too young"],
)
def test_galileo_without_a_successor(galileo, station, begins, metres, leads):
    galileo.drop(rows_of(galileo, 5, 10, 15), "E")
    for prn in range(6, 25) if station else ():
        galileo.drop(rows_of(galileo, prn, 11 * (prn % 2), 13 + 11 * (prn % 2)), "E")
    galileo.move_clocks("E05", begins, 14, metres)
    assert (galileo.faults("E"), len(galileo.leads("E"))) == ([], leads)


def test_uploads_that_stop_on_all_satellites_are_one_lead(galileo):
    galileo.drop(np.flatnonzero(galileo.hours(galileo.messages["E"].sent_s) >= 10), "E")
    for prn in range(1, 25):
        galileo.move_clocks(f"E{prn:02}", 12.5 + prn / 24, 24, 30 * (-1) ** prn)
    assert [lead[0] for lead in galileo.leads("E")] == ["E"]

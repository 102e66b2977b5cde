"""What could be a fault reaches review, once. Every day here is made up."""

import copy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from planting import Day

from gnss_dossier.monitor.day import doubts, leads
from gnss_dossier.monitor.day.generated import START_S
from gnss_dossier.monitor.day.summary import summarise
from gnss_dossier.orbits.broadcast import LIGHT_M_S
from gnss_dossier.orbits.frames import EARTH_RADIUS_M


@pytest.fixture
def day():
    return Day.made_up()


def warn(day, prn, hour):
    """Unhealthy from that even hour on."""
    own = day.messages["G"]
    own.healthy[(own.prn == prn) & (day.hours(own.sent_s) >= hour)] = False


def over(*days, outages=()):
    samples = {int(day.start_s // 86400): day.samples()["G"] for day in days}
    return summarise("G", list(samples), samples.__getitem__, outages)


@pytest.mark.parametrize(
    ("blank", "warned", "found"),
    [((14, 24), 16, True), ((6, 24), 16, True), ((2, 24), 16, False), ((12, 14), 16, False)],
    ids=["shortly before", "hours before", "long before", "and taken back"],
)
def test_a_satellite_that_is_dropped_before_a_warning(day, blank, warned, found):
    day.move_clocks("G05", *blank, np.nan)
    warn(day, 5, warned)
    assert day.leads() == [("G05", blank[0], 15.92, leads.DROPPED)] * found
    assert [bool(day.found().summary.flaggings)] == [blank[1] < warned]


@pytest.mark.parametrize(("warned", "found"), [(2, 1), (8, 0)])
def test_a_product_that_leaves_out_a_whole_day(day, warned, found):
    second = Day.made_up(start_s=START_S + 86400)
    second.move_clocks("G05", 0, 24, np.nan)
    warn(second, 5, warned)
    assert len(over(day, second).leads) == found
    unscheduled = [("G05", second.start_s + 3600 * warned)]
    assert len(over(day, second, outages=unscheduled).leads) == 1


@pytest.mark.parametrize(("start", "found"), [(15, 1), (13, 0), (20, 0)])
def test_a_satellite_that_is_dropped_before_an_outage_with_no_warning(day, start, found):
    day.move_clocks("G05", 14, 18, np.nan)
    assert len(over(day, outages=[("G05", day.start_s + 3600 * start)]).leads) == found


@pytest.mark.parametrize("part", ["clock", "orbit"])
@pytest.mark.parametrize(
    ("hours", "metres", "spans"),
    [
        ([10], 14, [(10.08, 11.92)]),
        ([10], 4, []),
        ([10, 12], 100, [(8, 15.92)]),  # Either side of each jump may be the wrong one.
        (range(10, 24, 2), 14, []),  # Both may be within their thresholds.
    ],
)
def test_messages_that_jump_where_no_product_can_judge(day, part, hours, metres, spans):
    own, rows = day.messages["G"], np.concatenate([day.sent(5, hour) for hour in hours])
    if part == "clock":
        own.clock[rows, 0] += metres / LIGHT_M_S
        day.move_clocks("G05", 0, 24, np.nan)
    else:
        own.orbit[rows, 2] += metres / EARTH_RADIUS_M  # Along the track, as a user sees it.
        day.precise.position_m[:, 4] = np.nan
    found = day.leads()
    assert (day.faults(), [lead[3] for lead in found]) == ([], [doubts.JUMP] * len(spans))
    np.testing.assert_allclose([lead[1:3] for lead in found], spans, atol=0.1)


def test_a_jump_across_a_warning_is_a_manoeuvre(day):
    own = day.messages["G"]
    own.healthy[day.sent(5, 10)] = False
    own.orbit[(own.prn == 5) & (day.hours(own.sent_s) > 10), 2] += 1e-3
    day.precise.position_m[:, 4] = np.nan
    assert day.leads() == []


def test_a_bad_upload_between_two_samples():
    day = Day.made_up(900)
    row = day.sent(5, 10)
    day.add(row, sent_s=day.start_s + 10.55 * 3600, issue=2).clock[:, 0] += 100 / LIGHT_M_S
    day.add(row, sent_s=day.start_s + 10.7 * 3600, issue=3).clock[:, 0] += 1 / LIGHT_M_S
    assert (day.faults(), day.leads()) == ([], [("G05", 10.25, 10.5, doubts.EARLY)])


def test_a_corrective_upload_does_not_lengthen_the_fault(day):
    day.move_clocks("G05", 11, 12, 30)
    day.add(day.sent(5, 10), sent_s=day.start_s + 11.5 * 3600, issue=2).clock[:, 0] += (
        30 / LIGHT_M_S
    )
    (event,) = day.found().events
    assert (event.duration_range_s[1], day.leads()) == (2100, [])


def test_leads_are_ranked_and_one_doubt_on_many_satellites_is_one_lead(day):
    day.orbits["second"] = copy.deepcopy(day.precise)
    day.orbits["second"].clock_m[:] += 0.05 * np.arange(24)
    day.move_clocks("G01", 2, 3, 20, only="second")
    day.move_clocks("G02", 5, 6, 200, only="second")
    day.move_clocks(("G07", "G08", "G09"), 20, 21, 20, only="second")
    day.move_clocks("G05", 14, 24, np.nan)
    warn(day, 5, 16)
    found = day.found()
    assert [lead.satellite for lead in found.leads] == ["G", "G05", "G02", "G01"]
    assert all(found.close_up(lead).time_s for lead in found.leads)


@pytest.mark.parametrize(("offset_m", "found"), [(60, 1), (8, 0)])
def test_an_offset_that_begins_at_midnight(day, offset_m, found):
    second = Day.made_up(start_s=START_S + 86400)
    second.move_clocks("G", 0, 24, offset_m)
    both = over(day, second)
    assert [(lead.satellite, lead.doubt) for lead in both.leads] == [("G", leads.OFFSET)] * found
    assert both.summary.watched_hours == pytest.approx(576 * (2 - found))


def test_a_flagging_says_since_when_the_satellite_was_seen_sound(day):
    day.move_clocks("G05", 4, 6, np.nan)
    warn(day, 5, 16)
    warn(day, 6, 16)
    assert [
        (f.satellite, f.sound_from_s and day.hours(f.sound_from_s), day.hours(f.flagged_s))
        for f in day.found().summary.flaggings
    ] == [("G05", 6, 16), ("G06", 0, 16)]


@settings(max_examples=25)
@given(*[st.integers(0, 24 * 12)] * 4)
def test_the_longest_duration_is_never_below_the_true_one(a, b, c, d):
    day = Day.made_up()
    (begins, ends), blank = sorted([a / 12, b / 12]), sorted([c / 12, d / 12])
    day.move_clocks("G05", begins, ends, 30)
    day.move_clocks("G05", *blank, np.nan)
    events = day.found().events
    assert len(events) == (begins < ends and not blank[0] <= begins <= ends <= blank[1])
    assert all(event.duration_range_s[1] >= 3600 * (ends - begins) - 1e-6 for event in events)

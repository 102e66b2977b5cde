"""Counting made-up faults as an analyst would, and the review of them."""

import json

import numpy as np
import pytest
from helpers import page_text, results, rows
from hypothesis import given
from hypothesis import strategies as st
from monitored import Study
from planting import Day

from gnss_dossier._support.errors import InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.monitor.day.samples import THRESHOLD_SIGMAS, Event
from gnss_dossier.monitor.day.wide_faults import with_causes
from gnss_dossier.params.commitments import known_constellations
from gnss_dossier.params.loading import load_set


@pytest.mark.parametrize(
    ("between_m", "flagged", "faults"),
    [(np.nan, False, 1), (0, False, 2), (0, True, 1)],
    ids=["a gap", "sound samples", "a flag"],
)
def test_what_lies_between_two_stretches(between_m, flagged, faults):
    day = Day.made_up()
    day.move_clocks("G05", 9, 10, 30)
    day.move_clocks("G05", 10, 14, between_m)
    day.move_clocks("G05", 14, 15, 30)
    day.messages["G"].healthy[[*day.sent(5, 10), *day.sent(5, 12)]] = not flagged
    assert len(day.faults()) == faults


@pytest.mark.parametrize(("again", "faults"), [(9.5, 1), (10, 2)])
def test_a_warning_joins_two_stretches_only_within_six_hours(again, faults):
    day = Day.made_up()
    day.move_clocks("G05", 3, 4, 30)
    day.move_clocks("G05", 4, again, np.nan)
    day.move_clocks("G05", again, 11, 30)
    day.messages["G"].healthy[day.sent(5, 6)] = False
    assert len(day.faults()) == faults


@pytest.mark.parametrize(("sigmas", "faults"), [(4.41, 0), (4.43, 1)])
def test_the_threshold_is_4_42_times_the_ura(sigmas, faults):
    day = Day.made_up()
    day.precise.clock_m[120, 4] -= 30
    samples = day.samples()["G"]
    day.precise.clock_m[120, 4] += np.abs(samples.error_m[120, 4]) - sigmas * samples.ura_m[120, 4]
    assert len(day.faults()) == faults


def test_the_thresholds_are_those_of_the_commitments():
    for letter, name in ("G", "gps"), ("E", "galileo"):
        assert THRESHOLD_SIGMAS[letter] == known_constellations()[name]["threshold_sigmas"]


def test_an_error_that_hovers_at_the_threshold_is_one_fault():
    day = Day.made_up()
    day.precise.clock_m[120:140, 4] -= 30
    error_m = day.samples()["G"].error_m[120:140, 4]
    day.precise.clock_m[120:140, 4] -= error_m + np.resize([9.5, 8], 20)
    assert (np.diff(day.samples()["G"].status[120:140, 4]) != 0).sum() > 4
    assert len(day.faults()) == 1


@pytest.mark.parametrize(
    ("begins", "scope"), [(6, "wide"), (6.25, "wide"), (9, "either"), (13, "narrow")]
)
def test_faults_that_begin_together_or_merely_overlap(begins, scope):
    day = Day.made_up()
    day.move_clocks("G05", 6, 12, 30)
    day.move_clocks("G09", begins, begins + 5, 30)
    assert [fault[3] for fault in day.faults()] == [scope, scope]


def test_a_long_fault_does_not_merge_two_wide_ones():
    day = Day.made_up()
    day.move_clocks("G01", 2, 22, 30)
    day.move_clocks(("G05", "G06"), 6, 7, 30)
    day.move_clocks(("G08", "G09"), 16, 17, 30)
    found = [(event.wide, event.scope) for event in day.found().events]
    assert found == [(1, "either"), *[(1, "wide")] * 2, *[(2, "wide")] * 2]


@given(st.lists(st.tuples(st.integers(0, 400), st.integers(0, 300), st.booleans()), max_size=12))
def test_no_overlap_goes_uncounted_and_each_event_can_be_logged(drawn):
    events = with_causes(
        Event(
            f"G{n:02}",
            None,
            900 * first,
            900 * (first + length),
            900,
            20,
            9,
            "",
            None,
            onset_seen=seen,
        )
        for n, (first, length, seen) in enumerate(drawn)
    )
    for one in events:
        others = [e for e in events if e is not one]
        overlaps = any(e.first_s <= one.last_s and one.first_s <= e.last_s for e in others)
        assert (one.scope != "narrow") == overlaps
        assert all(
            abs(e.first_s - one.first_s) < 7 * 86400 for e in others if e.wide == one.wide != 0
        )


@pytest.fixture
def study(tmp_path):
    study = Study(tmp_path)
    study.add(1, ("G01", 0, 1, 30), ("G05", 6, 12, 30), ("G09", 9, 14, 30))
    return study


@pytest.mark.parametrize(
    ("decisions", "counts"),
    [
        ({}, (3, 1)),
        ({"G05": "confirm", "G09": "Confirmed"}, (3, 1)),
        ({"G05": "narrow"}, (3, 0)),
        ({"G05": "wide", "G09": "wide"}, (1, 1)),
        ({"G05": "dismiss"}, (2, 0)),
        ({"G01": "wide"}, (2, 2)),
        ({"G01": "DISMISSED", "G05": "dismiss", "G09": "dismiss"}, (0, 0)),
    ],
)
def test_each_decision_counts_at_once_and_after_a_rerun(study, decisions, counts):
    study.decide(**decisions)
    assert (study.counts, study.history.review.unreviewed) == (counts, 3 - len(decisions))
    before = study.review.read_bytes()
    assert study.run() == 0
    assert (study.counts, study.review.read_bytes()) == (counts, before)


def test_a_dismissed_candidate_gives_no_exposure(study):
    study.decide(G05="dismiss")
    assert study.history.exposure_hours == pytest.approx(576 - 6.25)  # Its longest duration.
    assert study.history.review.with_dismissed.exposure_hours == 576


def test_a_decision_survives_new_days_and_a_spreadsheet(study):
    study.decide(";", "cp1252", G01="dismiss", G05="narrow")
    study.add(0, ("G01", 23, 24, 30), ("G20", 3, 4, 30))
    by_satellite = {row["candidate"][:3]: row for row in rows(study.review)}
    grown, same = by_satellite["G01"], by_satellite["G05"]
    assert (grown["candidate"], grown["decision"]) == ("G01-20000102-225947", "dismiss")
    assert grown["changed"].startswith("was G01-20000102-235947 (45 min")
    assert [same[key] for key in ("reason", "reviewer", "changed")] == [
        "Geprüft; <b>narrow</b>",
        "AB",
        "",
    ]
    assert (study.counts, study.history.review.unreviewed) == ((3, 0), 2)


def test_a_dismissal_does_not_spread_to_a_candidate_that_nobody_saw(tmp_path):
    study = Study(tmp_path)
    study.add(0, ("G01", 23, 24, 30))
    study.add(2, ("G01", 0, 1, 30))
    first, second = rows(study.review)
    study.review.write_text(
        f"candidate,decision,reason\n{first['candidate']},dismiss,x\n{second['candidate']},,\n"
    )
    study.add(1, ("G01", 0, 24, 30))
    (merged,) = rows(study.review)
    assert (merged["decision"], merged["reason"], study.counts) == ("", "x", (1, 0))


@pytest.mark.parametrize(
    ("faults", "decision", "changed"),
    [
        ([("G01", 2, 3, 30)], "dismiss", False),
        ([("G01", 2, 3, 45)], "dismiss", True),
        ([("G01", 2.5, 3.5, 30)], "dismiss", True),
        ([("G", 2, 3, 30)], "dismiss", True),
        ([("G01", 2, 3, 5000)], "", True),
    ],
    ids=["the same", "larger", "later", "now wide", "far larger"],
)
def test_a_candidate_that_changes_after_its_dismissal(tmp_path, faults, decision, changed):
    study = Study(tmp_path)
    study.add(1, ("G01", 2, 3, 30))
    study.decide(G01="dismiss")
    study.review.write_text(study.review.read_text("utf-8").replace(",45,", ",45.00,"), "utf-8")
    study.add(1, *faults)
    row = rows(study.review)[0]
    assert (row["decision"], bool(row["changed"]), "Geprüft" in row["reason"]) == (
        decision,
        changed,
        True,
    )


def test_the_end_of_a_week_makes_no_fault_and_splits_none(tmp_path):
    study = Study(tmp_path)
    study.add(6, ("G01", 23, 24, 30))
    study.add(7, ("G01", 0, 1, 30))
    assert (study.counts, study.history.exposure_hours) == ((1, 0), 2 * 576)


def test_a_row_that_is_deleted_from_the_review_still_counts(study):
    study.review.write_text("candidate,decision,reason\n")
    assert (study.counts, study.history.review.unreviewed) == ((3, 1), 3)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("G05-20000103-055947,dismiss,", "row 2: the decision on G05.* has no reason"),
        ("G05-20000103-055947,no,because", "Write confirm, dismiss, narrow or wide"),
        ("G05,dismiss,because", "no candidate's name"),
        ("G05-20000103-055947,,\ng05-20000103-055947,,", "row 3: .* a second row"),
    ],
)
def test_a_mistake_in_the_review_stops_both_commands_and_loses_nothing(study, row, message):
    study.review.write_text(text := f"candidate,decision,reason\n{row}\n")
    with pytest.raises(InputError, match=message):
        load_set(str(study.out / "params.yml"))
    assert (study.run(), study.review.read_text()) == (2, text)


def test_a_review_in_a_code_page_that_cannot_be_told_is_left_alone(study):
    saved = "candidate,decision,reason\nG05-20000103-055947,dismiss,Ошибка\n".encode("cp1251")
    study.review.write_bytes(saved)
    assert (study.run(), study.review.read_bytes()) == (2, saved)


def test_the_log_counts_both_ways_by_itself(study, capsys):
    capsys.readouterr()
    period = ["--start", "2000-01-02", "--end", "2000-01-03", "--satellites", "24"]
    assert main(["rates", str(study.out / "faults.csv"), *period, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["faults"] == {"total": 4, "narrow": 3, "wide": 1}


def test_a_files_name_stays_text_in_the_evidence(study):
    (study.days / "1.nav").rename(study.days / "<i>&.nav")
    assert study.run() == 0
    page = (study.out / "candidates.html").read_text()
    assert (page.count("<svg"), "&lt;i&gt;&amp;.nav, line" in page, "<i>" in page) == (
        3,
        True,
        False,
    )


@pytest.mark.slow
def test_the_first_page_tells_of_the_review(study, command):
    study.decide(G01="confirm", G05="dismiss")
    only = ["--set", "parts=araim_probabilities"]
    done = command("build", study.out / "params.yml", *only, "--out", study.out)
    assert done.returncode == 0, done.stderr
    values = {name: own["value"] for name, own in results(study.out / "params")["values"].items()}
    assert [values[f"candidates_{what}"] for what in ("unreviewed", "confirmed", "dismissed")] == [
        1
    ] * 3
    study.review.write_text("candidate,decision,reason\n")
    unreviewed = load_set(str(study.out / "params.yml")).study.recommendation
    assert values["p_sat"] < values["p_sat_with_dismissed"] == unreviewed.narrow.recommended
    first = page_text(study.out / "params/index.html")
    assert "3 candidates: 1 unreviewed, 1 confirmed and 1 dismissed" in first
    assert "0% of the healthy satellite-hours were not monitored" in first
    assert "Geprüft; <b>dismiss</b>" in page_text(study.out / "params/history.html")

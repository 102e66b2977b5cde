"""One review of candidates, leads and outages, on made-up days; and what a rerun keeps."""

import gzip
import zipfile
from datetime import datetime, timedelta

import in_process
import numpy as np
import pytest
from helpers import rows
from monitored import Study
from notice_files import nanu, sinex
from orbit_files import sp3
from planting import Day

from gnss_dossier.commands.cli import main
from gnss_dossier.monitor.day.generated import START_S
from gnss_dossier.params.loading import load_set
from gnss_dossier.rates import outages
from gnss_dossier.readers.yaml_file import read_yaml

DAY, HOUR = datetime(2000, 1, 3), timedelta(hours=1)  # The made-up day number 1.
BLANKED = ("G12", 13, 16, np.nan)  # With a warning at 16:00, that is a lead.
HEAD = "candidate,decision,reason\n"


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path)


def outage(number, prn, start):
    return nanu(2000000 + number, "UNUNOREF", prn, 40 + prn, start, start + HOUR)


def listed(study):
    return [(row["candidate"][:3], row["listed_as"], row["notice"]) for row in rows(study.review)]


def cut_down(study, decision):
    names = [row["candidate"] for row in rows(study.review)]
    study.review.write_text(HEAD + "".join(f"{name},{decision},why\n" for name in names))


def shown(study, notebook):
    return in_process.run(notebook, parameter_set=str(study.out / "params.yml"))


def test_a_lead_is_a_reservation_until_it_is_reviewed(study):
    study.add(1, BLANKED, flagged=[(12, 16)])
    (row,) = rows(study.review)
    study.review.write_text(HEAD)  # Deleting it is no decision.
    open_ = shown(study, "araim_probabilities/findings")
    assert (study.counts, "unreviewed" in open_.values["p_sat_reservations"]) == ((0, 0), True)
    assert "leads" in set(shown(study, "assessment/open_items").tables["open_items"].name)

    study.review.write_text(f"{HEAD}{row['candidate']},confirm,why\n")
    assert study.history.faults[0].duration_hours == pytest.approx(3.25, abs=0.01)
    confirmed = shown(study, "araim_probabilities/findings").values
    assert open_.values["p_sat"] < open_.values["p_sat_with_leads"] == confirmed["p_sat"]
    study.review.write_text(f"{HEAD}{row['candidate']},dismiss,why\n")
    assert (study.counts, study.history.review.leads) == ((0, 0), 0)


def test_a_dismissed_lead_that_becomes_a_candidate_is_asked_again(study):
    study.add(1, BLANKED, flagged=[(12, 16)])
    study.decide(G12="dismiss")
    study.add(1, ("G12", 13, 16, 30), flagged=[(12, 16)])
    (row,) = rows(study.review)
    assert (row["listed_as"], row["decision"], study.counts) == ("candidate", "", (1, 0))


@pytest.mark.parametrize("whole", [True, False], ids=["whole", "cut down"])
def test_a_confirmed_fault_outlasts_a_second_product(study, whole):
    study.add(1, ("G05", 6, 9, 30))
    study.decide(G05="confirm") if whole else cut_down(study, "confirm")
    other = study.days / "other.sp3"
    other.write_text(sp3(Day.made_up(900, START_S + 86400).precise))
    for kind in "lead", "candidate":
        assert study.run() == 0
        (fault,) = study.history.faults
        assert (listed(study), fault.duration_hours) == ([("G05", kind, "")], 3.25)
        assert ("the log lacks it" in shown(study, "assessment/scope").text) == (kind == "lead")
        other.unlink(missing_ok=True)


WIDE = [(name, 6, 8, 30) for name in ("G05", "G06", "G07")]
TWO_WIDE = [*WIDE, (("G10", "G11"), 8.5, 9, 30)]


@pytest.mark.parametrize("whole", [True, False], ids=["whole", "cut down"])
@pytest.mark.parametrize("left", [0, 1, 2])
def test_confirmed_wide_faults_stay_as_many_whatever_is_left_of_them(study, whole, left):
    study.add(1, *TWO_WIDE)
    names = [row["candidate"][:3] for row in rows(study.review)]
    study.decide(**dict.fromkeys(names, "confirm")) if whole else cut_down(study, "confirm")
    assert study.counts == (0, 2)
    for faults in WIDE[3 - left :], TWO_WIDE:
        study.add(1, *faults)
        assert [len(fault.records) for fault in study.history.faults] == [3, 2]
        assert study.counts == (0, 2)


def test_the_confirmed_rows_of_an_older_review_count_without_their_candidates(study):
    study.add(1)
    study.review.write_text(
        "candidate,decision,reason,seen_min,peak_m,scope,found,changed\n"
        "G01-20000103-015947,confirm,why,45,30,narrow,,\n"
        "G05-20000103-055947,confirm,why,60,30,wide,,\n"
        "G06-20000103-061447,confirm,why,45,30,wide,,\n"
    )
    for _ in range(2):
        found = [(fault.wide, fault.duration_hours) for fault in study.history.faults]
        assert found == [(False, 1.25), (True, 1.5)]
        assert study.run() == 0


def test_a_confirmed_fault_outlasts_the_files_of_its_day(study):
    study.add(1, ("G05", 6, 9, 30))
    study.decide(G05="confirm")
    (study.days / "1.sp3").unlink()
    study.add(4)
    assert study.counts == (1, 0)


@pytest.mark.parametrize(
    ("name", "counts", "hours"),
    [
        ("g9 2000-01-03 14:30", (2, 0), [3.25, 1.5]),
        ("G09-20000103", (2, 0), [1.5, 3.25]),
        ("G-20000103-1430", (1, 1), [3.25, 1.5]),
        ("G05-20000103", (1, 0), [3.25]),  # The candidate.
        ("G09-20000110", (1, 0), [3.25]),
        ("E09-20000103", (1, 0), [3.25]),
    ],
)
def test_a_fault_known_from_elsewhere(study, name, counts, hours):
    study.add(1, ("G05", 6, 9, 30))
    study.review.write_text(f"candidate,decision,reason,duration_min\n{name},confirm,A letter,90\n")
    for _ in range(2):
        assert (study.counts, [f.duration_hours for f in study.history.faults]) == (counts, hours)
        assert study.run() == 0


def test_each_outage_is_asked_about_once_or_spared_with_a_reason(study):
    starts = [(5, 7), (12, 16), (20, 16), (9, 2), (9, 20), (3, 60)]
    for number, (prn, hour) in enumerate(starts, 1):
        (study.days / f"{number}.nnu").write_text(outage(number, prn, DAY + hour * HOUR))
    study.add(1, ("G05", 6, 9, 30), BLANKED, flagged=[(12, 16), (20, 16)])
    study.add(5)
    assert listed(study) == [
        ("G05", "candidate", "NANU 2000001"),
        ("G12", "lead", "NANU 2000002"),
        ("G09", "outage", "NANU 2000004, NANU 2000005"),
    ]
    check = study.loaded.cross_check
    assert {o.prn: why for o, why in check.standing.items() if why != outages.OPEN} == {
        20: outages.SOUND,
        3: outages.UNCLAIMED,
    }
    assert (len(check.to_rule_out), check.lacking_rows) == (3, [])
    page = (study.out / "candidates.html").read_text()
    assert (page.count("<svg"), outages.SOUND in page, outages.UNCLAIMED in page) == (3, True, True)

    cut_down(study, "dismiss")
    for _ in range(2):
        assert study.loaded.recommendation.reservations["narrow"].names == []
        assert (study.run(), len(listed(study))) == (0, 3)
    study.decide(G09="confirm")
    assert [fault.duration_hours for fault in study.history.faults] == [None]


def test_a_decision_covers_only_the_notices_that_it_was_made_on(study):
    (study.days / "1.nnu").write_text(outage(1, 9, DAY + 2 * HOUR))
    study.add(1, ("G05", 6, 9, 30))
    study.decide(G05="dismiss", G09="dismiss")
    later = outage(2, 5, DAY + 7 * HOUR) + outage(3, 9, DAY + 20 * HOUR)
    (study.days / "2.nnu").write_text(later)
    assert study.run() == 0
    assert [row[2] for row in listed(study)] == ["", *(f"NANU 200000{n}" for n in (1, 2, 3))]
    assert len(study.loaded.cross_check.to_rule_out) == 2


def test_a_spreadsheets_outages_are_decided_in_the_dossiers_table(tmp_path, capsys):
    log, notices, review = (tmp_path / name for name in ("log.csv", "all.txt", "review.csv"))
    log.write_text("onset,satellite,duration_min\n2012-06-17 00:10,G19,26\n")
    starts = [(19, 0), (7, 100), (7, 150), (8, 900)]
    day = datetime(2012, 6, 17)
    notices.write_text("".join(outage(n, p, day + h * HOUR) for n, (p, h) in enumerate(starts, 1)))
    changes = [f"faults={log}", f"outages={notices}"]
    period = ["--start=2012-01-01", "--end=2012-12-31", "--satellites=30"]
    assert main(["rates", str(log), *period, f"--set={changes[1]}"]) == 0
    assert "G07-20120621-040000" in capsys.readouterr().out

    for decision in "dismiss", "confirm":  # One row at a time.
        loaded = load_set("gps", changes).study
        assert "unreviewed" in loaded.recommendation.reservations["narrow"].names
        ready = in_process.run("summary/history", loaded).tables["review"].astype(object)
        ready.loc[ready.decision.isna().idxmax(), ["decision", "reason"]] = decision, "why"
        ready.to_csv(review, index=False)
        changes.append(f"faults.review={review}")
    loaded = load_set("gps", changes).study
    assert (len(ready), loaded.history.counts.narrow) == (2, 2)
    assert loaded.recommendation.reservations["narrow"].names == ["durations"]
    items = in_process.run("assessment/open_items", loaded).tables["open_items"]
    assert not {"outages", "candidates"} & set(items.name)
    assert "monitor " not in in_process.run("summary/findings", loaded).text


def test_the_cautions_come_from_the_run_and_only_once(study):
    study.add(1, ("G05", 6, 12, np.nan))
    old = "Found by comparing broadcast with precise orbits every 900 s or less; a b. Mine."

    def first_page(*changes):
        loaded = load_set(str(study.out / "params.yml"), changes).study
        return in_process.run("assessment/scope", loaded).text

    text = first_page("parts=araim_probabilities", f"faults.note={old}")
    assert (text.count("every 900 s"), "Mine." in text) == (1, True)
    assert "1.1% of the healthy satellite-hours were not monitored" in text  # 6 of 576, rounded up.
    assert "are missing here" in first_page("monitoring=null")


@pytest.mark.parametrize("earlier_release", [False, True])
def test_a_users_keys_and_comments_survive_a_rerun(study, earlier_release):
    study.add(1)
    path = study.out / "params.yml"
    (study.out / "mine.txt").write_text(outage(1, 9, DAY + 2 * HOUR))
    text = path.read_text().replace("- bayesian_rates\n", "")
    text = text.replace("  covers:", "  signals: L1  # Checked.\n  covers:")
    path.write_text(f"# Ours.\n{text}outages: mine.txt\ndocument: {{issue: 1.10}}\n")
    if earlier_release:
        (study.out / ".monitor/sets.json").unlink()
    (study.days / "2.nnu").write_text(outage(2, 11, DAY + 3 * HOUR))
    study.add(2)
    study.add(3)
    values = read_yaml(path)
    assert values["period"]["end"] == values["faults"]["covers"]["end"] == "2000-01-05"
    assert (values["document"], values["faults"]["signals"]) == ({"issue": "1.10"}, "L1")
    assert (len(values["parts"]), values["outages"]) == (2, ["mine.txt", "../days/2.nnu"])
    assert ("# Ours." in path.read_text(), "L1  # Checked." in path.read_text()) == (True, True)
    assert [row[0] for row in listed(study)] == ["G09", "G11"]

    path.write_text(path.read_text().replace("2000-01-05", "2000-01-04", 1))
    study.add(4)
    assert str(study.history.period.end) == "2000-01-04"


@pytest.mark.parametrize("form", ["folder", "loose", "zip", "large zip", "mixed zip"])
def test_notices_and_metadata_among_the_orbits_are_named_in_the_set(study, form, capsys):
    many = 1001 if form == "large zip" else 60
    texts = {
        f"{n}.nnu": outage(n, 9, DAY + 300 * (n - 1) * HOUR + HOUR) for n in range(1, many + 1)
    }
    fleet = sinex((45, "GPS-IIA", 5, "1996:256:00000", "0000:000:00000"))
    (study.days / "cut.nnu").write_text(texts["1.nnu"].partition("STOP")[0])
    if form == "mixed zip":
        texts["metadata.snx"] = fleet
    else:
        (study.days / "metadata.gz").write_bytes(gzip.compress(fleet.encode()))
    if "zip" in form:
        with zipfile.ZipFile(study.days / "all.zip", "w") as archive:
            for name, text in texts.items():
                archive.writestr(name, text)
    else:
        (folder := study.days / ("nanus" if form == "folder" else "")).mkdir(exist_ok=True)
        for name, text in texts.items():
            (folder / name).write_text(text)
    study.add(1, ("G05", 6, 9, 30))
    assert "Not used: cut.nnu, line 1" in capsys.readouterr().err
    named = {"folder": "../days/nanus", "zip": "../days/all.zip", "large zip": "../days/all.zip"}
    assert read_yaml(study.out / "params.yml")["outages"] == [named.get(form, "found-notices.zip")]
    loaded = study.loaded
    assert (loaded.notices.read, loaded.history.faults[0].records[0].spacecraft) == (many, 45)
    assert listed(study)[1] == ("G09", "outage", "NANU 2000001")

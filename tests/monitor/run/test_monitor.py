"""The monitor on planted faults, which are made up, and on real days."""

import in_process
import numpy as np
import pytest
from helpers import DATA, rows
from hypothesis import given
from hypothesis import strategies as st

from gnss_dossier.commands.cli import main
from gnss_dossier.monitor.day.errors import worst_user_error_m
from gnss_dossier.monitor.day.generated import START_S, generated_run
from gnss_dossier.monitor.run import days
from gnss_dossier.orbits.frames import EARTH_RADIUS_M
from gnss_dossier.params.loading import load_set

metres = st.floats(-50, 50)


@given(metres, metres.map(abs), metres)
def test_the_worst_user_against_a_search_of_the_ground(radial, level, clock):
    radius = 26.56e6
    angle = np.linspace(-1, 1, 4001) * np.arccos(EARTH_RADIUS_M / radius)
    sight = [radius, 0] - EARTH_RADIUS_M * np.column_stack([np.cos(angle), np.sin(angle)])
    errors = sight @ [radial, level] / np.linalg.norm(sight, axis=1) - clock
    assert abs(worst_user_error_m(radial, level, clock, radius)) == pytest.approx(
        np.abs(errors).max(), abs=1e-4
    )


def test_the_planted_faults_are_found_and_nothing_else():
    summary = generated_run().constellations["gps"]
    found = [
        (e.satellite, (e.first_s - START_S) / 3600, (e.ended_by_s - START_S) / 3600, e.kind, e.wide)
        for e in (close.event for close in summary.close_ups)
    ]
    assert found == [
        ("G03", 5, 6, "continuous", 0),
        ("G07", pytest.approx(9.45, abs=0.1), 11, "continuous", 0),
        ("G12", 14, 16, "discrete", 0),
        *((name, 19, 19.75, "continuous", 1) for name in ("G18", "G19", "G20")),
    ]
    assert [(lead.satellite, lead.longest_s) for lead in summary.leads] == [("G22", 7500)]
    assert [(name, why[-4:]) for name, _, why in summary.suspects] == [("G15", "G10.")]
    assert [summary.hours[key] for key in ("no_clock", "suspect", "unhealthy")] == pytest.approx(
        [2, 2, 2]
    )
    assert sum(summary.hours.values()) == pytest.approx(24 * 24)


@given(metres, metres.map(abs))
def test_without_a_clock_the_error_is_the_least_that_any_clock_leaves(radial, level):
    clocks = np.linspace(-70, 70, 14001)
    least = np.abs(worst_user_error_m(radial, level, clocks, 26.56e6)).min()
    assert abs(worst_user_error_m(radial, level, np.nan, 26.56e6)) == pytest.approx(least, abs=0.01)


def test_a_fault_is_joined_across_midnight_and_a_gap(three_days, tmp_path, capsys):
    out = tmp_path / "out"
    assert main(["monitor", str(three_days), "--out", str(out)]) == 0
    (fault,) = rows(out / "faults.csv")
    assert [fault[k] for k in ("onset", "shortest_min", "duration_min")] == [
        "2000-01-02 23:29:47",
        "60.00",
        "90.00",
    ]
    assert [gap["reason"] for gap in rows(out / "gaps.csv")] == ["healthy, but no precise clock"]
    history = load_set(str(out / "params.yml")).study.history
    assert (history.counts.continuous, history.exposure_hours) == (1, 3 * 24 * 24 - 0.25)
    assert "No ANTEX file was given" in capsys.readouterr().out


def test_an_interrupted_run_resumes_and_a_bad_file_costs_only_itself(
    three_days, tmp_path, monkeypatch, capsys
):
    arguments, done, run_day = (
        ["monitor", str(three_days), "--out", str(out := tmp_path / "out"), "--jobs", "1"],
        [],
        days.run_day,
    )

    def counted(job):
        done.append(job.day)
        if len(done) == 3:
            raise KeyboardInterrupt
        return run_day(job)

    monkeypatch.setattr(days, "run_day", counted)
    assert main(arguments) == 130
    assert not (out / "faults.csv").exists()
    assert main(arguments) == 0
    assert done[3:] == [done[2]]

    (three_days / "2.nav").write_text((three_days / "2.nav").read_text()[:-300])
    assert main(arguments) == 0
    (suspect,) = rows(out / "suspects.csv")
    assert (suspect["satellite"], suspect["record"]) == ("G24", "in 2.nav, line 2299")
    hours = [float(row["satellite_hours"]) for row in rows(out / "exposure.csv")]
    assert hours == [576, 575.75, 574]

    capsys.readouterr()
    (three_days / "2.gz").write_bytes((three_days / "2.gz").read_bytes()[:-300])
    assert main(arguments) == 0
    lost, why = capsys.readouterr().err.splitlines()[:2]
    assert (lost, why[:23]) == ("Left out: no SP3 file (2000-01-04).", "2.gz cannot be unpacked")
    assert (len(rows(out / "exposure.csv")), len(rows(out / "faults.csv"))) == (2, 1)

    (out / "faults.csv").write_text("mine")
    assert main(arguments) == 2
    assert (out / "faults.csv").read_text() == "mine"


def test_nothing_to_compare(three_days, tmp_path, capsys):
    (empty := tmp_path / "empty.sp3").touch()
    assert (
        main(["monitor", str(three_days / "0.nav"), str(empty), "--out", str(tmp_path / "out")])
        == 2
    )
    said = capsys.readouterr().err
    assert ("no SP3 file" in said, "ANTEX file: empty.sp3" in said) == (True, True)


def test_a_run_of_the_first_release_still_opens():
    loaded = load_set(str(DATA / "format-1-monitor/params.yml"))
    settings, history = loaded.parameters.monitoring, loaded.study.history
    assert (history.counts.wide, history.exposure_hours, history.review) == (1, 32, None)
    assert [close.event.scope for close in settings.summary.close_ups] == ["wide", "wide"]
    shown = in_process.run(
        "monitoring/findings", parameter_set=str(DATA / "format-1-monitor/params.yml")
    )
    assert "Run it again" in shown.text

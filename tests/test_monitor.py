"""The monitor on planted faults, which are made up, and on real days."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import page_text, results
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier.cli import main
from gnss_dossier.mining import days
from gnss_dossier.monitor.compare import Status, compare, worst_user_error_m
from gnss_dossier.monitor.generated import START_S, generated_run, quiet_day
from gnss_dossier.monitor.overbound import Errors, supported_sigmas
from gnss_dossier.monitor.summary import BIN_M
from gnss_dossier.orbits.frames import EARTH_RADIUS_M
from gnss_dossier.params.loading import load_set
from gnss_dossier.readers.archives import Source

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
    assert [(name, why[-4:]) for name, _, why in summary.suspects] == [("G15", "G10.")]
    assert [summary.hours[key] for key in ("no_clock", "suspect", "unhealthy")] == pytest.approx(
        [2, 2, 2]
    )
    assert sum(summary.hours.values()) == pytest.approx(24 * 24)


@pytest.mark.parametrize("satellites", [13, 24])
@pytest.mark.parametrize("offset_m", [0, 300])
def test_the_common_clock_does_not_hide_a_wide_fault(satellites, offset_m):
    messages, precise = quiet_day(step_s=900)
    clock = precise.clock_m + offset_m
    clock[40:44, :satellites] += 20
    expected = np.zeros(clock.shape, bool)
    expected[40:44, :satellites] = True
    assert (
        (compare("G", messages, replace(precise, clock_m=clock)).status == Status.FAULT) == expected
    ).all()


def test_a_message_without_an_orbit_is_a_fault():
    messages, precise = quiet_day(step_s=3600)
    messages.orbit[0, 6] = 0
    assert compare("G", messages, precise).status[:3, 0].tolist() == [
        Status.FAULT,
        Status.FAULT,
        Status.NOMINAL,
    ]


def test_the_overbound_recovers_a_known_distribution():
    quantiles = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000)
    lower = np.floor((0.5 + 3 * quantiles) / BIN_M) * BIN_M
    errors = Errors(lower, np.full(lower.size, 2.0), np.ones(lower.size))
    assert errors.alpha(0.55) == pytest.approx(1.5, rel=0.05)
    assert errors.alpha(0.3) == np.inf
    bias = errors.least_bias_m()
    assert errors.alpha(bias) == 1 < errors.alpha(bias - 0.01)
    assert supported_sigmas(3e5) == pytest.approx(stats.norm.isf(1e-5), abs=0.01)


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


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


def test_an_interrupted_run_resumes_and_a_bad_day_is_left_out(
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
    assert "2000-01-04 is left out: 2.nav, line" in capsys.readouterr().err
    assert (len(rows(out / "exposure.csv")), len(rows(out / "faults.csv"))) == (2, 1)

    (out / "faults.csv").write_text("mine")
    assert main(arguments) == 2
    assert (out / "faults.csv").read_text() == "mine"


def test_nothing_to_compare(three_days, tmp_path, capsys):
    assert main(["monitor", str(three_days / "0.nav"), "--out", str(tmp_path / "out")]) == 2
    assert "it has no SP3 file" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("files", "samples", "orbit_m", "worst_m", "largest_m"),
    [
        ("2009-04-01/*", 2879, 1.44, 0.79, 5.63),
        ("2010-07-01/*", 2877, 1.64, 0.83, 5.23),
        ("2023-01-01/[BI]*", 2949, 1.51, 1.48, 3.63),
    ],
)
def test_gps_against_an_independent_calculation(
    field_data, files, samples, orbit_m, worst_m, largest_m
):
    (job,), _ = days.plan(
        [days.scan(Source(path)) for path in (field_data / "orbits").glob(files)], 50
    )
    day = days.run_day(job).samples["gps"]
    errors = day.errors_m[day.compared]
    assert len(errors) == pytest.approx(samples, rel=0.01)
    assert np.median(np.linalg.norm(errors[:, :3], axis=1)) == pytest.approx(orbit_m, rel=0.02)
    assert np.median(np.abs(errors[:, 4])) == pytest.approx(worst_m, rel=0.03)
    assert np.abs(errors[:, 4]).max() == pytest.approx(largest_m, rel=0.03)


def test_the_real_days_from_files_to_a_dossier(field_data, command, tmp_path):
    done = command("monitor", field_data / "orbits", field_data / "antennas", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "SBAS" in done.stdout
    (fault,) = rows(tmp_path / "faults.csv")
    assert [fault[k] for k in ("onset", "satellite", "kind", "scope")] == [
        "2023-07-10 09:59:42",
        "G01",
        "continuous",
        "narrow",
    ]
    assert float(fault["duration_min"]) == pytest.approx(82 + 37 / 60, abs=0.01)
    assert "orbit of G23" in rows(tmp_path / "suspects.csv")[0]["reason"]
    summaries = json.loads((tmp_path / "monitoring.json").read_text())["constellations"]
    for name, most_m in {"gps": 1.5, "galileo": 1, "beidou": 2.5, "glonass": 3.5}.items():
        assert 0.1 < summaries[name]["medians_m"]["worst_user"] < most_m
    done = command("build", tmp_path / "params.yml", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "left out of the dossier" not in done.stderr
    assert results(tmp_path / "params")["values"]["monitored_events"] == {
        "value": 1,
        "unit": "faults",
    }
    assert "generated" not in page_text(tmp_path / "params/index.html")
    values = results(tmp_path / "params")["values"]
    # One fault in 2,648 satellite-hours has a chance of 2.6% at the committed rate.
    assert values["p_sat_reason"]["value"] == "contradicted"
    assert values["p_const_reason"]["value"] == "too short"
    (narrow, _) = results(tmp_path / "params")["tables"]["recommendation"]["rows"]
    assert 2.8e-3 < narrow["estimated_rate"] <= 2.9e-3  # With one fault of padding.
    # One fault in some 97 watched hours, spread over 14 years.
    foundations = page_text(tmp_path / "params/bayesian_rates-01_foundations.html")
    assert "The history shows 90 for each year watched" in foundations

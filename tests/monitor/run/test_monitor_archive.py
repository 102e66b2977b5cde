"""The monitor on real days, as they are and with made-up faults planted in them."""

import json
from collections import Counter

import numpy as np
import pytest
from helpers import page_text, results, rows
from planting import KINDS, TIMED, Day, real_days, trials

from gnss_dossier.monitor.day import measure
from gnss_dossier.monitor.day.copied_clocks import noiseless


@pytest.mark.parametrize(
    ("files", "orbit_m", "worst_m", "largest_m"),
    [
        ("2009-04-01/*", 1.44, 0.79, 5.63),
        ("2010-07-01/*", 1.64, 0.83, 5.23),
        ("2023-01-01/[BI]*", 1.51, 1.48, 3.63),
    ],
)
def test_gps_against_an_independent_calculation(
    field_data, monkeypatch, files, orbit_m, worst_m, largest_m
):
    # That calculation takes out no antenna offset.
    monkeypatch.setattr(measure, "steady_offsets_m", np.zeros_like)
    day = Day.real(*(field_data / "orbits").glob(files)).samples()["G"]
    assert day.medians_m["orbit_3d"] == pytest.approx(orbit_m, rel=0.02)
    assert day.medians_m["worst_user"] == pytest.approx(worst_m, rel=0.03)
    assert np.nanmax(np.abs(day.error_m)) == pytest.approx(largest_m, rel=0.03)


# GPS's hours on merged files, where each message is held for all of its fit interval.
HELD_HOURS = {
    "2004-01-30": 695.75,
    "2005-01-20": 689.25,
    "2007-03-01": 686,
    "2009-04-01": 719.75,
    "2010-07-01": 719.25,
    "2016-06-06": 742.25,
    "2019-03-20": 742.67,
    "2021-07-29": 720,
    "2023-01-01": 744,
    "2024-01-01": 720,
}


@pytest.mark.parametrize("antennas", [True, False])
def test_the_archive_gives_its_real_faults(field_data, command, tmp_path, antennas):
    paths = [*(field_data / "archive").glob("*" if antennas else "2*"), field_data / "orbits"]
    done = command("monitor", *paths, *[field_data / "antennas"] * antennas, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    said = [line for line in (done.stderr + done.stdout).splitlines() if line and "%|" not in line]
    assert (said[0][:8], len(said) < 32) == ("Left out", True)
    faults = rows(tmp_path / "faults.csv")
    assert [(row["onset"][:10], row["satellite"], row["scope"]) for row in faults] == [
        ("2007-03-01", "G29", "narrow"),
        ("2009-12-31", "G01", "narrow"),  # No fault, but the day's own files cannot show that.
        ("2019-03-20", "R19", "either"),
        ("2019-03-20", "R07", "either"),
        ("2023-07-10", "G01", "narrow"),
        ("2024-01-01", "C12", "narrow"),
    ]
    assert (faults[4]["onset"][11:], faults[4]["kind"]) == ("09:59:42", "continuous")
    assert float(faults[4]["duration_min"]) == pytest.approx(82 + 37 / 60, abs=0.01)
    assert "orbit of G23" in rows(tmp_path / "suspects.csv")[0]["reason"]
    gps = (row for row in rows(tmp_path / "exposure.csv") if row["constellation"] == "gps")
    hours = {row["start"][:10]: float(row["satellite_hours"]) for row in gps}
    assert all(0.9 * held < hours[day] <= held for day, held in HELD_HOURS.items())
    assert hours["2021-07-01"] < 0.8 * 351.25  # One station.
    summaries = json.loads((tmp_path / "monitoring.json").read_text())["constellations"]
    assert sum(len(summary["leads"]) for summary in summaries.values()) <= 22 / 5
    for name, most_m in {"gps": 1.5, "galileo": 1, "beidou": 2.5, "glonass": 3.5}.items():
        assert 0.1 < summaries[name]["medians_m"]["worst_user"] < most_m


@pytest.mark.parametrize(
    ("files", "straight"),
    [
        ("archive/2010-01-01/*", True),
        ("archive/2024-09-20/[2C]*", True),
        ("orbits/2010-07-01/*", False),
    ],
)
def test_clocks_marked_as_broadcast_run_in_straight_lines(field_data, files, straight):
    (precise,) = Day.real(*field_data.glob(files)).orbits.values()
    share = noiseless(precise.clock_m[:, :30], precise.step_s).mean()
    assert (precise.says_broadcast, share > 0.9, share < 0.1) == (straight, straight, not straight)


def test_one_products_sawtooth_is_told_by_either_kind_of_evidence(field_data):
    folder = field_data / "archive/2021-07-29"
    assert Day.real(*folder.glob("AQUI*"), *folder.glob("WUM*SP3*")).faults("E") == []
    gps = [*folder.glob("brdc*"), *folder.glob("WUM*SP3*")]
    assert Day.real(*gps, *folder.glob("ESA*")).faults() == []
    assert Counter(fault[3] for fault in Day.real(*gps).faults())["wide"] > 30


def test_planted_faults_reach_review_among_logging_errors(field_data):
    for seed, (name, system, day) in enumerate(real_days(field_data)):
        tally, false = trials(day, system, len(KINDS), seed)
        step_s = min(table.step_s for table in {**day.orbits, **day.clocks}.values())
        # One that lasts two samples cannot fall between them, nor can the top of such a ramp.
        sure = [
            n
            for (kind, size, minutes), n in tally.items()
            if 60 * minutes >= (4 if kind == "ramp" else 2) * step_s or kind not in TIMED
        ]
        total = sum(sure, Counter())
        assert total["reviewed"] == total["planted"], (name, system)
        assert len(false) <= 1 and all(event.doubt for event in false), (name, system)
        assert total["planted"]


@pytest.mark.slow
def test_the_real_days_from_files_to_a_dossier(field_data, command, tmp_path):
    done = command("monitor", field_data / "orbits", field_data / "antennas", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "SBAS" in done.stdout
    done = command("build", tmp_path / "params.yml", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "left out of the dossier" not in done.stderr
    values = results(tmp_path / "params")["values"]
    assert values["monitored_events"] == {"value": 1, "unit": "faults"}
    first = page_text(tmp_path / "params/index.html")
    assert ("generated" in first, "1 unreviewed" in first) == (False, True)
    assert "no SP3 file (2 days" in page_text(tmp_path / "params/monitoring-01_comparison.html")
    # One fault in some 2,400 satellite-hours has a chance of 2.4% at the committed rate.
    assert values["p_sat_reason"]["value"] == "contradicted"
    assert values["p_const_reason"]["value"] == "too short"
    # One fault in some 97 watched hours, spread over 14 years.
    foundations = page_text(tmp_path / "params/bayesian_rates-01_foundations.html")
    assert "The history shows 90 for each year of monitoring" in foundations

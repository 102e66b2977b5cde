"""`rates` and `init`. The logs are made up, except the bundled one."""

import json
import subprocess
import sys
from datetime import datetime

import pytest
from helpers import results
from notice_files import nagu
from scipy import stats

from gnss_dossier._support import bundled
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set

PERIOD = ["--start", "2008-01-01", "--end", "2018-12-31", "--satellites", "30"]
GPS = ["rates", str(bundled.PARAMS / "gps-faults.csv"), *PERIOD]


def test_rates_gives_the_dossiers_numbers(capsys, dossier):
    assert main([*GPS, "--tail", "1e-5", "--prior", "uniform", "--json"]) == 0
    summary, hours = json.loads(capsys.readouterr().out), 30 * 4018 * 24
    assert (summary["exposure_hours"], summary["mean_rate_per_hour"]) == (hours, 5.5 / hours)
    assert summary["faults"] == {"total": 5, "narrow": 5, "wide": 0}
    assert summary["bounds"] == [
        {"tail": 1e-5, "all": pytest.approx(stats.gamma.isf(1e-5, 6) / hours)}
    ]
    assert {
        "months": 36,
        "worst_faults": 5,
        "rate_per_hour": pytest.approx(5.5 / 788940),
    } in summary["windows"]
    assert (summary["p_sat"], summary["p_const"]) == (1e-5, 1.5 / (4018 * 24))
    values = results(dossier("gps"))["values"]
    assert all(summary[key] == values[key]["value"] for key in ["p_sat", "p_const", "p_sat_status"])


def test_rates_is_readable_and_light():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "gnss_dossier", *GPS],
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert "Recommended: P_sat = 1.0 × 10⁻⁵" in done.stdout
    assert not any(
        f" {name}\n" in done.stderr for name in ["matplotlib", "IPython", "scipy.optimize"]
    )


@pytest.mark.parametrize(
    ("log", "options", "status", "message"),
    [
        ("onset,prn\n2011-01-01,R05", [], 0, "GLONASS"),
        ("onset,prn\n2011-01-01,R05\n2011-01-02,G05", [], 2, "Give --constellation"),
        (
            "onset,prn\n2011-01-01,R05\n2011-01-02,G05",
            ["--constellation", "gps"],
            0,
            "not counted: of another constellation",
        ),
        ("onset\n05/11/2011", [], 2, "Use --set"),
        ("onset\n05/11/2011", ["--set", "faults.date_order=dmy"], 0, "1 narrow"),
        ("onset\n", ["--prior", "albert"], 2, "no posterior"),
        ("onset\n", ["--tail", "x"], 2, "tails"),
    ],
)
def test_rates_on_other_logs(tmp_path, capsys, log, options, status, message):
    (tmp_path / "log.csv").write_text(log)
    assert main(["rates", str(tmp_path / "log.csv"), *PERIOD, *options]) == status
    assert message in "".join(capsys.readouterr())


@pytest.mark.parametrize("outages", [False, True])
def test_the_logs_constellation_is_that_of_the_other_files(tmp_path, monkeypatch, capsys, outages):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("onset,prn\n2018-03-07 02:00,E03")
    (tmp_path / "hours.csv").write_text("year,constellation,satellites\n2018,galileo,20")
    (tmp_path / "nagu.txt").write_text(nagu(2018001, "UNP_UNUFN", 3, datetime(2018, 3, 7, 3)))
    flags = ["--start=2018-01-01", "--end=2018-12-31", "--exposure=hours.csv", "--json"]
    assert main(["rates", "log.csv", *flags, *["--set=outages=nagu.txt"] * outages]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["constellation"], summary["exposure_hours"]) == ("Galileo", 20 * 8760)
    assert summary.get("outages", {}).get("faults_matched", 0) == outages


def test_init_writes_a_made_up_set_and_overwrites_nothing(tmp_path, capsys):
    assert main(["init", str(tmp_path), "--notebooks"]) == 0
    study = load_set(str(tmp_path / "params.yml")).study
    assert (study.parameters.hypothetical, study.history.counts.total) == (True, 2)
    assert (tmp_path / "notebooks/bayesian_rates/05_inference.ipynb").is_file()
    assert (tmp_path / "notebooks/references.ipynb").is_file()
    assert (tmp_path / "notebooks/start.ipynb").is_file()
    assert str(tmp_path / "notebooks/start.ipynb") in capsys.readouterr().out
    assert (tmp_path / "params/gps-faults.csv").is_file()
    (tmp_path / "params.yml").unlink()
    (tmp_path / "faults.csv").write_text("mine")
    assert main(["init", str(tmp_path)]) == 2
    assert "faults.csv exists" in capsys.readouterr().err
    assert (tmp_path / "faults.csv").read_text() == "mine"
    assert not (tmp_path / "params.yml").exists()


def test_the_commented_settings_of_the_starter_are_valid(tmp_path):
    main(["init", str(tmp_path)])
    path = tmp_path / "params.yml"
    text = path.read_text()
    for key in "title", "note", "date_order", "commitment", "group_by", "group_satellites":
        text = text.replace(f"# {key}:", f"{key}:")
    path.write_text(text.replace("#   ", "  ").replace("group_by: block", "group_by: remark"))
    assert load_set(str(path)).study.commitment.source == "The standard that you certify to"


def test_a_folder_given_to_build_suggests_its_set(tmp_path, capsys):
    (tmp_path / "params.yml").touch()
    assert main(["build", str(tmp_path)]) == 2
    assert f"Did you mean {tmp_path / 'params.yml'}?" in capsys.readouterr().err

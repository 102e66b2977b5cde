"""Building: under awkward inputs, and when something goes wrong. The histories are made up."""

import csv
import os
import shutil
import subprocess
import sys

import pytest
from helpers import edited_checkout, page_text, pdf_pages, results

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.fingerprint import hashes
from gnss_dossier.commands.cli import main
from gnss_dossier.report.pipeline import folder as folders


def test_help_does_not_import_the_scientific_stack():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "gnss_dossier", "build", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "--set" in done.stdout
    assert "argparse" in imported
    assert imported.isdisjoint({"numpy", "scipy", "matplotlib", "pydantic", "papermill"})


@pytest.mark.slow
def test_a_rebuild_is_identical_even_without_fork(command, tmp_path):
    out, built = tmp_path / "é {x} y", []
    for no_fork in "", "1":
        done = command(
            "build",
            "laas",
            "--no-cache",
            "--out",
            out,
            SOURCE_DATE_EPOCH="1700000000",
            GNSS_DOSSIER_NO_FORK=no_fork,
        )
        assert done.returncode == 0, done.stderr
        assert "100%" in done.stderr
        built.append(hashes(out / "laas"))
    assert built[0] == built[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("failure", "cause"),
    [("1 / 0", "ZeroDivisionError"), ("__import__('os')._exit(1)", "Kernel died")],
)
def test_a_failed_cell_is_named_and_the_old_dossier_stays(
    dossier, command, tmp_path, failure, cause
):
    notebook = "notebooks/summary/history.ipynb"
    environment = edited_checkout(tmp_path, notebook, "read_study(globals())", failure)
    old = shutil.copytree(dossier("gps"), tmp_path / "out/gps")
    done = command("build", "gps", "--out", old.parent, **environment)
    assert done.returncode == 1
    assert "summary/history.ipynb" in done.stderr
    assert cause in done.stderr
    assert "Traceback" not in done.stderr
    assert hashes(old) == hashes(dossier("gps"))
    assert [path for path in old.parent.iterdir() if path.is_dir()] == [old]


def test_a_temporary_folder_too_long_for_a_socket(tmp_path):
    (long := tmp_path / ("x" * 100)).mkdir()
    script = (
        "from pathlib import Path; from gnss_dossier.report.execution.kernels import kernel\n"
        "with kernel(Path.cwd()) as manager: assert manager.has_kernel"
    )
    environment = os.environ | {"TMPDIR": str(long)}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == 0


def test_a_users_files_are_never_replaced(dossier, tmp_path, capsys):
    (tmp_path / "gps").mkdir()
    (tmp_path / "gps/thesis.txt").write_text("mine")
    assert main(["build", "gps", "--out", str(tmp_path)]) == 2
    assert "is not a dossier" in capsys.readouterr().err
    shutil.copytree(dossier("gps"), tmp_path / "gps", dirs_exist_ok=True)
    assert main(["build", "gps", "--out", str(tmp_path)]) == 2
    assert "thesis.txt, which is not part of the dossier" in capsys.readouterr().err
    assert (tmp_path / "gps/thesis.txt").read_text() == "mine"
    with (
        pytest.raises(InputError, match="cannot be written"),
        folders.replacing(tmp_path / "gps/thesis.txt/x"),
    ):
        pass


def test_without_an_atomic_swap_an_interrupted_one_is_undone(dossier, tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "_exchange", lambda *_: False)
    target = tmp_path / "gps"
    shutil.copytree(dossier("gps"), tmp_path / ".gps.previous")
    with folders.replacing(target) as staging:
        assert hashes(target) == hashes(dossier("gps"))
        (staging / "new").touch()
    assert list(hashes(target)) == ["new"]


HOSTILE = (
    '<script>alert(1)</script> #read("/etc/hostname") $x$ *b* `c` [a](#b) \\ "q" 卫星故障 сбой'
)


@pytest.mark.slow
def test_users_text_stays_text(command, tmp_path):
    with (tmp_path / "log.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [
                ["onset", "satellite", "=remark"],
                ["2011-01-01", "<b>x</b>", HOSTILE],
                ["2011-02-01", "G02", "=1+1"],
                ["2011-03-01", "G03", "\U000f0000\U0001f6f0\u202e\x07 ข้อ" + "w" * 300],
            ]
        )
    changes = [
        f"title={HOSTILE}",
        "faults=log.csv",
        f"faults.note={HOSTILE}",
        "constellation=_a$b$_<i>",
        "commitment.rate_per_hour=1e-5",
        "commitment.mttn_hours=1",
        "araim_probabilities.group_by==remark",
        f"commitment.source={HOSTILE}",
        "parts=bayesian_rates,araim_probabilities",
    ]
    done = command("build", "gps", *(f"--set={change}" for change in changes), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    folder = tmp_path / "reports/gps"
    assert page_text(folder / "index.html").count(HOSTILE) == 4
    assert HOSTILE in page_text(folder / "history.html")
    for page in folder.glob("*.html"):
        assert "<script" not in page.read_text(encoding="utf-8")
    printed = "".join(pdf_pages(folder)).replace(" ", "")
    assert printed.count(HOSTILE.replace(" ", "")) >= 4
    assert "[U+F0000]" in printed
    with (folder / "tables/faults.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["'=remark"] for row in csv.DictReader(file)][:2] == [HOSTILE, "'=1+1"]
    assert results(folder)["title"] == HOSTILE


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "present", "absent"),
    [
        (
            ["faults=0", "exposure=1e10", "tails=0.5"],
            [
                "has 0 faults",
                "within the commitment at every",
                "Albert’s prior is left out",
                "below the true quantile",
            ],
            ["above the commitment at every"],
        ),
        (
            ["faults=5000", "tails=[0.05, 1e-17]", "prior={shape: 0, satellite_hours: 1e5}"],
            ["above the commitment at every", "a Gamma prior worth 0 faults", "over 0.99"],
            ["within the commitment at every", "Albert’s prior is left out"],
        ),
        (
            [
                "parts=bayesian_rates",
                "period.start=2015-01-01",
                "faults={by_year: {2015: 0, 2016: 0, 2017: 0, 2018: 9}}",
                "commitment.rate_per_hour=1e-3",
            ],
            ["cannot show that the commitment is met", "may be too low"],
            ["The bound is within the commitment"],
        ),
    ],
)
def test_sentences_follow_the_parameters(command, tmp_path, changes, present, absent):
    changes = ["parts=bayesian_rates,araim_probabilities", *changes]
    options = "--out", tmp_path, "--format", "html"
    done = command("build", "gps", *(f"--set={change}" for change in changes), *options)
    assert done.returncode == 0, done.stderr
    assert "left out of the dossier" not in done.stderr
    text = " ".join(map(page_text, (tmp_path / "gps").glob("*.html")))
    assert [phrase for phrase in present if phrase not in text] == []
    assert [phrase for phrase in absent if phrase in text] == []

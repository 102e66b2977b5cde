"""The guide's path from a spreadsheet to a verified dossier, and what `verify` catches."""

import json
import re
import shlex
import shutil

import pytest
from helpers import DATA, ROOT, page_text, results

from gnss_dossier import fingerprint
from gnss_dossier.cli import main
from gnss_dossier.pipeline import manifest, verify


@pytest.fixture(scope="module")
def guide(tmp_path_factory, command):
    """Carry out docs/guide.md: write the files that it shows and run its commands."""
    folder, printed = tmp_path_factory.mktemp("guide"), ""
    blocks = re.findall(
        r"^```(\w+) ?(\S*)\n(.*?)^```", (ROOT / "docs/guide.md").read_text("utf-8"), re.S | re.M
    )
    for language, name, body in blocks:
        if name:
            (folder / name).write_text(body, encoding="utf-8")
        for line in body.splitlines() if language == "sh" else []:
            done = command(*shlex.split(line)[1:], cwd=folder)
            assert done.returncode == 0, done.stderr
            assert "left out" not in done.stderr
            printed += done.stdout
        if language == "text":
            assert " ".join(body.split()) in " ".join(printed.split())
    return folder / "reports/params"


def test_the_guide_ends_in_a_recommendation(guide):
    assert "Recommended" in page_text(guide / "index.html")
    tables = results(guide)["tables"]
    assert [row["group"] for row in tables["groups"]["rows"]] == ["IIR", "IIF"]
    assert tables["durations"]["rows"][0]["mean"] == pytest.approx((25 + 40 + 12.5) / 3 / 60)


@pytest.fixture
def copy(guide, tmp_path, monkeypatch):
    """A dossier to tamper with. The rebuild, which the guide has run for real, is a copy here."""
    monkeypatch.setattr(
        verify, "_rebuild", lambda _, into, __: shutil.copytree(guide, into, dirs_exist_ok=True)
    )
    return shutil.copytree(guide, tmp_path / "received")


def change(folder, name, old, new, rehash=True, **versions):
    path = folder / name
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))
    stated = manifest.read(folder)
    if rehash:
        stated["sha256"][name] = fingerprint.sha256(path)
    stated["versions"] |= versions
    (folder / "manifest.json").write_text(json.dumps(stated))


@pytest.mark.parametrize("rehash", [False, True])
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("results.json", '"value": 1e-05', '"value": 1e-06'),
        ("index.html", "is not supported", "is supported"),
        ("dossier.pdf", "%PDF-1.7", "%PDF-1.6"),
        ("tables/windows.csv", "36", "37"),
        ("notebooks/summary/findings.ipynb", "study = ", "raise SystemExit; study = "),
    ],
)
def test_a_change_is_caught_with_or_without_its_hash(copy, capsys, name, old, new, rehash):
    change(copy, name, old, new, rehash)
    assert main(["verify", str(copy)]) == 1
    assert name in capsys.readouterr().err


def test_a_changed_input_with_a_matching_hash_is_caught_by_the_rebuild(guide, tmp_path, command):
    received = shutil.copytree(guide, tmp_path / "received")
    change(received, "inputs/faults.csv", "2021", "2001")
    done = command("verify", received)
    assert done.returncode == 1
    assert "values, faults, value: 3 is stored, but its inputs give 2" in done.stderr


def test_missing_added_and_outside_files(copy, capsys):
    change(copy, "inputs/params.yml", "file: faults.csv", "file: ../faults.csv")
    assert main(["verify", str(copy)]) == 1
    (copy / "history.html").rename(copy / "other.html")
    assert main(["verify", str(copy)]) == 1
    assert main(["verify", str(copy / "tables")]) == 2
    said = capsys.readouterr().err
    for problem in (
        "outside inputs/",
        "history.html is missing",
        "other.html is not in",
        "not a dossier",
    ):
        assert problem in said


def test_other_versions_narrow_the_check_and_say_so(copy, capsys):
    change(copy, "provenance.html", "numpy", "NumPy", numpy="0")
    assert main(["verify", str(copy)]) == 0
    assert (
        "the PDF, the figures and the notebooks were checked against their hashes only"
        in capsys.readouterr().out
    )
    change(copy, "index.html", "is not supported", "is supported")
    assert main(["verify", str(copy)]) == 1
    change(copy, "index.html", "Findings", "Results", code="0")
    assert main(["verify", str(copy)]) == 0
    assert (
        "its pages, PDF and tables were checked against their hashes only"
        in capsys.readouterr().out
    )
    change(copy, "results.json", '"supported"', '"withheld"')
    assert main(["verify", str(copy)]) == 1


def test_format_1_opens_and_gives_its_stored_results(command, tmp_path):
    """Never regenerate these files: they stand for what users have stored."""
    stored = DATA / "format-1"
    done = command("build", stored / "params.yml", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    rebuilt = results(tmp_path / "params")
    assert verify.result_problems(results(stored), rebuilt, same_code=False) == []
    assert {"rate_bounds", "total_bounds", "recommendation", "windows"} <= rebuilt["tables"].keys()

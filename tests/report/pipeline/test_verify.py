"""The guide's path from a spreadsheet to a verified dossier, and what `verify` catches."""

import csv
import json
import math
import platform
import shutil
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import DATA, follow, page_text, results
from hypothesis import given
from hypothesis import strategies as st
from packaging.version import Version

from gnss_dossier import __version__
from gnss_dossier._support import fingerprint
from gnss_dossier.commands.cli import main
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.report.execution.execute import run_notebook
from gnss_dossier.report.pipeline import manifest
from gnss_dossier.report.pipeline.jobs import job_for
from gnss_dossier.report.pipeline.results import REVISION
from gnss_dossier.report.pipeline.verification import corrections, rebuild, verify
from gnss_dossier.report.pipeline.verification.differences import same_text

WITHOUT_MT28 = [geo.model_dump(exclude={"mt28"}) for geo in GeoBlock.model_validate({}).geos]


@pytest.fixture(scope="module")
def guide(tmp_path_factory, command):
    follow("guide.md", folder := tmp_path_factory.mktemp("guide"), command)
    return folder / "reports/params"


@pytest.mark.slow
def test_the_guide_ends_in_a_recommendation(guide):
    assert "Recommended" in page_text(guide / "index.html")
    tables = results(guide)["tables"]
    assert [row["group"] for row in tables["groups"]["rows"]] == ["IIR", "IIF"]
    assert tables["durations"]["rows"][0]["mean"] == pytest.approx((25 + 40 + 12.5) / 3 / 60)


@pytest.fixture
def copy(guide, tmp_path, monkeypatch):
    """A dossier to tamper with. The rebuild, which the guide has run for real, is a copy here."""
    monkeypatch.setattr(
        rebuild, "_rebuild", lambda _, into, __: shutil.copytree(guide, into, dirs_exist_ok=True)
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


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_changed_input_with_a_matching_hash_is_caught_by_the_rebuild(guide, tmp_path, command):
    received = shutil.copytree(guide, tmp_path / "received")
    change(received, "inputs/faults.csv", "2021", "2001")
    done = command("verify", received)
    assert done.returncode == 1
    assert "values, faults, value: 3 is stored, but its inputs give 2" in done.stderr


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize("name", ["results.json", "tables"])
def test_a_link_is_refused_even_if_what_it_leads_to_is_right(copy, tmp_path, capsys, name):
    (copy / name).symlink_to(shutil.move(copy / name, tmp_path / "elsewhere"))
    assert main(["verify", str(copy)]) == 1
    cause = "is not an ordinary file" if "." in name else "is not in the manifest"
    assert f"{name} {cause}" in capsys.readouterr().err


@pytest.mark.slow
def test_other_libraries_may_write_the_same_text_in_other_markup(copy):
    page = "araim_probabilities-08_narrow_faults.html"
    text = (copy / page).read_text(encoding="utf-8")
    assert "&quot;" in text or '">"' in text
    other = (
        text.replace("&quot;", "&#34;").replace('">"', '">&quot;').replace("span class", "span id")
    )
    change(copy, page, text, other, pygments="0")
    assert main(["verify", str(copy)]) == 0
    change(copy, page, "36 months", "63 months")
    assert main(["verify", str(copy)]) == 1


@pytest.mark.slow
def test_other_versions_narrow_the_check_and_say_so(copy, capsys):
    change(copy, "provenance.html", "numpy", "NumPy", numpy="0")
    assert main(["verify", str(copy)]) == 0
    assert (
        "the PDF, the figures and the notebooks were checked against their hashes only"
        in capsys.readouterr().out
    )
    change(copy, "index.html", "is not supported", "is supported")
    assert main(["verify", str(copy)]) == 1
    change(copy, "index.html", "Assessment", "Results", code="0")
    assert main(["verify", str(copy)]) == 0
    assert (
        "its pages, PDF and tables were checked against their hashes only"
        in capsys.readouterr().out
    )
    change(copy, "results.json", '"supported"', '"withheld"')
    assert main(["verify", str(copy)]) == 1


@pytest.mark.slow
def test_another_processor_explains_a_figure_but_not_a_table_or_the_pdf_alone(copy, capsys):
    stated = manifest.read(copy) | {"processor": "another"}
    (copy / manifest.NAME).write_text(json.dumps(stated))
    assert main(["verify", str(copy)]) == 0
    assert "byte for byte" in capsys.readouterr().out
    change(copy, "dossier.pdf", "%PDF-1.7", "%PDF-1.6")
    assert main(["verify", str(copy)]) == 1
    drawn = next(p for p in sorted(copy.glob("notebooks/*/*.ipynb")) if b"url(#p" in p.read_bytes())
    change(copy, drawn.relative_to(copy).as_posix(), "url(#p", "url(#p0")
    assert main(["verify", str(copy)]) == 0
    assert "against their hashes only" in capsys.readouterr().out
    change(copy, "tables/windows.csv", "36", "37")
    assert main(["verify", str(copy)]) == 1


@given(st.integers(1, 9999), st.integers(-20, 20), st.sampled_from([0, math.inf]))
def test_a_round_number_and_its_neighbour_are_the_same_text(digits, power, toward):
    number = float(f"{digits}e{power}")
    assert same_text(f"a,{number},b", f"a,{math.nextafter(number, toward)},b")
    assert not same_text(f"a,{number},b", f"a,{number * 1.000001},b")


@pytest.mark.parametrize(
    ("stored", "rebuilt"),
    [("20120617", "20120618"), ("G1", "G01"), ("0.1234567", "-0.1234567"), ("1,2", "1,2,3")],
)
def test_whole_numbers_signs_and_cells_must_be_the_same(stored, rebuilt):
    assert not same_text(stored, rebuilt)


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="it names instructions of x86-64")
def test_a_dossier_verifies_without_the_wide_instructions_that_built_it(tmp_path, command):
    assert command("build", "laas", "geo", "--format", "html", "--out", tmp_path).returncode == 0
    wide = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    older = {"NPY_DISABLE_CPU_FEATURES": " ".join(wide), "OPENBLAS_CORETYPE": "Nehalem"}
    for name in "laas", "geo":
        done = command("verify", tmp_path / name, **older)
        assert done.returncode == 0, done.stderr


def test_black_does_not_change_the_injected_cell(monkeypatch):
    black = SimpleNamespace(FileMode=dict, format_str=lambda text, mode: f"{text}# Formatted.")
    job = job_for("summary/glossary.ipynb", {"parts": ["laas_priors"]}, {})
    plain = run_notebook(job)
    monkeypatch.setitem(sys.modules, "black", black)
    assert run_notebook(job) == plain


@pytest.fixture(scope="module")
def format_1(command, tmp_path_factory):
    """Never regenerate the files that this is built from: they stand for what users have stored."""
    out = tmp_path_factory.mktemp("format-1")
    done = command("build", DATA / "format-1/params.yml", "--out", out)
    assert done.returncode == 0, done.stderr
    return out / "params"


@pytest.fixture
def first_release(format_1, tmp_path, monkeypatch):
    """That dossier, with the results that the first release stored in it."""
    monkeypatch.setattr(
        rebuild, "_rebuild", lambda _, into, __: shutil.copytree(format_1, into, dirs_exist_ok=True)
    )
    folder = shutil.copytree(format_1, tmp_path / "stored")
    shutil.copy(DATA / "format-1/results.json", folder)
    change(folder, "results.json", "format", "format", code="0")
    return folder


@pytest.mark.slow
def test_format_1_opens_and_gives_its_stored_results_but_for_those_listed(first_release, format_1):
    report = verify.verify(first_release)
    assert report.problems == []
    with (DATA / "format-1-corrected.csv").open(encoding="utf-8") as file:
        listed = [(r["place"], r["stored"], r["corrected"]) for r in csv.DictReader(file)]
    (found,) = report.corrected.values()
    assert not report.superseded
    assert [(place, f"{old:.4f}", f"{new:.4f}") for _, place, old, new in found] == listed
    tables = results(format_1)["tables"]
    assert {"rate_bounds", "total_bounds", "recommendation", "windows"} <= tables.keys()


@pytest.mark.slow
def test_a_correction_is_reported_with_both_values_and_its_reason(first_release, capsys):
    assert main(["verify", str(first_release)]) == 0
    said = capsys.readouterr().out
    assert "The decision rule was corrected" in said
    assert "row trend, p_value: 0.7908, corrected to 1" in said


def store(folder, revision=None, **values):
    stored = results(folder) | ({} if revision is None else {"revision": revision})
    for name, value in values.items():
        stored["values"][name]["value"] = value
    (folder / "results.json").write_text(json.dumps(stored))
    change(folder, "results.json", "format", "format", code="0")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "status", "phrase"),
    [
        ({"p_sat": 1e-7}, 1, "superseded"),
        ({"p_sat": "low"}, 1, "superseded"),
        ({"p_const_status": "supported"}, 1, "superseded"),
        ({"p_sat": 1e-3}, 0, "p_sat: 0.001, corrected to"),
        ({"p_sat_status": "withheld"}, 0, "p_sat_status: 'withheld', corrected to"),
        ({"p_const": 0.5}, 1, "FAILED"),  # No correction names these two.
        ({"rate_bound_per_hour": 1e-9}, 1, "FAILED"),
    ],
)
def test_an_old_result_is_listed_superseded_or_refused(
    first_release, capsys, values, status, phrase
):
    store(first_release, **values)
    change(first_release, "tables/faults.csv", "wide", "wide ")  # That is no other reading.
    assert main(["verify", str(first_release)]) == status
    said = "".join(capsys.readouterr())
    assert phrase in said
    assert ("Verified" in said) == (status == 0)
    assert ("0.1.0 at commit 64dc631 can derive it" in said) == (phrase == "superseded")
    assert "reader of tables" not in said
    assert "tamper" not in said


@pytest.mark.slow
def test_a_correction_excuses_only_the_dossiers_before_it(copy, capsys):
    store(copy, revision=1, p_sat=1e-7)
    assert main(["verify", str(copy)]) == 1
    assert "commit 25db751 can derive it" in capsys.readouterr().out
    store(copy, revision=2, p_sat=1e-3)
    assert main(["verify", str(copy)]) == 1
    assert "FAILED" in capsys.readouterr().err


@pytest.mark.slow
def test_reservations_that_a_dossier_is_too_old_to_state_are_named(first_release, capsys):
    assert main(["verify", str(first_release)]) == 0
    assert "- p_sat_reservations: durations" in capsys.readouterr().out


def test_each_correction_raises_the_version():
    assert max(correction.revision for correction in corrections.METHODS) == REVISION
    assert list(corrections.RELEASES) == list(range(REVISION + 1))
    assert len(set(corrections.RELEASES.values())) == REVISION + 1
    assert Version(corrections.RELEASES[REVISION]) <= Version(__version__)


def with_log(folder, edit):
    """As if the first release had been given the edited log, and read the same from it."""
    before = fingerprint.sha256(folder / "inputs/faults.csv")
    change(folder, "inputs/faults.csv", *edit)
    change(
        folder, "tables/input_hashes.csv", before, fingerprint.sha256(folder / "inputs/faults.csv")
    )


@pytest.mark.slow
def test_a_column_that_now_raises_a_doubt_is_verified_as_it_was_read(first_release, capsys):
    with_log(first_release, ("block,remark", "block,remark,Class"))
    with_log(first_release, ("PRN 2,,,,,B,made up", "PRN 2,,,,,B,made up,wide"))
    assert main(["verify", str(first_release)]) == 0
    said = capsys.readouterr().out
    assert "reader of tables was corrected" in said
    assert "'Class': It calls a row wide that the scope does not" in said
    assert "Verified" in said


@pytest.mark.slow
def test_a_log_that_is_now_refused_is_superseded(first_release, capsys):
    with_log(first_release, ("onset,", "1,2020-01-01,E07\nonset,"))
    assert main(["verify", str(first_release)]) == 1
    said = capsys.readouterr().out
    assert "above the header" in said
    assert "is superseded" in said
    change(first_release, "inputs/faults.csv", "E07", "E08")
    assert main(["verify", str(first_release)]) == 1
    assert "FAILED" in capsys.readouterr().err


@pytest.mark.slow
def test_a_log_that_was_misread_is_a_correction_only_if_the_dossier_lists_it_so(
    first_release, capsys
):
    change(first_release, "results.json", '"value": 4,', '"value": 5,')
    assert main(["verify", str(first_release)]) == 1
    change(first_release, "tables/faults.csv", "wide", "narrow")
    assert main(["verify", str(first_release)]) == 0
    assert "- faults: 5, corrected to 4" in capsys.readouterr().out
    store(first_release, rate_bound_per_hour=1e-9)
    assert main(["verify", str(first_release)]) == 1


@pytest.mark.slow
def test_a_later_revision_asks_for_an_upgrade(first_release, capsys):
    change(first_release, "results.json", '"format": 1', '"format": 1, "revision": 999')
    assert main(["verify", str(first_release)]) == 2
    assert "Upgrade" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "stored", "now"),
    [
        ("glonass", ["commitment={rate_per_hour: 1e-4, p_const: 1e-3}"], "commitment"),
        ("galileo", ["commitment.wide_mttn_hours=1.5"], "commitment"),
        ("published", [f"geo_biases.geos={json.dumps(WITHOUT_MT28)}"], "geo_biases"),
    ],
)
def test_superseded_defaults_are_recognised_and_put_right(name, stored, now):
    def changes(loaded):
        return [change for default in corrections.DEFAULTS for change in default.changes(loaded)]

    def setting(loaded):
        if now == "commitment":
            return replace(loaded.study.commitment, source="")
        return loaded.parameters.geo_biases

    today = load_set(name)
    assert changes(today) == []
    assert setting(load_set(name, stored + changes(load_set(name, stored)))) == setting(today)

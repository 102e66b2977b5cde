"""What a built dossier holds."""

import csv
import hashlib
import json
import re
import sys
from pathlib import Path

import nbformat
import pytest
from helpers import ROOT, page_text, pdf_pages, results
from pypdf import PdfReader
from scipy import stats


def test_the_published_findings_are_the_papers(dossier):
    folder = dossier("published")
    opening = " ".join(pdf_pages(folder)[:2])
    for text in opening, page_text(folder / "index.html"):
        for phrase in "It is not one", "4.9 times the commitment", "2,235,330", "(H2)":
            assert phrase in text
    assert "2.1 × 10⁻⁵" in page_text(folder / "index.html")
    bound = stats.gamma.isf(1e-9, 21.5) / 2235330 + stats.beta.isf(1e-9, 7.5, 37421.5) / 48
    assert results(folder)["values"]["rate_bound_per_hour"] == {
        "value": pytest.approx(bound, rel=1e-9, abs=0),
        "unit": "per satellite-hour",
    }


def test_every_printed_value_is_in_its_section_and_in_the_agreement(dossier, command):
    of_the_add = {k: v for k, v in results(dossier("gps"))["tables"].items() if "_add_" in k}
    tables = results(dossier("published"))["tables"] | of_the_add
    checked = {
        (r["paper"], r["where"], r["cell"], r["verdict"])
        for r in json.loads(command("check", "--json").stdout)
    }
    for prefix in "printed_", "agreement_":
        rows = [row for name, t in tables.items() if name.startswith(prefix) for row in t["rows"]]
        assert {(r["paper"], r["where"], r["cell"], r["verdict"]) for r in rows} == checked
    computed = {}
    for name, table in tables.items():
        for row in table["rows"] if name.startswith(("printed_", "agreement_")) else ():
            first = computed.setdefault((row["paper"], row["where"], row["cell"]), row["computed"])
            assert row["computed"] == pytest.approx(first, rel=1e-9, abs=0), row


def test_each_agreement_table_is_printed_once(dossier):
    text = " ".join(pdf_pages(dossier("published")))
    assert text.count("The paper’s Table 4 beside ours") == 1
    assert "values beside ours" not in text
    assert "In the paper (Table 4)" not in text
    assert "In the paper (Table 2), 1 printed value errs on the safe side" in text


def test_the_geo_papers_conclusion_leads_and_our_disclaimer_stands_twice(dossier):
    text = " ".join(pdf_pages(dossier("published")))
    assert text.count("real WAAS") == 2
    assert text.index("conclude that WAAS meets") < text.index("real WAAS")


def test_another_history_shows_its_caveat_and_claims_no_agreement(dossier):
    folder = dossier("gps")
    assert "We have no source for the date of the fifth" in page_text(folder / "index.html")
    assert not any(name.startswith("printed_milner") for name in results(folder)["tables"])


def test_a_made_up_history_says_so_everywhere(dossier):
    folder = dossier("laas")
    assert results(folder)["hypothetical"] is True
    assert all("Hypothetical" in page for page in pdf_pages(folder))
    for path in *folder.glob("*.html"), *folder.rglob("*.csv"), *folder.rglob("*.ipynb"):
        assert "hypothetical" in path.read_text(encoding="utf-8").lower(), path


@pytest.mark.parametrize("name", ["published", "gps"])
def test_the_files_of_a_dossier(dossier, name):
    folder = dossier(name)
    files = {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }
    listed = json.loads(files.pop("manifest.json"))["sha256"]
    assert listed == {path: hashlib.sha256(content).hexdigest() for path, content in files.items()}
    for place in ROOT, folder.parent, Path(sys.prefix):
        assert not [path for path, content in files.items() if str(place).encode() in content]
    for table_name, table in results(folder)["tables"].items():
        with (folder / "tables" / f"{table_name}.csv").open(
            encoding="utf-8-sig", newline=""
        ) as file:
            rows = list(csv.DictReader(file))
        assert len(rows) == len(table["rows"])
        for written, row in zip(rows, table["rows"], strict=True):
            assert all(float(written[k]) == v for k, v in row.items() if isinstance(v, float))
    notebook = nbformat.read(folder / "notebooks/bayesian_rates/05_inference.ipynb", 4)
    nbformat.validate(notebook)
    assert any(cell.metadata.get("tags") == ["injected-parameters"] for cell in notebook.cells)


@pytest.mark.parametrize("name", ["published", "gps"])
def test_it_reads_as_a_report(dossier, name):
    folder = dossier(name)
    prose = [page_text(path) for path in folder.glob("*.html") if path.stem != "provenance"]
    for text in prose:
        assert not re.search(
            r"\de-\d|np\.float|array\(|\bnan\b|\bNone\b[^ ]|\\[a-z]+|\*\*|\$", text
        )
    reader = PdfReader(folder / "dossier.pdf")
    assert b"pdfaid" in reader.xmp_metadata.stream.get_data()
    assert not re.search(rb"/Subtype\s*/Image", (folder / "dossier.pdf").read_bytes())
    assert "References" in [entry.title for entry in reader.outline if not isinstance(entry, list)]


def test_no_page_is_nearly_blank(dossier):
    assert min(map(len, pdf_pages(dossier("gps")))) > 300


def test_parts_without_a_history_run_on_a_users_numbers(dossier):
    laas, geo = results(dossier("laas")), results(dossier("geo"))
    day = stats.beta.isf(0.1, 4, 4015)
    assert laas["values"]["ionosphere_prior_specific"]["value"] == pytest.approx(day / 2, rel=0.01)
    assert [row["udrei"] for row in geo["tables"]["udre_faults"]["rows"]][-1] == 10
    assert not any(name.startswith("printed_") for name in [*laas["tables"], *geo["tables"]])


def test_the_geo_disclaimer_is_in_the_findings_and_opens_the_part(dossier):
    for name in "index.html", "geo_biases-01_error_bound.html":
        assert "not findings about the real WAAS" in page_text(dossier("published") / name)


def test_a_prior_from_calm_years_says_so(dossier):
    warning = "the ionosphere prior may be too low"
    assert warning in page_text(dossier("laas") / "index.html")
    assert warning not in page_text(dossier("published") / "index.html")

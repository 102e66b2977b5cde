"""A part is a folder of notebooks and a module of settings, with no list to edit."""

import nbformat
import pytest
from helpers import edited_checkout, page_text, results
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
SETTINGS = """
from gnss_dossier.params.fields import PartBlock

class Settings(PartBlock):
    size: int = 2
"""
PART = """
title: A made-up part
order: 15
headlines:
  doubled: {label: Twice the size, form: whole}
terms:
  Size: What is doubled.
  URA:
"""
CODE = """
from gnss_dossier import show
from gnss_dossier.params import read_settings

show.text("Done.", record={"doubled": (2 * read_settings(globals(), "doubling").size, "")})
"""


@pytest.mark.slow
def test_a_part_that_is_only_added(command, tmp_path):
    environment = edited_checkout(tmp_path, "params/gps.yml", "format", "format")
    (tmp_path / "src/gnss_dossier/params/parts/doubling.py").write_text(SETTINGS)
    (folder := tmp_path / "notebooks/doubling").mkdir()
    (folder / "part.yml").write_text(PART)
    parameters = new_code_cell('parameter_set = "published"', metadata={"tags": ["parameters"]})
    nbformat.write(
        new_notebook(cells=[parameters, new_code_cell(CODE)], metadata=KERNEL),
        folder / "findings.ipynb",
    )
    nbformat.write(
        new_notebook(cells=[new_markdown_cell("# How")], metadata=KERNEL), folder / "01_how.ipynb"
    )
    (tmp_path / "set.yml").write_text("parts: doubling")
    done = command("build", "set.yml", "--sweep", "doubling.size=3,5", cwd=tmp_path, **environment)
    assert done.returncode == 0, done.stderr
    built = tmp_path / "reports/set_doubling.size-5"
    assert results(built)["values"]["doubled"]["value"] == 10
    assert "A made-up part 1 How" in page_text(built / "index.html")
    assert "Size What is doubled. URA User range" in page_text(built / "glossary.html")
    assert "Twice the size" in page_text(tmp_path / "reports/comparison.html")

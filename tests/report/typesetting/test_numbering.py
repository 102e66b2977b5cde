"""What is written for JupyterLab is typeset as the short forms are."""

import json
import runpy
from unittest import mock

import nbformat
import pandas as pd
import pytest
from helpers import ROOT

from gnss_dossier import show
from gnss_dossier._support.payload import PAYLOAD
from gnss_dossier.report.typesetting import numbering
from gnss_dossier.report.typesetting.document import Document, Page, markdown_cell, pieces

link = runpy.run_path(str(ROOT / "tools/link_notebooks.py"))["link"]
SHORT = """# A title

$$ % posterior
x = 1
$$

$$y = 2$$

[Milner](#ref-milner2016) gives [this](#posterior) and [that](#posterior "as")."""


def trees(text):
    page = Page("a", "5", "section", "", [markdown_cell("part/a.ipynb", text)])
    document = Document("", False, [page])
    numbering.typeset(document)
    return [piece.tree for piece in pieces(document.blocks)]


def test_both_forms_give_the_same_pages():
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(SHORT)])
    link(notebook)
    converted = notebook.cells[0].source
    assert "](#" not in converted
    assert r"y = 2\tag{2}" in converted
    assert trees(converted) == trees(SHORT)
    assert "references.html#ref-milner2016" in str(trees(converted))


@pytest.fixture
def shown():
    """What Jupyter was last given, and what a dossier was."""
    with mock.patch("gnss_dossier.display.show.display") as display:
        yield lambda: (
            display.call_args.args[0]["text/markdown"],
            json.loads(display.call_args.kwargs["metadata"][PAYLOAD]),
        )


def test_an_outputs_links_are_rewritten_for_jupyter_alone(shown):
    text = "[a](#ref-kp), [b](#posterior), [c](#mine)"
    show.text(text)
    in_jupyter, payload = shown()
    assert payload["text"] == text
    assert "[a](../references.ipynb#cell-id=ref-kp)" in in_jupyter
    assert "[b](../bayesian_rates/05_inference.ipynb#cell-id=" in in_jupyter
    assert "[c](#mine)" in in_jupyter


def test_only_a_dossier_names_the_file_of_a_long_table(shown):
    show.table("long", "Numbers.", pd.Series(range(100)))
    in_jupyter, payload = shown()
    assert payload["caption"] == "Numbers. The first 60 of 100 rows; `tables/long.csv` has all."
    assert "The first 60 of 100 rows; a built dossier stores them all." in in_jupyter

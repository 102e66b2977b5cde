"""Run a notebook's cells here, without a kernel, and gather what it shows."""

import json
from dataclasses import dataclass, field
from unittest import mock

import nbformat
import pandas as pd

from gnss_dossier._support import bundled
from gnss_dossier._support.payload import PAYLOAD
from gnss_dossier.display.prose import plain


@dataclass
class Shown:
    text: str = ""  # Sentences and captions, as a reader sees them.
    tables: dict = field(default_factory=dict)
    values: dict = field(default_factory=dict)
    variables: dict = field(default_factory=dict)

    def add(self, _, raw, metadata):
        payload = json.loads(metadata[PAYLOAD])
        said = plain(payload.get("text") or payload.get("caption") or "")
        self.text += " ".join(said.replace("**", "").split()) + " "
        self.values |= {name: entry["value"] for name, entry in payload.get("values", {}).items()}
        if payload["kind"] == "table":
            columns = {key: column["values"] for key, column in payload["data"].items()}
            self.tables[payload["name"]] = pd.DataFrame(columns)


def run(name, study=None, edits=(), **parameters):
    """`study` stands in for the set's. Each of `edits` is some code and what a student makes it."""
    cells = nbformat.read(bundled.NOTEBOOKS / f"{name}.ipynb", as_version=4).cells
    first, *rest = (cell.source for cell in cells if cell.cell_type == "code")
    code = "\n".join(rest)
    for old, new in edits:
        assert old in code
        code = code.replace(old, new, 1)
    shown = Shown()
    exec(first, shown.variables)
    shown.variables |= parameters
    with mock.patch("gnss_dossier.display.show.display", shown.add):
        if study is None:
            exec(code, shown.variables)
        else:
            with mock.patch("gnss_dossier.params.notebook._study", lambda *_: study):
                exec(code, shown.variables)
    return shown

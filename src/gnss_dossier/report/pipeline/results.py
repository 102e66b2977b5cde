"""The dossier for programs: results.json, CSV tables, figures and the executed notebooks."""

import csv
import io
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from gnss_dossier._support.payload import PAYLOAD
from gnss_dossier.report.typesetting.document import HYPOTHETICAL, Document, Figure, Table

FORMAT = 1
# Raised with each correction of a result. verification/corrections.py lists them.
REVISION = 3
_BANNER = "banner"


def write_json(path: Path, content: Mapping[str, Any]) -> None:
    text = json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False)
    path.write_bytes(f"{text}\n".encode())


def _rows(table: Table) -> list[tuple[Any, ...]]:
    return list(zip(*(column["values"] for column in table.data.values()), strict=True))


def write_results(document: Document, folder: Path) -> None:
    tables = [block for block in document.stored if isinstance(block, Table)]
    results = {
        "format": FORMAT,
        "revision": REVISION,
        "title": document.title,
        "hypothetical": document.hypothetical,
        "values": document.values,
        "tables": {
            table.name: {
                "units": {key: column["unit"] for key, column in table.data.items()},
                "rows": [dict(zip(table.data, row, strict=True)) for row in _rows(table)],
            }
            for table in tables
            if table.result
        },
    }
    write_json(folder / "results.json", results)
    write_tables_and_figures(document, folder)


def write_tables_and_figures(document: Document, folder: Path) -> None:
    for name in "tables", "figures":
        (folder / name).mkdir(exist_ok=True)
    for block in document.stored:
        if isinstance(block, Figure):
            (folder / "figures" / f"{block.name}.svg").write_bytes(block.svg.encode())
        else:
            content = _csv(block, document.hypothetical)
            (folder / "tables" / f"{block.name}.csv").write_bytes(content)


def _inert(cell: object) -> object:
    """A spreadsheet runs text that begins like a formula, unless an apostrophe comes first."""
    risky = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return f"'{cell}" if risky else cell


def _csv(table: Table, hypothetical: bool) -> bytes:
    lines = [tuple(table.data), *_rows(table)]
    if hypothetical:
        lines = [(*lines[0], "dossier"), *((*line, "hypothetical") for line in lines[1:])]
    return csv_bytes(lines)


def csv_bytes(lines: Iterable[Iterable[object]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_inert, line) for line in lines)
    text = buffer.getvalue()
    # Excel reads anything beyond ASCII as UTF-8 only after a byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def keep_displayed_outputs(notebook: NotebookNode) -> None:
    """Drop the payloads, which repeat the outputs, and any stray output."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [out for out in cell.outputs if PAYLOAD in out.get("metadata", {})]
            for output in cell.outputs:
                output.metadata = {}


def write_notebooks(executed: Mapping[str, NotebookNode], document: Document, folder: Path) -> None:
    sections = {name for page in document.pages if page.own for name in page.notebooks}
    for name, notebook in executed.items():
        if name not in sections:
            keep_displayed_outputs(notebook)
        # The user's keep their payloads, from which `verify` sets their pages without running them.
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
            cell.outputs = [out for out in cell.outputs if out.get("name") != "stderr"]
        if document.hypothetical:
            notebook.cells.insert(0, nbformat.v4.new_markdown_cell(HYPOTHETICAL, id=_BANNER))
        path = folder / "notebooks" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(f"{nbformat.writes(notebook)}\n".encode())


def read_executed(folder: Path, name: str) -> NotebookNode:
    """One of the user's sections, as it was before `write_notebooks`."""
    notebook = nbformat.v4.reads((folder / "notebooks" / name).read_text(encoding="utf-8"))
    notebook.cells = [cell for cell in notebook.cells if cell.id != _BANNER]
    return notebook

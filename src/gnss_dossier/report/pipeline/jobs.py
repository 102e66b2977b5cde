"""What each notebook of a dossier is given."""

import ast
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import BuildError
from gnss_dossier.params.history_keys import HISTORY_KEYS
from gnss_dossier.params.parts import SETTINGS
from gnss_dossier.params.schema import ASSESSED_PART
from gnss_dossier.report.execution.execute import Job
from gnss_dossier.report.pipeline import inputs
from gnss_dossier.report.pipeline.contents import ASSESSMENT, FINDINGS

_FURTHER_KEYS = {
    f"{ASSESSED_PART}/{FINDINGS}": ("accepted",),
    f"{ASSESSMENT}/scope.ipynb": ("overdue",),
    f"{ASSESSMENT}/open_items.ipynb": ("accepted", "overdue"),
}


def declared_parameters(notebook: NotebookNode) -> dict[str, Any]:
    """The names and plain values in the cell tagged `parameters`."""
    return {
        ast.unparse(statement.targets[0]): ast.literal_eval(statement.value)
        for cell in notebook.cells
        if "parameters" in cell.metadata.get("tags", [])
        for statement in ast.parse(cell.source).body
        if isinstance(statement, ast.Assign)
    }


def _keys(notebook: str, declared: Collection[str]) -> list[str]:
    """No more of the set than it reads, so that a change of any other key does not run it again."""
    part = notebook.partition("/")[0]
    if "parameter_set" not in declared:
        return list(declared)
    further = _FURTHER_KEYS.get(notebook, ())
    if part in SETTINGS:
        return ["parts", *SETTINGS[part].reads, part, *further]
    if part == ASSESSMENT:
        return ["parts", *SETTINGS["araim_availability"].reads, "araim_availability", *further]
    return list(HISTORY_KEYS) if "period" in declared else ["parts"]


def job_for(name: str, values: Mapping[str, Any], files: Mapping[str, bytes]) -> Job:
    """For one of the bundled notebooks."""
    try:
        source = (bundled.NOTEBOOKS / name).read_text(encoding="utf-8")
        keys = _keys(name, declared_parameters(nbformat.v4.reads(source)))
    except (ValueError, SyntaxError) as error:
        raise BuildError(f"{name} could not be read: {error}") from None
    given = {key: values[key] for key in keys if key in values}
    part, _, file = name.partition("/")
    if part in SETTINGS and given and file != FINDINGS:  # Only the findings speak of other parts.
        given["parts"] = [part]
    return Job(name, source, given, inputs.named_in(given, files))


def job_for_section(
    section: Mapping[str, Any], values: Mapping[str, Any], files: Mapping[str, bytes]
) -> Job:
    """For one of the user's. It gets each key of the set, and the set as a file to load."""
    name = inputs.section_notebook(section)
    # `format` would hide Python's function of that name.
    given = {key: value for key, value in values.items() if key not in ("format", "sections")}
    readable = {f"{inputs.FOLDER}/{file}": content for file, content in files.items()}
    for needed in section["needs"]:
        readable[f"notebooks/sections/{needed['name']}"] = files[Path(needed["file"]).name]
    return Job(
        name,
        files[Path(section["file"]).name].decode(),
        {"parameter_set": f"../../{inputs.FOLDER}/{inputs.PARAMETERS}", **given},
        readable,
        own=True,
    )

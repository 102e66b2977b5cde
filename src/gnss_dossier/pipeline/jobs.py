"""What each notebook of a dossier is given."""

import ast
from collections.abc import Mapping
from typing import Any

import nbformat
from nbformat import NotebookNode

from gnss_dossier import bundled
from gnss_dossier.errors import BuildError
from gnss_dossier.execution.execute import Job
from gnss_dossier.pipeline import inputs


def declared_parameters(notebook: NotebookNode) -> dict[str, Any]:
    """The names and plain values in the cell tagged `parameters`."""
    return {
        ast.unparse(statement.targets[0]): ast.literal_eval(statement.value)
        for cell in notebook.cells
        if "parameters" in cell.metadata.get("tags", [])
        for statement in ast.parse(cell.source).body
        if isinstance(statement, ast.Assign)
    }


def job_for(name: str, values: Mapping[str, Any], files: Mapping[str, bytes]) -> Job:
    """The notebook with those values that its parameters cell declares."""
    try:
        source = (bundled.NOTEBOOKS / name).read_text(encoding="utf-8")
        own = {key: values.get(key) for key in declared_parameters(nbformat.v4.reads(source))}
    except (ValueError, SyntaxError) as error:
        raise BuildError(f"{name} could not be read: {error}") from None
    return Job(name, source, own, inputs.named_in(own, files))

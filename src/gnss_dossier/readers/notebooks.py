"""A user's Jupyter notebook, reduced to what a build runs."""

import json
from pathlib import Path
from typing import Any

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.readers import pictures
from gnss_dossier.readers.text import decode, read_bytes

MAX_BYTES = 50_000_000
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def read_notebook(path: Path) -> str:
    """Its cells, without outputs or metadata, so that running it in Jupyter changes nothing."""
    text = decode(read_bytes(path, MAX_BYTES), path)[0]
    try:
        stored = json.loads(text)
        language = stored["metadata"].get("kernelspec", {}).get("language", "python")
        cells = [_cell(cell, number, path) for number, cell in enumerate(stored["cells"])]
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path} is not a Jupyter notebook of format 4. Save it again.") from None
    if str(language).lower() != "python":
        raise InputError(f"{path} is in {quoted(language)}, and only Python is run.")
    notebook = {
        "cells": [cell for cell in cells if cell],
        "metadata": {"kernelspec": _KERNEL},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1) + "\n"


def _cell(cell: dict[str, Any], number: int, path: Path) -> dict[str, Any] | None:
    kind, tags = cell["cell_type"], cell.get("metadata", {}).get("tags", [])
    if kind not in ("code", "markdown", "raw"):
        raise ValueError(kind)
    if "injected-parameters" in tags:  # Those of an earlier run of papermill.
        return None
    source, attachments = "".join(cell["source"]), None
    if kind == "markdown":
        source, attachments = pictures.attached(source, cell.get("attachments") or {}, path)
    return {
        **({"attachments": attachments} if attachments else {}),
        "cell_type": kind,
        "id": f"cell-{number}",
        "metadata": {"tags": ["parameters"]} if "parameters" in tags else {},
        "source": source.splitlines(keepends=True),
        **({"execution_count": None, "outputs": []} if kind == "code" else {}),
    }

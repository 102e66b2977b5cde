"""Check a dossier against its hashes, and against a rebuild from its own inputs.

The rebuild runs the installed notebooks. The dossier's own sections are run only on request;
otherwise their stored outputs are typeset again.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from gnss_dossier._support import fingerprint, scratch
from gnss_dossier._support.errors import InputError
from gnss_dossier.params.loading import LoadedSet, file_blocks, load_set
from gnss_dossier.readers.yaml_file import read_yaml
from gnss_dossier.report.pipeline import inputs, manifest
from gnss_dossier.report.pipeline.verification.differences import (
    differences,
    is_results,
    page_text,
    same_text,
)
from gnss_dossier.report.pipeline.verification.other_code import check_results
from gnss_dossier.report.pipeline.verification.rebuild import Stored, rebuilt_results
from gnss_dossier.report.pipeline.verification.report import Report


def verify(folder: Path, run_sections: bool = False) -> Report:
    stated = manifest.required(folder)
    if problems := list(_hash_problems(folder, stated["sha256"])):
        return Report(problems)
    try:
        built = datetime.fromisoformat(str(stated.get("built")))
        parameters = folder / inputs.FOLDER / inputs.PARAMETERS
        sections = _own_inputs(parameters)
        stored = json.loads((folder / "results.json").read_bytes())
        versions = stated["versions"] if isinstance(stated.get("versions"), dict) else {}
        same_code = versions.get("code") == fingerprint.versions()["code"]
        loaded = load_set(str(parameters)) if same_code else None
    except (ValueError, OSError, RecursionError) as error:
        return Report([f"It cannot be rebuilt: {error}"])
    if not is_results(stored):
        return Report(["results.json is not a file of results."])
    dossier = Stored(folder, built, run_sections)
    if loaded is None:
        report = check_results(dossier, stored, versions.get(manifest.GENERATOR))
    else:
        report = _check_files(dossier, loaded, stored, stated)
    return replace(report, not_run=[] if run_sections else sections)


def _check_files(dossier: Stored, loaded: LoadedSet, stored: Any, stated: dict[str, Any]) -> Report:
    with scratch.folder() as into:
        results = rebuilt_results(loaded, into, dossier)
        if found := list(differences(stored, results, "", strict=True)):
            return Report([f"results.json{where}" for where in found])
        return _compare_files(dossier.folder, stated, into)


def _hash_problems(folder: Path, listed: dict[str, str]) -> Iterator[str]:
    found = fingerprint.files_in(folder)
    del found[manifest.NAME]
    for name in sorted({*listed, *found}):
        if name not in found:
            yield f"{name} is missing."
        elif name not in listed:
            yield f"{name} is not in the manifest."
        elif found[name].is_symlink() or not found[name].is_file():
            yield f"{name} is not an ordinary file."
        elif fingerprint.sha256(found[name]) != listed[name]:
            yield f"{name} was changed: its hash is not the manifest's."


def _own_inputs(parameters: Path) -> list[str]:
    """Require that it names no file outside its folder. Gives its sections."""
    values, sections = read_yaml(parameters), []
    for key, block in file_blocks(values if isinstance(values, dict) else {}):
        if re.search(r"[/\\:]", block["file"]):
            raise InputError(f"{key} names a file outside {inputs.FOLDER}/.")
        if re.fullmatch(r"sections\.\d+", key):
            sections.append(f"{inputs.FOLDER}/{block['file']}")
    return sections


def _compare_files(folder: Path, stated: dict[str, Any], rebuilt: Path) -> Report:
    ours = manifest.read(rebuilt) or {}
    names = sorted({*stated["sha256"], *ours["sha256"]})
    differing = [name for name in names if stated["sha256"].get(name) != ours["sha256"].get(name)]
    scope = "A rebuild from its inputs gives every file again, byte for byte."
    # Another processor can move a figure and no result, but only through a notebook's output.
    moved = stated.get("processor") != ours["processor"] and any(
        name.startswith("notebooks/") for name in differing
    )
    if moved or stated["versions"] != ours["versions"] or "results.json" in differing:
        texts = [n for n in differing if n.endswith((".html", ".csv")) and n not in _VERSIONED]
        differing = [name for name in texts if not _same_text(folder / name, rebuilt / name)]
        scope = (
            "A rebuild from its inputs gives the same results, tables and text of the pages. It was"
            " built on another processor or with other libraries, so the PDF, the figures and the"
            " notebooks were checked against their hashes only."
        )
    return Report([f"{name} is not what its inputs give." for name in differing], scope)


_VERSIONED = ("provenance.html", "tables/versions.csv")


def _same_text(first: Path, second: Path) -> bool:
    if not (first.is_file() and second.is_file()):
        return False
    texts = [path.read_text("utf-8", "replace") for path in (first, second)]
    return same_text(*(map(page_text, texts) if first.suffix == ".html" else texts))

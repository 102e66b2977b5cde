"""Check a dossier against its hashes, and against a rebuild from its own inputs.

The rebuild runs the installed notebooks. Nothing in the dossier is ever run.
"""

import copy
import json
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from gnss_dossier import fingerprint
from gnss_dossier.errors import InputError, quoted
from gnss_dossier.executors import executor
from gnss_dossier.params.loading import LoadedSet, file_blocks, load_set
from gnss_dossier.pipeline import forking, inputs, manifest
from gnss_dossier.pipeline.build import local_pool
from gnss_dossier.pipeline.dossier import plan, write_dossier
from gnss_dossier.pipeline.runner import Runner
from gnss_dossier.readers.yaml_file import read_yaml
from gnss_dossier.verification import corrections
from gnss_dossier.verification.corrections import Results
from gnss_dossier.verification.differences import (
    by_place,
    differences,
    is_results,
    result_problems,
    same_value,
)

_NUMBER = re.compile(r"(\d+\.\d{6,}(?:e-?\d+)?)")


@dataclass(frozen=True)
class Report:
    problems: list[str]
    scope: str = ""  # What was compared, if there is no problem.
    # By reason, the places whose value a later correction changes, with the old and the new.
    corrected: dict[str, list[tuple[str, Any, Any]]] = field(default_factory=dict)


def verify(folder: Path) -> Report:
    stated = manifest.read(folder)
    if stated is None:
        raise InputError(f"{folder} is not a dossier: it has no readable {manifest.NAME}.")
    if stated.get("format") != manifest.FORMAT:
        raise InputError(
            f"{folder} has format {quoted(stated.get('format'))}. Upgrade gnss-dossier."
        )
    if problems := list(_hash_problems(folder, stated["sha256"])):
        return Report(problems)
    try:
        built = datetime.fromisoformat(str(stated.get("built")))
        parameters = folder / inputs.FOLDER / inputs.PARAMETERS
        _require_own_inputs(parameters)
        loaded = load_set(str(parameters))
        stored = json.loads((folder / "results.json").read_bytes())
    except (ValueError, OSError, RecursionError) as error:
        return Report([f"It cannot be rebuilt: {error}"])
    with tempfile.TemporaryDirectory() as temporary:
        rebuilt = Path(temporary)
        results = _rebuilt_results(loaded, rebuilt, built)
        ours = manifest.read(rebuilt) or {}
        versions = stated["versions"] if isinstance(stated.get("versions"), dict) else {}
        if versions.get("code") == ours["versions"]["code"]:
            if problems := result_problems(stored, results, same_code=True):
                return Report(problems)
            return _compare_files(folder, stated, rebuilt, ours)
    return _compare_results(stored, results, parameters, built, versions.get(manifest.GENERATOR))


def _rebuilt_results(loaded: LoadedSet, into: Path, built: datetime) -> Results:
    _rebuild(loaded, into, built)
    return json.loads((into / "results.json").read_bytes())


def _rebuild(loaded: LoadedSet, into: Path, built: datetime) -> None:
    forking.start_server()
    planned = plan(loaded)
    with executor(partial(local_pool, None), None) as pool:
        runner = Runner(pool, cache=None)
        executed = runner.finish(runner.start(planned.jobs), "rebuilding")
    write_dossier(planned, executed, into, built)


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


def _require_own_inputs(parameters: Path) -> None:
    values = read_yaml(parameters)
    for key, block in file_blocks(values if isinstance(values, dict) else {}):
        if re.search(r"[/\\:]", block["file"]):
            raise InputError(f"{key} names a file outside {inputs.FOLDER}/.")


def _compare_files(
    folder: Path, stated: dict[str, Any], rebuilt: Path, ours: dict[str, Any]
) -> Report:
    names = sorted({*stated["sha256"], *ours["sha256"]})
    differing = [name for name in names if stated["sha256"].get(name) != ours["sha256"].get(name)]
    scope = "A rebuild from its inputs gives every file again, byte for byte."
    if stated["versions"] != ours["versions"] or "results.json" in differing:
        texts = [n for n in differing if n.endswith((".html", ".csv")) and n not in _VERSIONED]
        differing = [name for name in texts if not _same_text(folder / name, rebuilt / name)]
        scope = (
            "A rebuild from its inputs gives the same results, tables and text of the pages. It was"
            " built on another processor or with other libraries, so the PDF, the figures and the"
            " notebooks were checked against their hashes only."
        )
    return Report([f"{name} is not what its inputs give." for name in differing], scope)


def _compare_results(
    stored: Any, results: Results, parameters: Path, built: datetime, version: object
) -> Report:
    """For a dossier that other code built, which may have lacked some corrections."""
    revision = stored.get("revision", 0) if is_results(stored) else 0
    if type(revision) is not int or revision > results["revision"]:
        raise InputError(f"Its results have revision {quoted(revision)}. Upgrade gnss-dossier.")
    loaded = load_set(str(parameters))
    # From what the dossier must hold to what is right today, a stage for each correction.
    stages = [results]
    reasons: list[str] = []
    for method in reversed(corrections.METHODS):
        if method.revision > revision:
            stages.insert(0, copy.deepcopy(stages[0]))
            method.undo(stages[0], loaded)
            reasons.insert(0, method.reason)
    if problems := result_problems(stored, stages[0] | {"revision": revision}, same_code=False):
        return Report(problems)
    changes: list[str] = []
    for default in corrections.DEFAULTS:
        if default.revision > revision and (more := default.changes(loaded)):
            changes += more
            with tempfile.TemporaryDirectory() as temporary:
                corrected_set = load_set(str(parameters), changes)
                stages.append(_rebuilt_results(corrected_set, Path(temporary), built))
            reasons.append(default.reason)
    corrected = _corrected(stages, reasons, _result_names(stored))
    unknown = sorted(_result_names(stored) - _result_names(results))
    scope = (
        "A rebuild from its inputs gives the same results.json"
        + ", but for the corrections above" * bool(corrected)
        + f". It was built by other code (gnss-dossier {quoted(version)}), so its pages, PDF and"
        " tables were checked against their hashes only."
        + f" So were these, which this version does not compute from them: {', '.join(unknown)}."
        * bool(unknown)
    )
    return Report([], scope, corrected)


def _corrected(
    stages: list[Results], reasons: list[str], stored_names: set[str]
) -> dict[str, list[tuple[str, Any, Any]]]:
    first = {
        group: {
            name: v for name, v in stages[0][group].items() if f"{group}.{name}" in stored_names
        }
        for group in ("values", "tables")
    }
    places = [by_place(stage) for stage in (first, *stages[1:])]
    corrected: dict[str, list[tuple[str, Any, Any]]] = {}
    for place in places[0]:
        values = [stage.get(place) for stage in places]
        if not same_value(values[0], values[-1], True):
            steps = zip(reasons, pairwise(values), strict=True)
            why = dict.fromkeys(reason for reason, pair in steps if not same_value(*pair, True))
            corrected.setdefault(" ".join(why), []).append((place, values[0], values[-1]))
    return corrected


_VERSIONED = ("provenance.html", "tables/versions.csv")


def _same_text(first: Path, second: Path) -> bool:
    if not (first.is_file() and second.is_file()):
        return False
    # The colouring of code depends on the version of Pygments.
    texts = [
        re.sub(r"</?span[^>]*>", "", path.read_text("utf-8", "replace")) for path in (first, second)
    ]
    a, b = ([float(p) if i % 2 else p for i, p in enumerate(_NUMBER.split(text))] for text in texts)
    return not any(differences(a, b, "", True))


def _result_names(results: Any) -> set[str]:
    return {f"{group}.{name}" for group in ("values", "tables") for name in results[group]}

"""Check a dossier against its hashes, and against a rebuild from its own inputs.

The rebuild runs the installed notebooks. Nothing in the dossier is ever run.
"""

import json
import math
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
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

# Processors differ in the last bits of a result, and versions of SciPy in a few more.
_TOLERANCE = 1e-7
_NUMBER = re.compile(r"(\d+\.\d{6,}(?:e-?\d+)?)")


@dataclass(frozen=True)
class Report:
    problems: list[str]
    scope: str = ""  # What was compared, if there is no problem.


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
    with tempfile.TemporaryDirectory() as temporary:
        try:
            built = datetime.fromisoformat(str(stated.get("built")))
            parameters = folder / inputs.FOLDER / inputs.PARAMETERS
            _require_own_inputs(parameters)
            loaded = load_set(str(parameters))
            stored = json.loads((folder / "results.json").read_bytes())
        except (ValueError, OSError, RecursionError) as error:
            return Report([f"It cannot be rebuilt: {error}"])
        _rebuild(loaded, Path(temporary), built)
        return _compare(folder, stated, stored, Path(temporary))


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


def _compare(folder: Path, stated: dict[str, Any], stored: Any, rebuilt: Path) -> Report:
    ours = manifest.read(rebuilt) or {}
    versions = stated["versions"] if isinstance(stated.get("versions"), dict) else {}
    same_code = versions.get("code") == ours["versions"]["code"]
    results = json.loads((rebuilt / "results.json").read_bytes())
    if problems := result_problems(stored, results, same_code):
        return Report(problems)
    names = sorted({*stated["sha256"], *ours["sha256"]})
    differing = [name for name in names if stated["sha256"].get(name) != ours["sha256"].get(name)]
    if versions == ours["versions"] and "results.json" not in differing:
        scope = "A rebuild from its inputs gives every file again, byte for byte."
    elif same_code:
        texts = [n for n in differing if n.endswith((".html", ".csv")) and n not in _VERSIONED]
        differing = [name for name in texts if not _same_text(folder / name, rebuilt / name)]
        scope = (
            "A rebuild from its inputs gives the same results, tables and text of the pages. It was"
            " built on another processor or with other libraries, so the PDF, the figures and the"
            " notebooks were checked against their hashes only."
        )
    else:
        differing = []
        unknown = sorted(_result_names(stored) - _result_names(results))
        scope = (
            "A rebuild from its inputs gives the same results.json. It was built by other code"
            f" (gnss-dossier {quoted(versions.get(manifest.GENERATOR))}), so its pages, PDF and"
            " tables were checked against their hashes only."
            + f" This version no longer computes: {', '.join(unknown)}."
            * bool(unknown)
        )
    return Report([f"{name} is not what its inputs give." for name in differing], scope)


_VERSIONED = ("provenance.html", "tables/versions.csv")


def _same_text(first: Path, second: Path) -> bool:
    if not (first.is_file() and second.is_file()):
        return False
    # The colouring of code depends on the version of Pygments.
    texts = [
        re.sub(r"</?span[^>]*>", "", path.read_text("utf-8", "replace")) for path in (first, second)
    ]
    a, b = ([float(p) if i % 2 else p for i, p in enumerate(_NUMBER.split(text))] for text in texts)
    return not any(_differences(a, b, "", True))


def _result_names(results: Any) -> set[str]:
    return {f"{group}.{name}" for group in ("values", "tables") for name in results[group]}


def result_problems(stored: Any, rebuilt: Any, same_code: bool) -> list[str]:
    """Where two results.json differ. Later code may add results, and reword or drop tables."""
    if not isinstance(stored, dict) or not all(
        isinstance(stored.get(k), dict) for k in ("values", "tables")
    ):
        return ["results.json is not a file of results."]
    if not same_code:
        tables = {
            name: table for name, table in stored["tables"].items() if name in rebuilt["tables"]
        }
        stored = {**stored, "tables": tables}
    return [f"results.json{where}" for where in _differences(stored, rebuilt, "", same_code)]


def _differences(stored: Any, rebuilt: Any, where: str, strict: bool) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(rebuilt, dict):
        for key in dict.fromkeys([*stored, *(rebuilt if strict else ())]):
            if key in stored and key in rebuilt:
                yield from _differences(stored[key], rebuilt[key], f"{where}, {key}", strict)
            else:
                yield (
                    f"{where}, {key}:"
                    f" {'not computed by a rebuild' if key in stored else 'missing'}."
                )
    elif isinstance(stored, list) and isinstance(rebuilt, list) and len(stored) == len(rebuilt):
        for index, pair in enumerate(zip(stored, rebuilt, strict=True), 1):
            yield from _differences(*pair, f"{where}, {index}", strict)
    elif not _same_value(stored, rebuilt, strict or not where.startswith(", tables")):
        yield f"{where}: {quoted(stored)} is stored, but its inputs give {quoted(rebuilt)}."


def _same_value(stored: Any, rebuilt: Any, words_count: bool) -> bool:
    if {type(stored), type(rebuilt)} <= {int, float}:
        return abs(stored) < 1e308 and math.isclose(stored, rebuilt, rel_tol=_TOLERANCE)
    return bool(stored == rebuilt) or (not words_count and type(stored) is type(rebuilt) is str)

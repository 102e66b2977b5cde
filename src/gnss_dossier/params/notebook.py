"""The parameter set that a notebook is run with. Pass these functions `globals()`.

A notebook names its set in `parameter_set`, and any key of a set that it is given changes that one.
With `papermill -f SET`, and in a build, it is given a whole set instead, to which nothing is added.
"""

import ast
import copy
import json
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier.params.attribution import check_attribution
from gnss_dossier.params.fields import validated
from gnss_dossier.params.history import totals_cannot_be_cut
from gnss_dossier.params.history_keys import HistoryBlock
from gnss_dossier.params.loading import (
    anchor_files,
    as_changes,
    changed_set,
    file_blocks,
    read_values,
    stated_constellation,
)
from gnss_dossier.params.parts import SETTINGS
from gnss_dossier.params.schema import ASSESSED_PART, DEFAULT_PARTS, HistorySet, ParameterSet
from gnss_dossier.params.study import Study, resolve

DEFAULT_SET = "published"
_DECLARED = ("constellation", "period", "prior")
_NO_KEYS = ("PAPERMILL_", "parameter_set", "overdue")  # Injected, but no keys of a set.
_INJECTED = "the injected parameters"


def read_study(namespace: Mapping[str, Any], part: str | None = None) -> Study:
    """The fault history and all else that the part reads, as a build would give them."""
    return _study(namespace, part, (SETTINGS[part].history_of or part) if part else "")


def read_assessed(namespace: Mapping[str, Any]) -> Study:
    """The history that the verdicts are on, whichever parts the set has."""
    return _study(namespace, None, ASSESSED_PART)


def _study(namespace: Mapping[str, Any], part: str | None, history_of: str) -> Study:
    values, changes, source = _values(namespace, part)
    if "faults" not in values:
        raise InputError(f"{source} has no fault history, which this notebook needs.")
    stated = stated_constellation(values, changes)
    if source == _INJECTED and (twin := _bundled_twin(values)):
        stated = twin["constellation"]
    block = values.get(history_of)
    history = block.pop("history", None) if isinstance(block, dict) else None
    if isinstance(history, dict):
        values = {k: v for k, v in values.items() if k not in HistoryBlock.model_fields} | history
    parameters = changed_set(values | {"parts": [part or DEFAULT_PARTS[0]]}, changes, source)
    assert isinstance(parameters, HistorySet)
    if source == _INJECTED and isinstance(namespace.get("period"), str):
        _refuse_totals(parameters)
    study = resolve(parameters.model_copy(update={"parts": [part] if part else []}), source)
    check_attribution(study, stated)
    return replace(study, own_history=history is not None)


def read_settings(namespace: Mapping[str, Any], part: str) -> Any:
    """The block of a part that needs no history."""
    values, changes, source = _values(namespace, part)
    settings = getattr(changed_set(values | {"parts": [part]}, changes, source), part)
    settings.check(source)
    return settings


def read_parts(namespace: Mapping[str, Any]) -> list[str]:
    values, _, source = _values(namespace, None)
    parts = values.get("parts", DEFAULT_PARTS)
    return validated(ParameterSet, {"parts": parts}, source).parts


def _injected(namespace: Mapping[str, Any]) -> dict[str, Any]:
    """Papermill's cell, run again apart: the notebook may since have used a name for its own."""
    values: dict[str, Any] = {}
    for cell in namespace.get("In", ()):
        if cell.startswith("# Parameters\n"):
            for statement in ast.parse(cell).body:
                if isinstance(statement, ast.Assign):
                    exec(ast.unparse(statement), dict(namespace), values)
    return {k: v for k, v in values.items() if not k.startswith(_NO_KEYS)}


def _values(
    namespace: Mapping[str, Any], part: str | None
) -> tuple[dict[str, Any], list[str], str]:
    """The set's values, the changes to them, and its name for messages."""
    declared = {key: namespace.get(key) for key in (*_DECLARED, *filter(None, [part]))}
    both = _injected(namespace) | declared
    given = {key: copy.deepcopy(value) for key, value in both.items() if value is not None}
    name = str(namespace.get("parameter_set", DEFAULT_SET))
    if name == DEFAULT_SET and ("faults" in given or "parts" in given):
        anchor_files(given, _folder_of(given))
        return given, [], _INJECTED
    return read_values(name), as_changes(given), f"{name} (as changed)" if given else name


def _folder_of(given: dict[str, Any]) -> Path:
    """Papermill does not say where a set's file was. So its files are in the working folder, unless
    it is a bundled set.
    """
    lacking = [b["file"] for _, b in file_blocks(given) if not Path(b["file"]).exists()]
    if lacking and _bundled_twin(given):
        print(
            f"These are the values of a bundled set, so its {lacking[0]} is read.", file=sys.stderr
        )
        return bundled.PARAMS
    if lacking:
        raise InputError(
            f"{lacking[0]} is not in the working folder. Run papermill in the folder of the set, or"
            " name the set with -p parameter_set PATH in place of -f."
        )
    return Path()


def _bundled_twin(given: dict[str, Any]) -> dict[str, Any] | None:
    """The bundled set that has those values, but for the three that -p may have changed."""
    if "hypothetical" in given and "commitment" in given:  # A build's, which it has checked.
        return None
    candidate = copy.deepcopy(given)
    for _, block in file_blocks(candidate):
        block["file"] = str(bundled.PARAMS / Path(block["file"]).name)
    sets = map(read_values, bundled.set_names())
    return next((values for values in sets if _comparable(values) == _comparable(candidate)), None)


def _comparable(values: dict[str, Any]) -> Any:
    """Papermill reads 1e-5 as text."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {str(key): plain(item) for key, item in value.items()}
        try:
            return list(map(plain, value)) if isinstance(value, list) else float(value)
        except (TypeError, ValueError):
            return value

    return json.dumps(
        plain({k: v for k, v in values.items() if k not in _DECLARED}), sort_keys=True
    )


def _refuse_totals(parameters: HistorySet) -> None:
    """`-f SET -p period` hides the set's own period, to which its totals belong."""
    for key in parameters.totals:
        if not (key == "faults" and parameters.faults.covers):
            wanted = parameters.period.resolved()
            raise InputError(totals_cannot_be_cut(key, "the set's own period", wanted))

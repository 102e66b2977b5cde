"""A parameter set from its file or bundled name, with the command line's changes."""

import copy
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.params.attribution import check_attribution
from gnss_dossier.params.document import check_logo
from gnss_dossier.params.fields import PeriodBlock, validated
from gnss_dossier.params.history import totals_cannot_be_cut
from gnss_dossier.params.history_keys import long_form, long_outages
from gnss_dossier.params.schema import HISTORY_PARTS, PARTS, HistorySet, ParameterSet, validated_set
from gnss_dossier.params.sections import check_sections, long_sections
from gnss_dossier.params.study import Study, resolve
from gnss_dossier.readers.yaml_file import parse_yaml, read_yaml

# Their values are taken as typed, colons and hashes included.
_TEXT_KEYS = ("title", "note", "signals", "source", "file", "sheet")
_ALTERNATIVES = {"satellites": "exposure", "exposure": "satellites"}


@dataclass(frozen=True)
class LoadedSet:
    parameters: ParameterSet
    history_study: Study | None  # None if no part needs a fault history.

    @property
    def study(self) -> Study:
        assert self.history_study, "the set has no fault history"
        return self.history_study

    @property
    def title(self) -> str:
        return self.parameters.title or (
            self.study.title if self.history_study else "GNSS integrity dossier"
        )


def read_values(name: str) -> dict[str, Any]:
    """Those of a set's file, with the whole path of each file that they name."""
    path = find_set(name)
    values = read_yaml(path)
    if not isinstance(values, dict):
        raise InputError(f"{name}: expected lines of 'key: value', such as 'constellation: gps'.")
    anchor_files(values, path.parent)
    return values


def load_set(name: str, changes: Sequence[str] = ()) -> LoadedSet:
    """The set with each KEY=VALUE of `changes` applied, its files read and all of it checked."""
    source = f"{name} (as changed)" if changes else name
    values = read_values(name)
    stated = stated_constellation(values, changes)
    parameters = changed_set(values, changes, source)
    check_sections(parameters.sections or [], source)
    if parameters.document and parameters.document.logo:
        check_logo(Path(parameters.document.logo.file), source)
    for part in parameters.parts:
        if part not in HISTORY_PARTS:
            getattr(parameters, part).check(source)
    study = resolve(parameters, source) if isinstance(parameters, HistorySet) else None
    if study:
        check_attribution(study, stated)
    if study and "araim_availability" in parameters.parts:
        from gnss_dossier.params.service import Service  # Slow to import, as it needs numba.

        Service.of(study)  # It refuses what would stop that part later.
    return LoadedSet(parameters, study)


def stated_constellation(values: Mapping[str, Any], changes: Sequence[str]) -> Any:
    """That which the set's faults are of; None if a change gives other faults."""
    keys = (change.partition("=")[0].strip() for change in changes)
    replaced = {"faults", "faults.file", "faults.by_year", "faults.total"}.intersection(keys)
    return None if replaced else values.get("constellation")


def as_changes(given: Mapping[str, Any]) -> list[str]:
    """Values in the form of --set. Those of a part's block change its keys one by one."""
    flat: dict[str, Any] = {}
    for key, value in given.items():
        inner = key in PARTS and isinstance(value, dict)
        flat |= {f"{key}.{k}": v for k, v in value.items()} if inner else {key: value}
    return [
        f"{key}={value if isinstance(value, str) else json.dumps(value, default=str)}"
        for key, value in flat.items()
    ]


def changed_set(values: dict[str, Any], changes: Sequence[str], source: str) -> ParameterSet:
    """The values with each change applied, and validated. No file is read yet."""
    counted = copy.copy(values.get("period"))
    changed = [_apply(change, values) for change in changes]
    anchor_files(values, Path.cwd())
    parameters = validated_set(values, source)
    moved = counted and any(key.split(".")[0] == "period" for key in changed)
    if not (moved and isinstance(parameters, HistorySet)):
        return parameters
    # Totals in a file belong to that file's period.
    if kept := [key for key in parameters.totals if key not in changed]:
        before = validated(PeriodBlock, counted, source).resolved()
        if before != (after := parameters.period.resolved()):
            raise InputError(f"{source}: {totals_cannot_be_cut(kept[0], before, after)}")
    return parameters


def file_blocks(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    """Each block that names a file, with its dotted key. Lone values become blocks in place."""
    for key in values:
        if key == "sections" and not prefix:
            values[key] = long_sections(values[key])
            yield from _numbered(key, values[key])
        if key == "outages":
            values[key] = long_outages(values[key])
            yield from _numbered(prefix + key, values[key])
        block = long_form(key, values[key])
        # The keys of these two are headings and open items, which may be any word.
        if isinstance(block, dict) and key not in ("columns", "accepted"):
            if isinstance(block.get("file"), str):
                values[key] = block
                yield prefix + key, block
            yield from file_blocks(block, f"{prefix}{key}.")


def _numbered(key: str, blocks: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    """Those of a list that name a file, each followed by the files that it needs."""
    for number, block in enumerate(blocks if isinstance(blocks, list) else (), 1):
        if isinstance(block, dict) and isinstance(block.get("file"), str):
            yield f"{key}.{number}", block
            yield from _numbered(f"{key}.{number}.needs", block.get("needs"))


def anchor_files(values: dict[str, Any], folder: Path) -> None:
    for _, block in file_blocks(values):
        # A set written on Windows must find its files here too.
        block["file"] = str(folder.absolute() / block["file"].strip().replace("\\", "/"))


def find_set(name: str) -> Path:
    path = Path(name)
    if name in bundled.set_names() and not path.is_file():
        return bundled.PARAMS / f"{name}.yml"
    if (path / "params.yml").is_file():
        raise InputError(f"{name} is a folder. Did you mean {path / 'params.yml'}?")
    if not path.suffix and len(path.parts) == 1 and not path.exists():
        cure = suggestion(name, bundled.set_names())
        raise InputError(f"{quoted(name)} is neither a file nor a bundled set. {cure}")
    if path.stem.startswith("."):
        raise InputError(f"{name}: the dossier takes its name, so it must not begin with a dot.")
    return path


def _is_bundled(block: Any) -> bool:
    return isinstance(block, dict) and Path(str(block.get("file"))).parent == bundled.PARAMS


def _apply(change: str, values: dict[str, Any]) -> str:
    """Make one change, and return its key."""
    key, equals, text = (piece.strip() for piece in change.partition("="))
    steps = key.split(".")
    if not equals or not all(steps) or len(steps) > 10:
        raise InputError(f"--set {quoted(change)}: expected KEY=VALUE, as in prior=uniform.")
    control = steps[0] in ("document", "accepted") and len(steps) == 2 and not text.startswith("[")
    literal = (steps[-1] in _TEXT_KEYS or control) and text != "null"
    value = text if literal else parse_yaml(text, f"--set {key}")
    if key in ("exposure.file", "exposure.hours") and _is_bundled(values.get("exposure")):
        del values["exposure"]  # Its note and its options are of that table alone.
    if key == "faults.file" and _is_bundled(values.get("faults")):
        for of_that_log in "undated", "note", "signals":
            values["faults"].pop(of_that_log, None)
    block = values
    for step in steps[:-1]:
        inner = long_form(step, block.get(step))
        block[step] = inner if isinstance(inner, dict) else {}
        block = block[step]
    if value is None:
        # An unknown key must still be reported, so only one that is there is removed.
        if steps[-1] in block:
            del block[steps[-1]]
        else:
            block[steps[-1]] = None
        return key
    block[steps[-1]] = value
    if steps[0] in _ALTERNATIVES:
        values.pop(_ALTERNATIVES[steps[0]], None)
    return key

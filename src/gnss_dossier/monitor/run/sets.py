"""The monitor's parameter sets. Whatever the user changed in one survives the next run."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from gnss_dossier._support.errors import InputError
from gnss_dossier.monitor.day.samples import CONSTELLATIONS
from gnss_dossier.readers.text import decode
from gnss_dossier.readers.yaml_file import dump_yaml, parse_yaml, read_yaml

FIRST = "params.yml"
_ABSENT: Any = object()

Values = dict[str, Any]


def name(constellation: str) -> str:
    return f"params-{constellation}.yml"


NAMES = (FIRST, *map(name, CONSTELLATIONS.values()))


@dataclass(frozen=True)
class Edited:
    file: str
    text: str
    theirs: Values
    base: Values | None  # As the monitor had it. An earlier release did not keep that.

    def merged(self, ours: Values) -> Values:
        base = self.base
        if base is None:  # The period was written twice, so a change of it shows.
            faults = self.theirs.get("faults")
            covers = faults.get("covers") if isinstance(faults, dict) else None
            base = {"period": covers, "faults": {"covers": covers}} if covers else {}
        merged: Values = _merged(base, self.theirs, ours)
        named, before, now = map(outages_of, (merged, base, ours))
        paths = [path for path in named if path in now or path not in before]
        paths += [path for path in now if path not in named + before]
        if paths != named:
            merged["outages"] = paths or None
        return merged

    def rewritten(self, ours: Values) -> bytes:
        """Changed in place, so that comments stay. Where that fails, they move to the top."""
        merged, text = self.merged(ours), self.text
        root = yaml.compose(text, Loader=yaml.BaseLoader)
        for start, end, value in sorted(_changes(root, self.theirs, merged), reverse=True):
            text = text[:start] + value + text[end:]
        if added := {key: value for key, value in merged.items() if key not in self.theirs}:
            text = f"{text.rstrip()}\n{dump_yaml(added)}"
        try:
            if parse_yaml(text, self.file) == merged:
                return text.encode()
        except InputError:
            pass
        comments = re.findall(r"(?:^|\s)(#.*)", self.text, re.M)
        return "\n".join([*comments, dump_yaml(merged)]).encode()


def read(path: Path, bases: Mapping[str, Values]) -> tuple[str, Edited]:
    """A set that the user has edited, and the constellation that it was written for."""
    theirs = read_yaml(path)
    if not isinstance(theirs, dict):
        raise InputError(f"{path}: expected lines of 'key: value'. Correct it, or delete it.")
    base, text = bases.get(path.name), decode(path.read_bytes(), path)[0].replace("\u00a0", " ")
    constellation = str((base or theirs).get("constellation")).lower()
    return constellation, Edited(path.name, text, theirs, base)


def outages_of(values: Values) -> list[str]:
    """The paths, in whichever form the set gives them."""
    named = values.get("outages") or []
    each = named if isinstance(named, list) else [named]
    paths = (entry.get("file") if isinstance(entry, dict) else entry for entry in each)
    return [str(path).strip().replace("\\", "/").rstrip("/") for path in paths]


def contents(
    ours: Mapping[str, Values], edited: Mapping[str, Edited]
) -> tuple[dict[str, bytes], dict[str, Values]]:
    """Each file, and its base for the next run. Both arguments are by constellation.

    params.yml is for the first. An edited set keeps its name, and stays if it has no exposure.
    """
    files = {old.file: old.text.encode() for old in edited.values()}
    bases = {old.file: old.base for old in edited.values() if old.base}
    for place, (constellation, values) in enumerate(ours.items()):
        if old := edited.get(constellation):
            file, content = old.file, old.rewritten(values)
        else:
            file = name(constellation) if place or FIRST in files else FIRST
            content = dump_yaml(values).encode()
        files[file], bases[file] = content, values
    return files, bases


def _merged(base: Any, theirs: Any, ours: Any) -> Any:
    if not (isinstance(theirs, dict) and isinstance(ours, dict)):
        return ours if theirs == base else theirs
    base = base if isinstance(base, dict) else {}
    merged = {
        key: _merged(*(values.get(key, _ABSENT) for values in (base, theirs, ours)))
        for key in theirs | ours
    }
    return {key: value for key, value in merged.items() if value is not _ABSENT}


def _changes(node: Any, old: Any, new: Any) -> Iterator[tuple[int, int, str]]:
    """Where the text of a value begins and ends, and what it is to be."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, inner in node.value:
            if key.value in new:
                yield from _changes(inner, old[key.value], new[key.value])
    elif old != new:
        yield node.start_mark.index, node.end_mark.index, json.dumps(new, ensure_ascii=False)

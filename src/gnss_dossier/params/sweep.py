"""The combinations that several sets and sweeps make, each with the name of its folder."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier._support.fingerprint import digest
from gnss_dossier.params.loading import LoadedSet, load_set

MOST_COMBINATIONS = 200
_LONGEST_SUFFIX = 80


@dataclass(frozen=True)
class Combination:
    source: str  # A bundled name or a file.
    changes: tuple[str, ...]  # Those of --set.
    choices: dict[str, str]  # The value of each swept key, as typed.

    @property
    def set_name(self) -> str:
        return Path(self.source).stem

    @property
    def name(self) -> str:
        """A hash is added wherever the name alone could stand for other choices, on any system."""
        suffix = "".join(f"_{key}-{value}" for key, value in self.choices.items())
        plain = all(re.fullmatch(r"[a-z0-9.-]*[a-z0-9]", value) for value in self.choices.values())
        safe = re.sub(r"[^a-z0-9._-]+", "-", suffix.lower()).replace("--", "-")[:_LONGEST_SUFFIX]
        if not plain or safe != suffix:
            safe = f"{safe.rstrip('-')}-{digest(ascii(self.choices).encode())[:8]}"
        return self.set_name + safe

    def load(self) -> LoadedSet:
        swept = (f"{key}={value}" for key, value in self.choices.items())
        return load_set(self.source, [*self.changes, *swept])


def combine(
    sets: Sequence[str], changes: Sequence[str], sweeps: Sequence[str]
) -> list[Combination]:
    """Every set with every choice of the swept values."""
    axes: dict[str, list[str]] = {}
    fixed = [change.partition("=")[0].strip() for change in changes]
    for key, values in map(axis, sweeps):
        # The sweeps come last, so they would silently undo a change at or below their key.
        if undone := [k for k in [*fixed, *axes] if f"{k}.".startswith(f"{key}.")]:
            raise InputError(f"--sweep {key} would undo the choice of {undone[0]}. Give it once.")
        axes[key] = values
    count = len(sets) * math.prod(map(len, axes.values()))
    if count > MOST_COMBINATIONS:
        raise InputError(
            f"That makes {count:,} dossiers, and the limit is {MOST_COMBINATIONS}. Sweep fewer"
            " values."
        )
    stems = Counter(Path(source).stem.casefold() for source in sets)
    if twice := [stem for stem, times in stems.items() if times > 1]:
        raise InputError(f"Two sets are named '{twice[0]}' and would share a folder. Rename one.")
    return [
        Combination(source, tuple(changes), dict(zip(axes, values, strict=True)))
        for source in sets
        for values in itertools.product(*axes.values())
    ]


def axis(sweep: str, example: str = "prior=jeffreys,uniform") -> tuple[str, list[str]]:
    """The key and the values of one --sweep."""
    key, equals, text = (piece.strip() for piece in sweep.partition("="))
    values = _split(text)
    if not (key and equals and all(values)):
        raise InputError(f"--sweep {quoted(sweep)}: expected KEY=A,B,..., as in {example}.")
    if twice := [value for value, times in Counter(values).items() if times > 1]:
        raise InputError(f"--sweep {key} has {quoted(twice[0])} twice. Remove one.")
    return key, values


def _split(text: str) -> list[str]:
    """At each comma outside brackets, so that a value can be a YAML list or mapping."""
    values, depth = [""], 0
    for character in text:
        depth += (character in "[{") - (character in "]}")
        if character == "," and depth == 0:
            values.append("")
        else:
            values[-1] += character
    if depth:
        raise InputError(f"--sweep: the brackets in {quoted(text)} do not match.")
    return [value.strip() for value in values]

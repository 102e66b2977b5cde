"""From the flags of `araim` to the service that they describe, and the cases of a trade study."""

import itertools
import math
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.commands.availability import stated_flags
from gnss_dossier.params import support
from gnss_dossier.params.fields import validated
from gnss_dossier.params.loading import load_set
from gnss_dossier.params.parts.araim_availability import (
    ConstellationBlock,
    SupportBlock,
    SurveyBlock,
    constellation_key,
)
from gnss_dossier.params.service import Service
from gnss_dossier.params.sweep import axis

MOST_CASES = 2000
SWEPT = ("p_sat", "p_const", "ura_m", "ure_m", "b_nom_m")
_SOURCE = "araim"

# A value for each swept key, as `p_sat` or `gps.p_sat`.
Choice = dict[str, float]


def _almanacs(given: Sequence[str], date: str | None) -> dict[str, ConstellationBlock]:
    found: dict[str, ConstellationBlock] = {}
    for text in given:
        name, _, file = (piece.strip() for piece in text.partition("="))
        key = constellation_key(name)
        if not name or not (file or key in NOMINAL):
            raise InputError(
                f"--almanac {quoted(text)}: expected NAME=FILE, as in gps=current.alm. For nominal"
                f" orbits give a name alone: {', '.join(NOMINAL)}."
            )
        if key in map(constellation_key, found):
            raise InputError(f"--almanac names {quoted(name)} twice. Remove one.")
        stated = {"almanac": {"file": str(Path(file).expanduser()), "date": date}} if file else {}
        found[name] = validated(ConstellationBlock, stated, "--almanac")
    if date and not any(block.almanac for block in found.values()):
        raise InputError(
            "--date needs --almanac NAME=FILE. In a set, give the day as almanac: {file, date}."
        )
    return found


def service(arguments: Namespace) -> Service:
    study = load_set(arguments.set).history_study if arguments.set else None
    if arguments.set and not study:
        raise InputError(f"{arguments.set} has no fault history. Leave it out to use the defaults.")
    values = validated(SupportBlock, stated_flags(arguments, SWEPT), _SOURCE).stated
    almanacs = _almanacs(arguments.almanacs, arguments.date)
    found = Service.of(study, almanacs, support.given(values, support.FLAG))
    keys = list(SurveyBlock.model_fields)
    settings = found.settings.model_dump(include=set(keys)) | stated_flags(arguments, keys)
    return replace(found, settings=validated(SurveyBlock, settings, _SOURCE), coarseness=0)


def choices(sweeps: Sequence[str], service: Service) -> list[Choice]:
    """Every combination, with the last key changing fastest."""
    axes: dict[str, list[float]] = {}
    known = [*SWEPT, *(f"{s.key}.{name}" for s in service.systems for name in SWEPT)]
    for typed, texts in (axis(sweep, "p_sat=1e-5,1e-4") for sweep in sweeps):
        system, dot, name = typed.lower().rpartition(".")
        name = name.replace("-", "_")
        key = f"{constellation_key(system)}.{name}" if dot else name
        if key not in known:
            raise InputError(f"--sweep {quoted(typed)} is unknown. {suggestion(key, known)}")
        if undone := [other for other in axes if f".{other}".endswith(f".{key}")]:
            raise InputError(f"--sweep {key} would undo the choice of {undone[0]}. Give it once.")
        axes[key] = [validated(SupportBlock, {name: t}, "--sweep").stated[name] for t in texts]
    if (count := math.prod(map(len, axes.values()))) > MOST_CASES:
        raise InputError(
            f"That makes {count:,} cases, and the limit is {MOST_CASES:,}. Sweep fewer."
        )
    return [dict(zip(axes, row, strict=True)) for row in itertools.product(*axes.values()) if row]


def chosen(service: Service, choice: Choice) -> Service:
    """A swept value is as the flag of its name would be, but may be for one constellation."""
    systems = []
    for system in service.systems:
        values = {key.removeprefix(f"{system.key}."): value for key, value in choice.items()}
        stated = {name: value for name, value in values.items() if name in SWEPT}
        systems.append(system.with_values(support.given(stated, support.FLAG)))
    return replace(service, systems=tuple(systems))

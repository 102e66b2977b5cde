"""The results of a dossier that other code built, which may have lacked some corrections."""

import copy
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

from gnss_dossier import fingerprint, scratch
from gnss_dossier.errors import InputError, TableError, quoted
from gnss_dossier.params.loading import LoadedSet, load_set
from gnss_dossier.pipeline import inputs
from gnss_dossier.pipeline.results import REVISION
from gnss_dossier.pipeline.verification import corrections
from gnss_dossier.pipeline.verification.corrections import READER, READER_REVISION, Results
from gnss_dossier.pipeline.verification.differences import by_place, result_problems, same_value
from gnss_dossier.pipeline.verification.rebuild import Stored, rebuilt_results
from gnss_dossier.pipeline.verification.report import Corrected, Report

# Where a dossier lists what was read from the user's files.
_LISTINGS = [
    f"tables/{name}.csv" for name in ("inputs", "faults", "faults_set_aside", "araim_faults")
]


def check_results(dossier: Stored, stored: Results, version: object) -> Report:
    folder = dossier.folder
    revision = stored.get("revision", 0)
    if type(revision) is not int or revision > REVISION:
        raise InputError(f"Its results have revision {quoted(revision)}. Upgrade gnss-dossier.")
    parameters = str(folder / inputs.FOLDER / inputs.PARAMETERS)
    older_reader = revision < READER_REVISION and _inputs_as_recorded(folder)
    try:
        loaded, changes, doubts = _load_as_then(parameters, older_reader)
    except InputError as error:
        if not (older_reader and isinstance(error, TableError)):
            return Report([f"It cannot be rebuilt: {error}"])
        scope = "Its results could not be derived again, since that file is now refused."
        return Report([], scope, {f"{READER} It refuses this one: {error}": []}, rebuilt=False)
    results, listings = _rebuilt(loaded, dossier)
    # From what the dossier must hold to what is right today, a stage for each correction.
    stages = [results]
    reasons: list[str] = []
    for method in reversed(corrections.METHODS):
        if method.revision > revision:
            stages.insert(0, copy.deepcopy(stages[0]))
            method.undo(stages[0], loaded)
            reasons.insert(0, method.reason)
    if problems := result_problems(stored, stages[0] | {"revision": revision}, same_code=False):
        if not older_reader or listings == _listings(folder):
            return Report(problems)
        stages.insert(0, stored)
        reasons.insert(0, f"{READER} It reads this dossier's faults or exposure otherwise.")
    later = [(d.reason, d.changes(loaded)) for d in corrections.DEFAULTS if d.revision > revision]
    stops = {f"{READER} It now stops here: {doubt}": doubt.cautious for doubt in doubts}
    for reason, more in [*later, *((why, [change]) for why, change in stops.items() if change)]:
        with suppress(InputError):  # The cautious reading of a column may itself be refused.
            if more:
                stages.append(_rebuilt(load_set(parameters, changes + more), dossier)[0])
                reasons.append(reason)
                changes += more
    corrected = _corrected(stages, reasons, _names(stored))
    corrected |= {why: [] for why in stops if not any(why in given for given in corrected)}
    unknown = sorted(_names(stored) - _names(results))
    scope = (
        "A rebuild from its inputs gives the same results.json"
        + ", but for the corrections above" * bool(corrected)
        + f". It was built by other code (gnss-dossier {quoted(version)}), so its pages, PDF and"
        " tables were checked against their hashes only."
        + f" So were these, which this version does not compute from them: {', '.join(unknown)}."
        * bool(unknown)
    )
    return Report([], scope, corrected)


def _inputs_as_recorded(folder: Path) -> bool:
    """Whether its provenance has the hash of each input. An altered log is not a misread one."""
    record = folder / "tables/input_hashes.csv"
    listed = record.read_text("utf-8", "replace") if record.is_file() else ""
    return all(digest in listed for digest in fingerprint.hashes(folder / inputs.FOLDER).values())


def _load_as_then(
    parameters: str, older_reader: bool
) -> tuple[LoadedSet, list[str], list[TableError]]:
    """With each doubt of today's reader settled as the older one settled it, in silence."""
    changes: list[str] = []
    doubts: list[TableError] = []
    while True:
        try:
            return load_set(parameters, changes), changes, doubts
        except TableError as error:
            if not older_reader or error.ignoring in ("", *changes):
                raise
            changes.append(error.ignoring)
            doubts.append(error)


def _listings(folder: Path) -> list[bytes | None]:
    return [path.read_bytes() if (path := folder / name).is_file() else None for name in _LISTINGS]


def _rebuilt(loaded: LoadedSet, dossier: Stored) -> tuple[Results, list[bytes | None]]:
    with scratch.folder() as into:
        return rebuilt_results(loaded, into, dossier), _listings(into)


def _names(results: Any) -> set[str]:
    return {f"{group}.{name}" for group in ("values", "tables") for name in results[group]}


def _corrected(stages: list[Results], reasons: list[str], stored_names: set[str]) -> Corrected:
    shared = stored_names & _names(stages[-1])
    first = {
        group: {name: v for name, v in stages[0][group].items() if f"{group}.{name}" in shared}
        for group in ("values", "tables")
    }
    places = [by_place(stage) for stage in (first, *stages[1:])]
    corrected: Corrected = {}
    for place in places[0]:
        values = [stage.get(place) for stage in places]
        if not same_value(values[0], values[-1], True):
            steps = zip(reasons, pairwise(values), strict=True)
            why = dict.fromkeys(reason for reason, pair in steps if not same_value(*pair, True))
            corrected.setdefault(" ".join(why), []).append((place, values[0], values[-1]))
    return corrected

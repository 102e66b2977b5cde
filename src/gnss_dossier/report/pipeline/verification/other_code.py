"""The results of a dossier that other code built, which may have lacked some corrections."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from gnss_dossier._support import fingerprint, scratch
from gnss_dossier._support.errors import InputError, TableError, quoted
from gnss_dossier.params.loading import LoadedSet, load_set
from gnss_dossier.report.pipeline import inputs, stored_tables
from gnss_dossier.report.pipeline.results import REVISION
from gnss_dossier.report.pipeline.verification import corrections
from gnss_dossier.report.pipeline.verification.corrections import READER
from gnss_dossier.report.pipeline.verification.differences import ROWS, Change, Results, changes
from gnss_dossier.report.pipeline.verification.rebuild import Stored, rebuilt_results
from gnss_dossier.report.pipeline.verification.report import Report

_MOST_NAMED = 4


def check_results(dossier: Stored, stored: Results, version: object) -> Report:
    folder = dossier.folder
    revision = stored.get("revision", 0)
    if type(revision) is not int or revision not in range(REVISION + 1):
        raise InputError(f"Its results have revision {quoted(revision)}. Upgrade gnss-dossier.")
    derivable = f"gnss-dossier {corrections.RELEASES[revision]} can derive it."
    parameters = str(folder / inputs.FOLDER / inputs.PARAMETERS)
    as_recorded = _inputs_as_recorded(folder)
    older_reader = revision < READER.revision and as_recorded
    try:
        loaded, settings, doubts = _load(parameters, older_reader)
    except InputError as error:
        if revision == REVISION or not as_recorded:
            return Report([f"It cannot be rebuilt: {error}"])
        why = f"Its inputs are now refused, so no result could be checked. {derivable}"
        return Report([], corrected={str(error): []}, superseded=why)
    today, listed = _rebuilt(loaded, dossier)

    since = [c for c in corrections.METHODS if c.revision > revision and c.applies(loaded)]
    if older_reader and (doubts or listed != _listed(folder)):
        since.insert(0, READER)
    found = changes(stored, today)
    if unnamed := [c for c in found if not any(known.names(c.name) for known in since)]:
        return Report([change.as_problem() for change in unnamed])
    reasons = {c.place: [known.reason for known in since if known.names(c.name)] for c in found}

    for default in corrections.DEFAULTS:
        if default.revision > revision and (more := default.changes(loaded)):
            settings += more
            before, (today, _) = today, _rebuilt(load_set(parameters, settings), dossier)
            for change in changes(before, today):
                reasons.setdefault(change.place, []).append(default.reason)

    found = [change for change in changes(stored, today) if not change.name.endswith(ROWS)]
    corrected: dict[str, list[Change]] = {f"{READER.reason} {doubt}": [] for doubt in doubts}
    for change in found:
        reason = " ".join(
            dict.fromkeys(reasons.get(change.place, ["It follows from those above."]))
        )
        corrected.setdefault(reason, []).append(change)
    # Nobody relies on the overbound of the generated day.
    real = [c for c in found if loaded.parameters.monitoring.results or "overbounds." not in c.name]
    better = [c.place for c in real if corrections.is_more_favourable(c.name, c.old, c.new)]
    superseded = ""
    if better:
        others = f" and {len(better) - _MOST_NAMED:,} more" if better[_MOST_NAMED:] else ""
        named = "; ".join(better[:_MOST_NAMED]) + others
        superseded = f"These are more favourable than today's: {named}. {derivable}"
    scope = _scope(stored, today, version, bool(corrected))
    return Report([], scope, corrected, _new_reservations(stored, today), superseded)


def _scope(stored: Results, today: Results, version: object, corrected: bool) -> str:
    but = ", but for the corrections above" if corrected else ""
    said = (
        f"A rebuild from its inputs gives the same results.json{but}. It was built by other code"
        f" (gnss-dossier {quoted(version)}), so its pages, PDF and tables were checked against"
        " their hashes only."
    )
    if unknown := sorted(stored["tables"].keys() - today["tables"].keys()):
        said += f" So were these, which this version does not compute: {', '.join(unknown)}."
    return said


def _new_reservations(stored: Results, today: Results) -> list[str]:
    return [
        f"{name}: {', '.join(entry['value'])}"
        for name, entry in today["values"].items()
        if name.endswith("_reservations") and name not in stored["values"] and entry["value"]
    ]


def _inputs_as_recorded(folder: Path) -> bool:
    """Whether its provenance has the hash of each input. An altered log is not a misread one."""
    record = folder / "tables/input_hashes.csv"
    listed = record.read_text("utf-8", "replace") if record.is_file() else ""
    return all(digest in listed for digest in fingerprint.hashes(folder / inputs.FOLDER).values())


def _load(parameters: str, older_reader: bool) -> tuple[LoadedSet, list[str], list[TableError]]:
    """With each doubt of today's reader settled: the cautious way, unless that is refused too."""
    settings: list[str] = []
    doubts: list[TableError] = []
    while True:
        try:
            loaded = load_set(parameters, settings)
            break
        except TableError as error:
            if not older_reader or error.ignoring in ("", *settings):
                raise
            settings.append(error.ignoring)
            doubts.append(error)
    for cautious in filter(None, (doubt.cautious for doubt in doubts)):
        with suppress(InputError):
            loaded = load_set(parameters, [*settings, cautious])
            settings.append(cautious)
    return loaded, settings, doubts


def _listed(folder: Path) -> tuple[Any, ...]:
    return stored_tables.faults(folder), stored_tables.exposure(folder)


def _rebuilt(loaded: LoadedSet, dossier: Stored) -> tuple[Results, tuple[Any, ...]]:
    with scratch.folder() as into:
        return rebuilt_results(loaded, into, dossier), _listed(into)

"""The differences between two snapshots, as `diff --json` prints them."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import zip_longest
from typing import Any

from gnss_dossier.report.pipeline.changes.snapshot import Snapshot
from gnss_dossier.report.pipeline.verification.differences import differences, same_value

INPUTS, SOFTWARE, BOTH, EITHER = "inputs", "software", "inputs and software", "inputs or software"
Changes = dict[str, Any]
Row = dict[str, str]

# These reach the pages, and no result.
_ONLY_WORDS = ("document.", "accepted.", "faults.signals", "title", "commitment.source")
_VERDICTS, _RESERVATIONS = ("_status", "_reason"), "_reservations"


def _differing(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [
        {"name": name, "old": old.get(name), "new": new.get(name)}
        for name in dict.fromkeys([*new, *old])
        if not same_value(old.get(name), new.get(name), True)
    ]


def _identity(row: Row) -> tuple[str, ...]:
    """A fault stays the same one when its time of day becomes known."""
    return (row["onset"][:10], row["satellite"]) if "onset" in row else (row.get("year", ""),)


def _paired(
    old: list[Row], new: list[Row], identity: Callable[[Row], object]
) -> Iterator[tuple[Row | None, Row | None]]:
    """Those that share an identity, without the rows that both sides have."""
    sides: dict[object, list[Counter[Any]]] = defaultdict(lambda: [Counter(), Counter()])
    for side, rows in enumerate([old, new]):
        for row in rows:
            sides[identity(row)][side][tuple(row.items())] += 1
    for was, now in sides.values():
        yield from zip_longest(map(dict, (was - now).elements()), map(dict, (now - was).elements()))


def _faults(old: list[Row], new: list[Row]) -> dict[str, list[Any]]:
    changed = []
    # What is left is paired by its onset, in case its satellite was only written otherwise.
    for identity in _identity, lambda row: row.get("onset") or row.get("year"):
        pairs = list(_paired(old, new, identity))
        changed += [{"old": was, "new": now} for was, now in pairs if was and now]
        old = [was for was, now in pairs if was and not now]
        new = [now for was, now in pairs if now and not was]
    return {"added": new, "removed": old, "changed": changed}


def _cautions(
    old: Snapshot, new: Snapshot, faults: dict[str, list[Any]], changed: bool
) -> Iterator[str]:
    """What whoever signs the new one must answer for."""
    first, last = (str(new.settings.get(f"period.{end}", "")) for end in ("start", "end"))
    lost = sum(
        first <= row.get("onset", "")[:10] <= last for row in faults["removed"] if "onset" in row
    )
    counts = (
        [change[side].get("total", "") for side in ("old", "new")] for change in faults["changed"]
    )
    lost += sum(max(int(a) - int(b), 0) for a, b in counts if a.isdecimal() and b.isdecimal())
    undated = [snapshot.settings.get("faults.undated") or 0 for snapshot in (old, new)]
    if all(type(count) is int for count in undated):  # One that is given a date is a row added.
        lost += max(int(undated[0]) - int(undated[1]) - len(faults["added"]), 0)
    names = [str(snapshot.settings.get("constellation", "")).lower() for snapshot in (old, new)]
    if names[0] != names[1]:
        yield "The two are not of the same constellation, so they are no issues of one assessment."
    elif lost:
        yield f"Faults in this period that were counted, and no longer are: {lost:,}. Justify each."
    marks = [
        [side.settings.get(f"document.{k}") for k in ("number", "issue")] for side in (old, new)
    ]
    if changed and all(marks[0]) and marks[0] == marks[1]:
        yield "The two differ, but have the same number and issue."
    for side, snapshot in ("old", old), ("new", new):
        if snapshot.altered:
            name = snapshot.altered[0][:60]
            yield f"The {side} dossier was altered after its build ({name}): verify it."


def _claims(snapshot: Snapshot) -> dict[str, str]:
    """A claim on a value stays the same claim when the commitment changes."""
    return {
        re.sub(" is at most .*", " is within its commitment", k): v
        for k, v in snapshot.claims.items()
    }


def _durations(snapshot: Snapshot) -> dict[str, Any]:
    rows = snapshot.tables.get("durations")
    names = {"timed": "known", "mean": "mean_hours", "longest": "longest_hours"}
    return {
        f"{row.get('faults')}.{name}": row.get(column)
        for row in (rows if isinstance(rows, list) else ())
        if isinstance(row, dict) and row.get("faults") in ("narrow", "wide")
        for column, name in names.items()
    }


def _cause(name: str, old: Snapshot, new: Snapshot, inputs: bool, software: bool) -> str:
    """Where both changed, today's library reads both sets of inputs, to see what they alone do."""
    if inputs != software:
        return INPUTS if inputs else SOFTWARE
    if not (inputs and old.reread and new.reread and name in old.reread.values):
        return EITHER
    before, after = old.reread.values[name], new.reread.values.get(name)
    if same_value(before, after, True):
        return SOFTWARE
    as_stored = same_value(old.values[name], before, True) and same_value(
        new.values[name], after, True
    )
    return INPUTS if as_stored else BOTH


def compare(old: Snapshot, new: Snapshot) -> Changes:
    settings = _differing(old.settings, new.settings)
    software = _differing(old.versions, new.versions)
    inputs = any(
        not (change["name"].startswith(_ONLY_WORDS) or change["name"].endswith(".note"))
        for change in settings
    )
    values = _differing(old.values, new.values)
    # A result that only one has comes of another choice of parts, or is newer than the other.
    shared = [
        change for change in values if change["name"] in old.values.keys() & new.values.keys()
    ]
    for change in shared:
        change["cause"] = _cause(change["name"], old, new, inputs, bool(software))
    faults = _faults(old.faults, new.faults)
    by_year = [snapshot.reread.exposure_by_year for snapshot in (old, new) if snapshot.reread]
    return {
        "old": {"title": old.title, "built": old.built, "altered": old.altered},
        "new": {"title": new.title, "built": new.built, "altered": new.altered},
        "inputs_changed": inputs,
        "software_changed": bool(software),
        "cautions": list(_cautions(old, new, faults, inputs or bool(shared))),
        "verdicts": [change for change in shared if change["name"].endswith(_VERDICTS)],
        # A dossier from before there were reservations has None for them.
        "reservations": [
            {"cause": SOFTWARE} | change
            for change in values
            if change["name"].endswith(_RESERVATIONS) and (change["old"] or change["new"])
        ],
        "claims": _differing(_claims(old), _claims(new)) if old.claims and new.claims else [],
        "durations": _differing(_durations(old), _durations(new)),
        "results": [
            change for change in shared if not change["name"].endswith((*_VERDICTS, _RESERVATIONS))
        ],
        "only_old": [name for name in old.values if name not in new.values],
        "only_new": [name for name in new.values if name not in old.values],
        "tables": [
            name
            for name, rows in new.tables.items()
            if name in old.tables and any(differences(old.tables[name], rows, ", tables", False))
        ],
        "faults": faults,
        "exposure": _differing(by_year[0], by_year[1]) if len(by_year) == 2 else [],
        "settings": settings,
        "software": software,
    }

"""The changes in plain text, for the command and for the assessment."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from gnss_dossier.display import words
from gnss_dossier.params.catalogue import catalogue
from gnss_dossier.report.pipeline.changes.compare import Changes, Row

_LABELS = {
    "p_sat": "P_sat",
    "p_const": "P_const",
    "faults": "Faults",
    "worst_window_rate_per_hour": "Highest rate of any window",
    "window_months": "Months in a window",
    "exposure_hours": "Satellite-hours",
    **{f"{key}_status": f"Status of P{key[1:]}" for key in ("p_sat", "p_const")},
    **{f"{key}_reason": f"Reason for P{key[1:]}" for key in ("p_sat", "p_const")},
    **{f"{key}_reservations": f"On P{key[1:]}" for key in ("p_sat", "p_const")},
}
_BOUNDS = ("p_sat", "p_const", "worst_window_rate_per_hour", "rate_bound_per_hour")
_NONE = "–"


class Line(NamedTuple):
    topic: str
    what: str
    old: str
    new: str
    cause: str = ""


def _text(value: Any, digits: int) -> str:
    if value is None:
        return _NONE
    if isinstance(value, str):
        return f"hash {value[:10]}" if re.fullmatch("[0-9a-f]{64}", value) else value
    if isinstance(value, list):
        return ", ".join(value) or "none"
    if isinstance(value, bool):
        return str(value).lower()
    size = abs(value)
    whole = 1e4 <= size < 1e13 and digits < 9
    sign = "−" if value < 0 else ""
    return sign + (words.whole(size) if whole else words.short(size, digits))


def _pair(change: dict[str, Any]) -> tuple[str, str]:
    """With digits enough to tell the two apart."""
    pairs = ((_text(change["old"], n), _text(change["new"], n)) for n in (3, 5, 9))
    return next((pair for pair in pairs if pair[0] != pair[1]), (_text(change["old"], 9),) * 2)


def _result_pair(change: dict[str, Any]) -> tuple[str, str]:
    """A bound as the first page has it, unless the change is then too small to see."""
    values = change["old"], change["new"]
    if change["name"] in _BOUNDS and all(type(value) is float for value in values):
        old, new = map(words.bound, values)
        return (old, new) if old != new else _pair(change)
    return _pair(change)


def _duration(change: dict[str, Any]) -> Line:
    scope, _, what = change["name"].removesuffix("_hours").partition(".")
    old, new = _pair(change)
    if what != "known":
        sides = change["old"], change["new"]
        old, new = (words.duration(h) if type(h) in (int, float) else _NONE for h in sides)
    return Line("Durations", f"{what.capitalize()}, of {scope} faults", old, new)


def _fault(row: Row) -> tuple[str, str]:
    """What it is, and what is known of it."""
    if "onset" not in row:
        return f"Count of {row.get('year')}", f"{row.get('total')} ({row.get('wide')} wide)"
    minutes = f"{row['duration_min']} min" if row.get("duration_min") else ""
    known = row["onset"][11:], row.get("scope"), row.get("kind"), minutes, row.get("event")
    return f"{row['onset'][:10]} {row.get('satellite', '')}".strip(), ", ".join(filter(None, known))


def lines(changes: Changes) -> Iterator[Line]:
    """Those that matter most first."""
    labels = dict(_LABELS)
    for part in catalogue().values():
        labels |= {key: headline.label for key, headline in part.headlines.items()}

    def of_values(topic: str, key: str) -> Iterator[Line]:
        for change in sorted(
            changes[key], key=lambda change: [*labels, change["name"]].index(change["name"])
        ):
            label = labels.get(change["name"], change["name"].replace("_", " ").capitalize())
            yield Line(topic, label, *_result_pair(change), change["cause"])

    yield from of_values("Verdict", "verdicts")
    yield from of_values("Reservations", "reservations")
    yield from (Line("Claim", claim["name"], *_pair(claim)) for claim in changes["claims"])
    yield from map(_duration, changes["durations"])
    yield from of_values("Result", "results")
    faults = changes["faults"]
    for what, known in map(_fault, faults["added"]):
        yield Line("Fault added", what, _NONE, known)
    for what, known in map(_fault, faults["removed"]):
        yield Line("Fault removed", what, known, _NONE)
    for change in faults["changed"]:
        yield Line("Fault changed", *_fault(change["old"]), _fault(change["new"])[1])
    for change in changes["exposure"]:
        yield Line("Exposure", f"Hours of {change['name']}", *_pair(change))
    for topic, key in ("Setting", "settings"), ("Software", "software"):
        yield from (Line(topic, change["name"], *_pair(change)) for change in changes[key])


def summary(changes: Changes) -> list[str]:
    """Sentences, with the kind of change first."""
    said = [
        {
            (False, False): "The inputs and the software are the same.",
            (True, False): "The inputs changed, and the software did not.",
            (False, True): "The software changed, and the inputs did not.",
            (True, True): "Both the inputs and the software changed.",
        }[changes["inputs_changed"], changes["software_changed"]]
    ]
    statuses = len({change["name"].rpartition("_")[0] for change in changes["verdicts"]})
    verdicts = words.counted(statuses, "verdict") if statuses else "No verdict"
    claims, results = (
        words.counted(len(changes[f"{noun}s"]), noun) if changes[f"{noun}s"] else f"no {noun}"
        for noun in ("claim", "result")
    )
    said.append(f"{verdicts}, {claims} and {results} changed.")
    if others := [key for key in ("reservations", "durations") if changes[key]]:
        said.append(f"The {words.listing(others)} changed.")
    if counts := [f"{len(rows):,} {fate}" for fate, rows in changes["faults"].items() if rows]:
        said.append(f"Rows of the history: {words.listing(counts)}.")
    if changes["tables"]:
        said.append(f"Tables whose numbers differ: {len(changes['tables']):,}.")
    for side in "old", "new":
        if only := changes[f"only_{side}"]:
            said.append(f"Results that only the {side} dossier has: {len(only):,}.")
    return said

"""Where two results.json differ, and whether two texts do by more than rounding."""

import math
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import Any, NamedTuple

from gnss_dossier._support.errors import quoted

# Processors differ in the last bits of a result, and versions of SciPy in a few more.
_TOLERANCE = 1e-7
_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
_UNROUNDED = re.compile(r"\.\d{6}|\d{10}\.\d")


Results = dict[str, Any]
ROWS = ".*"  # Ends the name of a change in a table's number of rows.


class Change(NamedTuple):
    name: str  # That of a value, or TABLE.COLUMN.
    place: str
    old: Any
    new: Any

    def as_problem(self) -> str:
        return (
            f"results.json, {self.place}: {quoted(self.old)} is stored, but its inputs give"
            f" {quoted(self.new)}."
        )


def is_results(stored: Any) -> bool:
    try:
        changes(stored, stored)
    except (AttributeError, KeyError, TypeError):
        return False
    return True


def changes(stored: Results, today: Results) -> list[Change]:
    """Between two versions. Later code may add results, and reword or drop tables."""
    found = [Change(k, k, stored.get(k), today.get(k)) for k in ("format", "title", "hypothetical")]
    for name, entry in stored["values"].items():
        found.append(Change(name, name, entry["value"], today["values"].get(name, {}).get("value")))
    found = [change for change in found if not same_value(change.old, change.new, True)]
    for name, table in stored["tables"].items():
        if name in today["tables"]:
            found += _table_changes(name, table["rows"], today["tables"][name]["rows"])
    return found


def _labels(rows: list[dict[str, Any]]) -> list[Any]:
    """Names that stay the same when a table gains rows, if a column has such; else numbers."""
    columns = ([row[key] for row in rows] for key in (rows[0] if rows[1:] else ()))
    names = (c for c in columns if all(type(v) is str for v in c) and len(set(c)) == len(c))
    return next(names, list(range(1, len(rows) + 1)))


def _table_changes(name: str, old: list[Any], new: list[Any]) -> Iterator[Change]:
    labels = _labels(old)
    if len(old) != len(new):
        yield Change(name + ROWS, f"table {name}, number of rows", len(old), len(new))
    reworded = len(old) == len(new) and set(labels) != set(_labels(new))
    today = dict(zip(labels if reworded else _labels(new), new, strict=True))
    for label, row in zip(labels, old, strict=True):
        for key, value in row.items():
            if not same_value(value, now := today.get(label, {}).get(key), False):
                yield Change(f"{name}.{key}", f"table {name}, row {label}, {key}", value, now)


def differences(stored: Any, rebuilt: Any, where: str, strict: bool) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(rebuilt, dict):
        for key in dict.fromkeys([*stored, *(rebuilt if strict else ())]):
            if key in stored and key in rebuilt:
                yield from differences(stored[key], rebuilt[key], f"{where}, {key}", strict)
            else:
                problem = "not computed by a rebuild" if key in stored else "missing"
                yield f"{where}, {key}: {problem}."
    elif isinstance(stored, list) and isinstance(rebuilt, list) and len(stored) == len(rebuilt):
        for index, pair in enumerate(zip(stored, rebuilt, strict=True), 1):
            yield from differences(*pair, f"{where}, {index}", strict)
    elif not same_value(stored, rebuilt, strict or not where.startswith(", tables")):
        yield f"{where}: {quoted(stored)} is stored, but its inputs give {quoted(rebuilt)}."


def same_value(stored: Any, rebuilt: Any, words_count: bool) -> bool:
    if {type(stored), type(rebuilt)} <= {int, float}:
        return abs(stored) < 1e308 and math.isclose(stored, rebuilt, rel_tol=_TOLERANCE)
    return bool(stored == rebuilt) or (not words_count and type(stored) is type(rebuilt) is str)


def same_text(stored: str, rebuilt: str) -> bool:
    """Only unrounded numbers may differ. One of a pair may be short: 1e-05 and 9.99…9e-06."""
    first, second = _NUMBER.split(stored), _NUMBER.split(rebuilt)
    return first[::2] == second[::2] and all(
        a == b or (_UNROUNDED.search(f"{a} {b}") and same_value(float(a), float(b), True))
        for a, b in zip(first[1::2], second[1::2], strict=True)
    )


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []

    def handle_data(self, data: str) -> None:
        self.pieces.append(data)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):  # Or two cells would read as one number.
            self.pieces.append("|")


def page_text(html: str) -> str:
    """Without its markup, which differs between versions of the libraries."""
    parser = _Text()
    parser.feed(html)
    parser.close()
    return " ".join("".join(parser.pieces).split())

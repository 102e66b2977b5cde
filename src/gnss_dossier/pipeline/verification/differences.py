"""Where two results.json differ, and whether two texts do by more than rounding."""

import math
import re
from collections.abc import Iterator
from typing import Any

from gnss_dossier.errors import quoted

# Processors differ in the last bits of a result, and versions of SciPy in a few more.
_TOLERANCE = 1e-7
_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
_UNROUNDED = re.compile(r"\.\d{6}|\d{10}\.\d")


def is_results(stored: Any) -> bool:
    try:
        by_place(stored)
    except (AttributeError, KeyError, TypeError):
        return False
    return True


def result_problems(stored: Any, rebuilt: Any, same_code: bool) -> list[str]:
    """Later code may add results, and reword or drop tables."""
    if not same_code:
        tables = {
            name: table for name, table in stored["tables"].items() if name in rebuilt["tables"]
        }
        stored = {**stored, "tables": tables}
    return [f"results.json{where}" for where in differences(stored, rebuilt, "", same_code)]


def differences(stored: Any, rebuilt: Any, where: str, strict: bool) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(rebuilt, dict):
        for key in dict.fromkeys([*stored, *(rebuilt if strict else ())]):
            if key in stored and key in rebuilt:
                yield from differences(stored[key], rebuilt[key], f"{where}, {key}", strict)
            else:
                yield (
                    f"{where}, {key}:"
                    f" {'not computed by a rebuild' if key in stored else 'missing'}."
                )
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


def by_place(results: dict[str, Any]) -> dict[str, Any]:
    """Each value and cell, by a name that stays the same when a table gains or reorders rows."""
    places = {name: entry["value"] for name, entry in results["values"].items()}
    for name, table in results["tables"].items():
        rows = table["rows"]
        columns = ([row[key] for row in rows] for key in (rows[0] if rows else ()))
        names = (c for c in columns if all(type(v) is str for v in c) and len(set(c)) == len(c))
        labels = next(names, None) if len(rows) > 1 else None
        for label, row in zip(labels or range(1, len(rows) + 1), rows, strict=True):
            places |= {f"table {name}, row {label}, {key}": value for key, value in row.items()}
    return places

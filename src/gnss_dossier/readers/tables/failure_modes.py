"""The database of failure modes, with its mixed units; and a table of orbit errors."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import cast, get_args

import numpy as np

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.raim.bias_model import FailureMode, FailureType, Range
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.tables.headings import HOURS_PER_UNIT
from gnss_dossier.readers.tables.layout import ReadOptions, undated_layout
from gnss_dossier.readers.tables.numbers import read_numbers, required_numbers
from gnss_dossier.readers.tables.table import Table
from gnss_dossier.readers.tables.undated import read_undated

MAX_MODES = 200
_REQUIRED = ("probability", "mode, failure mode, name", "per", "type", "exposure, exposure time")
_MODES = undated_layout(*_REQUIRED, "size", "growth, rate", "counted", "note, remark")
_ORBIT_ERRORS = undated_layout("probability", "bias_m, bias")
_METRES = {"m": 1.0, "km": 1000.0, "cm": 0.01}
_HOURS = {unit: HOURS_PER_UNIT[unit] for unit in ("h", "hr", "hour", "hours", "min", "s", "sec")}
_SPEEDS = {f"{m}/{h}": _METRES[m] / _HOURS[h] for m in _METRES for h in _HOURS}
_NUMBER = r"\d[\d.,]*(?:e[-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER})(?:(?:-|–|to)({_NUMBER}))?([a-z/]*)")
_OPTIONAL = {
    "size": re.compile(rf"{_NUMBER}(.{{1,2}}{_NUMBER})?[kc]?m"),
    "growth": re.compile(rf"{_NUMBER}(.{{1,2}}{_NUMBER})?[kc]?m/[a-z]+"),
}
_NEEDS = {"ramp": "growth", "wander": "growth", "step": "size", "noise": "size"}


def _ranges(
    table: Table, name: str, units: Mapping[str, float], example: str
) -> list[Range | None]:
    """A column of '2.5 m/s' or '0-30 m'."""
    lows, highs, scales = [], [], []
    for row, cell in zip(table.numbers, table.column(name), strict=True):
        match = _QUANTITY.fullmatch("".join(cell.lower().split())[:80])
        if cell and not (match and match[3] in units):
            problem = f"the {name} {quoted(cell)} is not understood."
            raise table.error(row, f"{problem} Write it as {example}.")
        lows.append(match[1] if match else "")
        highs.append(match[2] or match[1] if match else "")
        scales.append(units[match[3]] if match else 0.0)
    found: list[Range | None] = []
    limits = read_numbers(table, name, lows), read_numbers(table, name, highs)
    for row, low, high, scale in zip(table.numbers, *limits, scales, strict=True):
        if low is None or high is None:
            found.append(None)
        elif low <= high and 1e-9 <= high * scale <= 1e12:
            found.append((low * scale, high * scale))
        else:
            problem = f"the {name} must be above 0, with the lower end of a range first."
            raise table.error(row, problem)
    return found


def read_failure_modes(
    path: Path, options: ReadOptions, uploads_per_day: float
) -> tuple[list[FailureMode], Reading]:
    table = read_undated(path, _MODES, options, _OPTIONAL)
    table.require("mode", "probability", "per", "type", "exposure")
    if not 1 <= len(table.rows) <= MAX_MODES:
        raise InputError(f"{path} has {len(table.rows):,} modes. Give 1 to {MAX_MODES}.")
    # An event of the whole constellation may hit any one satellite, so it is not shared out.
    hours = {
        "satellite-year": HOURS_PER_YEAR, "constellation-year": HOURS_PER_YEAR,
        "satellite-hour": 1.0, "upload": 24 / uploads_per_day,
    }  # fmt: skip
    words: dict[str, Collection[str]]
    words = {"per": hours, "type": get_args(FailureType), "counted": ("yes", "no")}
    texts = {name: table.column(name) for name in _MODES.headings}
    stated = ["" if cell.lower() == "tbd" else cell for cell in texts["probability"]]
    probabilities = read_numbers(table, "probability", stated)
    sizes = _ranges(table, "size", _METRES, "30 m or 0-30 m")
    growths = _ranges(table, "growth", _SPEEDS, "2.5 m/s, 54 km/h or 0-10 m/h")
    exposures = _ranges(table, "exposure", _HOURS, "1.5-4 h")
    modes = []
    for i, row in enumerate(table.numbers):
        probability, size, growth, exposure = probabilities[i], sizes[i], growths[i], exposures[i]
        cells = {name: column[i] for name, column in texts.items()}
        per = re.sub(r"[\s/_-]+", "-", cells["per"].lower().strip("/ "))
        per = per.replace("sv-", "satellite-")
        kind, counted = cells["type"].lower(), cells["counted"].lower() or "yes"
        for name, word in ("per", per), ("type", kind), ("counted", counted):
            if word not in words[name]:
                cure = suggestion(word, words[name])
                raise table.error(row, f"{name} is {quoted(cells[name])}. {cure}")
        for name in "mode", "probability", "exposure", _NEEDS[kind]:
            if not cells[name]:
                cure = "Give it, or TBD." if name == "probability" else "Give it."
                raise table.error(row, f"a {kind} needs its {name}. {cure}")
        if size and growth and (kind != "ramp" or size[0] != size[1]):
            problem = "only a ramp may have both: one size to start from, and a growth."
            raise table.error(row, problem)
        assert exposure
        rate = None if probability is None else probability / hours[per]
        if rate and rate * exposure[1] > 0.1:
            problem = "so frequent a failure would overlap itself, which the model excludes."
            raise table.error(row, f"{problem} Check 'per'.")
        magnitude = ", then ".join(filter(None, [cells["size"], cells["growth"]]))
        mode = FailureMode(
            cells["mode"],
            cast(FailureType, kind),
            rate,
            size or (0, 0),
            growth or (0, 0),
            exposure,
            counted == "yes" and rate is not None,
            (f"{cells['probability']} per {per}", magnitude),
            cells["note"],
        )
        modes.append(mode)
    return modes, table.reading()


def read_orbit_errors(path: Path, options: ReadOptions) -> tuple[FloatArray, FloatArray, Reading]:
    """Lower edges in metres, and the probability of a bias from each up to the next."""
    table = read_undated(path, _ORBIT_ERRORS, options, {})
    table.require(*_ORBIT_ERRORS.headings)
    edges, probabilities = (np.array(required_numbers(table, n)) for n in ("bias_m", "probability"))
    for row, step in zip(table.numbers[1:], np.diff(edges), strict=True):
        if step <= 0:
            raise table.error(row, "the bias must rise from row to row.")
    if not table.rows or probabilities.sum() > 1 + 1e-9:
        raise InputError(f"{path} needs rows whose probabilities add up to at most 1.")
    return edges, probabilities, table.reading()

"""The database of failure modes, with its mixed units; and a table of orbit errors."""

import re
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import cast, get_args

import numpy as np

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.raim.bias_model import FailureMode, FailureType, Range
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.numbers import read_numbers
from gnss_dossier.readers.tables.table import Table
from gnss_dossier.readers.tables.undated import read_undated

MAX_MODES = 200
_MODES = Layout(
    {
        "mode": ["mode", "failure mode", "name"],
        "probability": ["probability"],
        "per": ["per"],
        "type": ["type"],
        "size": ["size"],
        "growth": ["growth", "rate"],
        "exposure": ["exposure", "exposure time"],
        "counted": ["counted"],
        "note": ["note", "remark"],
    },
    ("probability",),
)
_ORBIT_ERRORS = Layout(
    {"bias_m": ["bias_m", "bias"], "probability": ["probability"]}, ("probability",)
)
_METRES = {"m": 1.0, "km": 1000.0, "cm": 0.01}
_HOURS = {
    "h": 1.0,
    "hr": 1.0,
    "hour": 1.0,
    "hours": 1.0,
    "min": 1 / 60,
    "s": 1 / 3600,
    "sec": 1 / 3600,
}
_SPEEDS = {
    f"{m}/{h}": metres / hours for m, metres in _METRES.items() for h, hours in _HOURS.items()
}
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
    for (row, _), cell in zip(table.rows, table.column(name), strict=True):
        match = _QUANTITY.fullmatch("".join(cell.lower().split())[:80])
        if cell and not (match and match[3] in units):
            raise table.error(
                row, f"the {name} {quoted(cell)} is not understood. Write it as {example}."
            )
        lows.append(match[1] if match else "")
        highs.append(match[2] or match[1] if match else "")
        scales.append(units[match[3]] if match else 0.0)
    found: list[Range | None] = []
    limits = read_numbers(table, name, lows), read_numbers(table, name, highs)
    for (row, _), low, high, scale in zip(table.rows, *limits, scales, strict=True):
        if low is None or high is None:
            found.append(None)
        elif low <= high and 1e-9 <= high * scale <= 1e12:
            found.append((low * scale, high * scale))
        else:
            raise table.error(
                row, f"the {name} must be above 0, with the lower end of a range first."
            )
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
    stated = table.column("probability")
    columns = zip(
        table.rows,
        read_numbers(
            table, "probability", ["" if cell.lower() == "tbd" else cell for cell in stated]
        ),
        _ranges(table, "size", _METRES, "30 m or 0-30 m"),
        _ranges(table, "growth", _SPEEDS, "2.5 m/s, 54 km/h or 0-10 m/h"),
        _ranges(table, "exposure", _HOURS, "1.5-4 h"),
        zip(*map(table.column, _MODES.headings), strict=True),
        strict=True,
    )
    modes = []
    for (row, _), probability, size, growth, exposure, texts in columns:
        cells = dict(zip(_MODES.headings, texts, strict=True))
        per = re.sub(r"[\s/_-]+", "-", cells["per"].lower().strip("/ ")).replace(
            "sv-", "satellite-"
        )
        kind, counted = cells["type"].lower(), cells["counted"].lower() or "yes"
        for name, word, known in [
            ("per", per, hours),
            ("type", kind, get_args(FailureType)),
            ("counted", counted, ("yes", "no")),
        ]:
            if word not in known:
                raise table.error(
                    row, f"{name} is {quoted(cells[name])}. {suggestion(word, known)}"
                )
        for name in "mode", "probability", "exposure", _NEEDS[kind]:
            if not cells[name]:
                cure = "Give it, or TBD." if name == "probability" else "Give it."
                raise table.error(row, f"a {kind} needs its {name}. {cure}")
        if size and growth and (kind != "ramp" or size[0] != size[1]):
            raise table.error(
                row, "only a ramp may have both: one size to start from, and a growth."
            )
        assert exposure
        rate = None if probability is None else probability / hours[per]
        if rate and rate * exposure[1] > 0.1:
            raise table.error(
                row,
                "so frequent a failure would overlap itself, which the model excludes. Check"
                " 'per'.",
            )
        written = (
            f"{cells['probability']} per {per}",
            ", then ".join(filter(None, [cells["size"], cells["growth"]])),
        )
        modes.append(
            FailureMode(
                cells["mode"],
                cast(FailureType, kind),
                rate,
                size or (0, 0),
                growth or (0, 0),
                exposure,
                counted == "yes" and rate is not None,
                written,
                cells["note"],
            )
        )
    return modes, table.reading()


def read_orbit_errors(path: Path, options: ReadOptions) -> tuple[FloatArray, FloatArray, Reading]:
    """Lower edges in metres, and the probability of a bias from each up to the next."""
    table = read_undated(path, _ORBIT_ERRORS, options, {})
    table.require(*_ORBIT_ERRORS.headings)
    columns = [read_numbers(table, name, table.column(name)) for name in _ORBIT_ERRORS.headings]
    rows = list(zip((row for row, _ in table.rows), *columns, strict=True))
    for row, edge, probability in rows:
        if edge is None or probability is None:
            raise table.error(row, "a cell is blank. Fill it in.")
    for before, after in pairwise(rows):
        if after[1] <= before[1]:
            raise table.error(after[0], "the bias must rise from row to row.")
    edges, probabilities = np.array(columns, dtype=float)
    if not rows or probabilities.sum() > 1 + 1e-9:
        raise InputError(f"{path} needs rows whose probabilities add up to at most 1.")
    return edges, probabilities, table.reading()

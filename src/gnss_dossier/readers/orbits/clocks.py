"""The satellites' clocks in a RINEX clock file, versions 2 to 3.04. Stations' are passed over."""

import re
from collections import Counter
from itertools import islice

import numpy as np

from gnss_dossier._support.errors import quoted
from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.broadcast import LIGHT_M_S
from gnss_dossier.orbits.precise import MAX_SAMPLES, Clocks
from gnss_dossier.readers.orbits import columns
from gnss_dossier.readers.orbits.archives import corrupt

_DATED = re.compile(rb"\nAS .{3} +(\d{4} +\d+ +\d+ +\d+ +\d+ +[\d.]+) ")
_LARGEST_S = 0.1  # Beyond what any satellite can broadcast: a mark for an absent value.
_SAMPLED_BYTES, _SAME_M = 4096, 0.01


def covered_days(data: bytes, name: object) -> list[int]:
    """From the GPS epoch, by a sample of its records."""
    found = (
        _DATED.search(data, at, at + _SAMPLED_BYTES) for at in range(0, len(data), _SAMPLED_BYTES)
    )
    times = np.array(list(map(columns.epoch_s, {record[1] for record in found if record})))
    if not np.isfinite(times).any():
        raise corrupt(name, data.count(b"\n") + 1, "it has no satellite's clock")
    days = Counter((times[np.isfinite(times)] // timescales.DAY_S).astype(int).tolist())
    # Neither a closing epoch at midnight nor a garbled one makes another day.
    return sorted(day for day, epochs in days.items() if epochs > 1) or [min(days)]


def read_clocks(data: bytes, name: object) -> tuple[Clocks, list[str]]:
    """The clocks, and remarks on what of them was lost."""
    header = data[: max(data.find(b"END OF HEADER"), 0)]
    # The column of the year. Version 3.04 has longer names.
    years = Counter(
        found.start(1) - found.start() - 1 for found in islice(_DATED.finditer(data), 99)
    )
    if not (header and years):
        raise corrupt(name, data.count(b"\n") + 1, "it has no satellite's clock")
    stated = re.search(rb"\n *([A-Z]{3}) +TIME SYSTEM ID", header)
    scale = stated[1].decode() if stated else "GPS"
    if scale not in timescales.SCALES:
        raise corrupt(name, 1, f"the time system {quoted(scale)} is unknown")
    year = min(years.most_common(1)[0][0], 20)
    lines = columns.matrix(data, name, year + 52)
    rows = np.flatnonzero(columns.words(lines[:, :3]) == b"AS ")
    rows = rows[rows > header.count(b"\n")]
    names, column = columns.satellites(lines[rows, 3:6])
    time_s, field = columns.epochs_s(lines[rows, year : year + 26]), lines[rows, year + 29 :]
    del lines  # Its memory serves what follows.
    clock_s = columns.numbers(field)
    # A number that stops short has lost its exponent.
    kept = (column >= 0) & np.isfinite(time_s + clock_s) & (field[:, -2] != columns.BLANK)
    if not kept.any():
        raise corrupt(name, int(rows[0]) + 1, "none of its satellites' clocks can be read")

    step_s = columns.shortest_step_s(time_s[kept], 30)
    middle_s = np.sort(time_s[kept], kind="stable")[kept.sum() // 2]
    place = (time_s - middle_s) / step_s
    kept &= (np.abs(place - place.round()) < 1e-3) & (
        np.abs(time_s - middle_s) < 8 * timescales.DAY_S
    )
    epoch = place[kept].round().astype(int)
    steps = np.arange(epoch.min(), epoch.max() + 1)
    if steps.size * len(names) > MAX_SAMPLES:
        raise corrupt(name, int(rows[-1]) + 1, f"it must hold 1 to {MAX_SAMPLES:,} clocks")
    clock_m, at = np.full((steps.size, len(names)), np.nan), (epoch - steps[0], column[kept])
    given_m = np.where(np.abs(clock_s) < _LARGEST_S, clock_s, np.nan)[kept] * LIGHT_M_S
    clock_m[at] = given_m
    remarks = columns.lost_lines(name, rows[~kept])
    if (differ := np.abs(clock_m[at] - given_m) > _SAME_M).any():
        clock_m[at[0][differ], at[1][differ]] = np.nan
        remarks.append(
            f"{name} gives {differ.sum():,} clocks twice with different values, first in line"
            f" {rows[kept][differ][0] + 1}. Neither was used. If it is two files, split it."
        )
    clocks = Clocks(names, timescales.to_gps(middle_s + step_s * steps, scale), step_s, clock_m)
    return clocks, remarks

"""SP3 precise orbits and clocks, versions a to d. A line that cannot be read costs that line."""

import re

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.errors import quoted
from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.broadcast import LIGHT_M_S
from gnss_dossier.orbits.precise import CLOCK_EVENT, MANOEUVRE, MAX_SAMPLES, Precise
from gnss_dossier.readers.orbits import columns
from gnss_dossier.readers.orbits.archives import corrupt

_ABSENT_CLOCK_US = 999_999.0
_RADII_M = 6e6, 6e7


def _timing(data: bytes, name: object) -> tuple[float, int, float]:
    """The first epoch in the file's own scale, the number of epochs, and their interval."""
    first, second, *_ = [*data[:300].split(b"\n"), b""]
    try:
        start_s = columns.epoch_s(first[3:31])
        epochs, step_s = int(first[32:39]), float(second[24:38])
    except ValueError:
        start_s = np.nan
    if np.isnan(start_s):
        raise corrupt(name, 1, "the first two lines are not an SP3 header")
    if not (1 <= step_s <= timescales.DAY_S and 1 <= epochs <= MAX_SAMPLES):
        raise corrupt(name, 2, "the interval or the number of epochs is out of range")
    return start_s, epochs, step_s


def covered_days(data: bytes, name: object) -> list[int]:
    """From the GPS epoch. A closing epoch at midnight does not make another day."""
    start_s, epochs, step_s = _timing(data, name)
    last_s = max(start_s + (epochs - 1) * step_s - 1, start_s)
    if last_s - start_s > 400 * timescales.DAY_S:
        raise corrupt(name, 1, "it claims to span over 400 days")
    return list(range(int(start_s // timescales.DAY_S), int(last_s // timescales.DAY_S) + 1))


def _scale(header: bytes, name: object) -> str:
    found = re.search(rb"\n%c .. .. (...)", header)
    scale = found[1].decode("latin-1").replace("ccc", "GPS") if found else "GPS"
    if found and scale not in timescales.SCALES:
        line = header.count(b"\n", 0, found.end()) + 1
        raise corrupt(name, line, f"the time system {quoted(scale)} is unknown")
    return scale


def _epoch_of_lines(
    lines: columns.Text, start_s: float, epochs: int, stated_s: float
) -> tuple[NDArray[np.int64], float]:
    """-1 below an epoch that is unreadable, repeated or not announced. And the true interval."""
    starts = lines[:, 0] == ord("*")
    since_s = columns.epochs_s(lines[starts, 3:31]) - start_s
    step_s = columns.shortest_step_s(since_s, stated_s)
    if stated_s % step_s or starts.sum() < 5:
        step_s = stated_s
    place = np.nan_to_num(since_s / step_s, nan=-1)
    good = (np.abs(place - place.round()) < 1e-6) & (place >= 0) & (since_s < epochs * stated_s)
    _, same, counts = np.unique(place, return_inverse=True, return_counts=True)
    epoch = np.append(-1, np.where(good & (counts[same] == 1), place.round(), -1)).astype(int)
    return epoch[starts.cumsum()], step_s


def _values(lines: columns.Text) -> tuple[FloatArray, NDArray[np.bool_]]:
    """Position and clock in metres, NaN where absent; and whether each line is whole."""
    fields = lines[:, 4:60].reshape(-1, 4, 14)
    values = columns.numbers(fields)
    complete = np.isfinite(values) & (fields[..., -1] != columns.BLANK)
    whole = complete[:, :3].all(axis=1) & (complete[:, 3] | columns.is_blank(fields[:, 3]))
    position, clock = values[:, :3] * 1e3, values[:, 3]
    radius = np.linalg.norm(position, axis=1)
    absent = (radius == 0) | (np.abs(position) > 9.99e8).any(axis=1)
    whole &= absent | ((radius > _RADII_M[0]) & (radius < _RADII_M[1]))
    # A predicted value is no truth to judge a broadcast by.
    position[absent | (lines[:, 79] == ord("P"))] = np.nan
    clock[(np.abs(clock) >= _ABSENT_CLOCK_US) | (lines[:, 75] == ord("P"))] = np.nan
    return np.column_stack([position, clock * 1e-6 * LIGHT_M_S]), whole


def read_sp3(data: bytes, name: object) -> tuple[Precise, list[str]]:
    """The product, and remarks on what of it was lost."""
    start_s, epochs, step_s = _timing(data, name)
    header = data[: max(data.find(b"\n*"), 0)]
    scale = _scale(header, name)
    body, end, rest = data.partition(b"\nEOF")
    lines = columns.matrix(body, name)
    epoch, step_s = _epoch_of_lines(lines, start_s, epochs, step_s)
    rows = np.flatnonzero(lines[:, 0] == ord("P"))
    values, whole = _values(lines[rows])
    names, column = columns.satellites(lines[rows, 1:4])
    kept = whole & (column >= 0) & (epoch[rows] >= 0)
    # A satellite that comes twice is not believed. If several do, an epoch's line is lost, and
    # nothing shows where the next epoch began.
    cell = np.where(kept, epoch[rows] * len(names) + column, -1 - rows)
    _, same, counts = np.unique(cell, return_inverse=True, return_counts=True)
    twice = np.bincount(epoch[rows] + 1, counts[same] > 1)
    kept &= (counts[same] == 1) & (twice[epoch[rows] + 1] <= 2)
    count = int(epoch[rows[kept]].max(initial=-1)) + 1
    if not 0 < count * len(names) <= MAX_SAMPLES:
        raise corrupt(name, len(lines), f"it must hold 1 to {MAX_SAMPLES:,} positions")

    other = ~np.isin(lines[:, 0], list(b"P*VE/")) & ~columns.is_blank(lines)
    other[: header.count(b"\n") + 1] = False
    remarks = columns.lost_lines(name, np.append(rows[~kept], np.flatnonzero(other)))
    if not end and (count < epochs or (epoch[rows] == count - 1).sum() < len(names)):
        remarks.append(f"{name} is cut off at line {len(lines):,}. Download it again.")
    if b"\n*  " in rest:
        remarks.append(f"{name} has epochs after its EOF, which were not read. Split the file.")

    table, flags = np.full((count, len(names), 4), np.nan), np.zeros((count, len(names)), np.int8)
    at, marks = (epoch[rows[kept]], column[kept]), lines[rows[kept], 74:79]
    table[at] = values[kept]
    # Some write an absent clock as zero, which a clock that is otherwise far from it cannot be.
    clock_m = table[..., 3]
    clock_m[(clock_m == 0) & (2 * (np.abs(clock_m) > 300).sum(axis=0) > count)] = np.nan
    flags[at] = CLOCK_EVENT * (marks[:, 0] == ord("E")) + MANOEUVRE * (marks[:, 4] == ord("M"))
    model = re.search(rb"(?i)PCV:IG[SBC](\d\d)", header) or re.match(rb".{46}IG[Sbc](\d\d)", header)
    begins = int(at[0].min())  # A cutting may keep the header of the whole day.
    table, flags = table[begins:], flags[begins:]
    time_s = timescales.to_gps(start_s + step_s * np.arange(begins, count), scale)
    return Precise(
        names, time_s, step_s, table[..., :3], table[..., 3], flags,
        f"IGS{model[1].decode()}" if model else "", b"CLK:BRD" in header,
    ), remarks  # fmt: skip

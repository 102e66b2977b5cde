"""Records that no receiver could have decoded, and those that other stations' files outvote.

The size of an error is never a reason: in 2014 GLONASS did send orbits that were 200 km wrong.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.timeline import Indices, Mask, contents, schedule, streams
from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.broadcast import Messages

Reasons = NDArray[np.object_]  # For each message, why it is set aside; empty if it is kept.

# The resolution of the reference time in each interface document.
_GRID_S = {"G": 16, "E": 60, "C": 8, "R": 900}
_SCALES = {"G": "GPS", "E": "GPS", "C": "BDT", "R": "UTC"}
# Each constellation's semi-major axes, with over 2,000 km to spare.
_AXES_KM = {
    "G": [(24_000, 29_000)],
    "E": [(25_500, 32_000)],
    "C": [(25_500, 30_500), (39_000, 45_000)],
    "R": [(23_000, 28_000)],
}
_MOST_ECCENTRICITY, _MOST_SPEED_M_S = 0.25, 6000
# Far beyond what the fields of any constellation can hold, as when an exponent is garbled.
_LARGEST_CLOCK = 0.07, 1e-6, 1e-9
_LARGEST_ELEMENTS = 1e6, 1e-4, 1e3, 0.1, 1, 0.1, 1e4, 2e6, 0.1, 1e3, 0.1, 4, 1e6, 1e3, 1e-4, 1e-4
_LARGEST_STATE = *[1e8] * 3, *[1e4] * 3, *[0.01] * 3
_EARLY_S = 2 * 3600  # A file may misstate GPS's fit interval, so a message may come this early.
_FRAMES_S, _TOGETHER_S = 60, 300

DAMAGED = "The record is damaged or cut off."
# A satellite may have sent these after all, so they are still measured, and can be leads.
MISTIMED = "It cannot have been sent at the time given."
OUTVOTED = "More of the files give another version of this message."
SOUND_TWIN = "Another record of this message is sound, and this one is not."


def screen(system: str, messages: Messages) -> Reasons:
    """For each record, the reason to set it aside; empty if there is none."""
    usual, lead_s = schedule(system, messages), messages.orbit_s - messages.sent_s
    ahead_s = timescales.to_gps(messages.orbit_s, _SCALES[system]) - messages.orbit_s
    early_s = usual.valid_before_s + (_EARLY_S if system == "G" else 0)
    checks = {
        DAMAGED: np.isnan(messages.orbit).any(axis=1),
        "No satellite can send this reference time.": (
            ((messages.orbit_s - ahead_s) % _GRID_S[system] != 0)
            | (np.abs(messages.orbit_s - messages.clock_s) > 3600)
        ),
        "No satellite of this constellation has such an orbit.": ~_possible_orbit(system, messages),
        "No message can hold one of its values.": _absurd(system, messages),
        "No message can hold this accuracy.": np.isnan(messages.ura_m) & (system != "R"),
        MISTIMED: (lead_s > early_s) | (-lead_s > usual.valid_after_s + 900),
    }
    reasons = np.full(messages.prn.size, "", object)
    for reason, failed in reversed(checks.items()):
        reasons[failed] = reason
    for version, other in twins(system, messages, reasons == ""):
        if len(other.files) > len(version.files) and not version.files & other.files:
            reasons[version.index] = OUTVOTED
    return reasons


def _absurd(system: str, messages: Messages) -> Mask:
    limits = _LARGEST_STATE if system == "R" else _LARGEST_ELEMENTS
    values = np.column_stack([messages.clock, messages.orbit])
    return np.sum(np.abs(values) > [*_LARGEST_CLOCK, *limits], axis=1) > 0


def least_uras_m(messages: Messages) -> FloatArray:
    """The accuracy belongs to the message, so one record's larger value must not hide a fault."""
    _, message = np.unique(contents(messages), return_inverse=True)
    least_m = np.full(message.size, np.nan)
    np.fmin.at(least_m, message, messages.ura_m)
    return least_m[message]


def _possible_orbit(system: str, messages: Messages) -> Mask:
    with np.errstate(over="ignore"):
        if system == "R":
            axis_m = np.linalg.norm(messages.orbit[:, :3], axis=1)
            shaped = np.linalg.norm(messages.orbit[:, 3:6], axis=1) < _MOST_SPEED_M_S
        else:
            eccentricity, axis_m = messages.orbit[:, 4], messages.orbit[:, 6] ** 2
            shaped = (eccentricity >= 0) & (eccentricity < _MOST_ECCENTRICITY)
    sized = [(axis_m > 1e3 * low) & (axis_m < 1e3 * high) for low, high in _AXES_KM[system]]
    return shaped & np.any(sized, axis=0)


@dataclass(frozen=True)
class Version:
    """The records that agree on one message."""

    index: Indices
    files: frozenset[int]
    sent_s: float  # The earliest; NaN if none says.
    issue: float
    healthy: bool


def twins(system: str, messages: Messages, kept: Mask) -> Iterator[tuple[Version, Version]]:
    """Versions of one message that are unlikely both to have been sent, in both orders."""
    index, content = np.flatnonzero(kept), contents(messages)
    key = streams(messages) * 1e10 + messages.orbit_s
    order = index[np.lexsort((content[index], key[index]))]
    differ = (np.diff(key[order]) == 0) & (np.diff(content[order]) != 0)
    groups: dict[float, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row in order[np.isin(key[order], key[order][1:][differ])].tolist():
        groups[key[row]][int(content[row])].append(row)
    for group in groups.values():
        versions = [_version(messages, np.array(rows)) for rows in group.values()]
        yield from (
            pair for pair in permutations(versions, 2) if _exclude_each_other(system, *pair)
        )


def _version(messages: Messages, index: Indices) -> Version:
    return Version(
        index,
        frozenset(messages.file[index].tolist()),
        float(np.fmin.reduce(messages.sent_s[index])),
        float(messages.issue[index[0]]),
        bool(messages.healthy[index[0]]),
    )


def _exclude_each_other(system: str, one: Version, other: Version) -> bool:
    """A satellite does change its flag, or replace a message, under one reference time."""
    apart_s = abs(one.sent_s - other.sent_s)
    if one.healthy != other.healthy:
        return apart_s <= _TOGETHER_S
    if one.issue != other.issue:
        return apart_s < _FRAMES_S
    if not apart_s > _TOGETHER_S:
        return True
    # It was an upload if one station logged both in turn, or if two agree on the later one.
    earlier, later = sorted([one, other], key=lambda version: version.sent_s)
    if one.files & other.files or len(later.files) > 1:
        return False
    # Only for GPS and Galileo must an upload have a new issue of data.
    return system in "GE" or len(earlier.files) > 1

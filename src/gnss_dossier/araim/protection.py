"""The public way to the protection levels of one sky."""

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.levels import UNPROTECTED, Levels, receiver
from gnss_dossier.araim.modes import Events
from gnss_dossier.araim.operations import OPERATIONS, operation_key
from gnss_dossier.araim.subsets import Sky

MOST_SATELLITES = 100
_ROUNDED_UP = 1 + 1e-6  # So that no rounding, here or in a peer, leaves a level too low.


def _numbers(name: str, given: ArrayLike) -> FloatArray:
    try:
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be numbers") from None
    if not np.isfinite(values).all():
        raise ValueError(f"{name} must be finite")
    return values


def _each(name: str, given: ArrayLike, count: int, low: float, high: float) -> FloatArray:
    values = _numbers(name, given)
    if values.shape not in ((), (count,)):
        owner = "constellation" if "const" in name else "satellite"
        raise ValueError(f"{name} must be one number, or {count}: one for each {owner}")
    if ((values < low) | (values > high)).any():
        raise ValueError(f"{name} must be from {low:g} to {high:g}")
    return np.broadcast_to(values, count)


def _directions(line_of_sight: ArrayLike) -> FloatArray:
    sight = _numbers("line_of_sight", line_of_sight)
    sight = sight if sight.size else sight.reshape(0, 3)
    if sight.ndim != 2 or sight.shape[1] != 3 or len(sight) > MOST_SATELLITES:
        raise ValueError(
            f"line_of_sight must have a row of east, north and up for each of at most"
            f" {MOST_SATELLITES} satellites, not the shape {sight.shape}"
        )
    if (np.abs(np.linalg.norm(sight, axis=1) - 1) > 0.01).any():
        raise ValueError("each row of line_of_sight must be a unit vector")
    return sight


def protection_levels(
    line_of_sight: ArrayLike,
    system: ArrayLike,
    integrity_variance_m2: ArrayLike,
    accuracy_variance_m2: ArrayLike,
    *,
    b_nom_m: ArrayLike,
    p_sat: ArrayLike,
    p_const: ArrayLike,
    operation: str = "lpv-200",
    exclusion: bool = False,
    mfd_sat_hours: ArrayLike = 1.0,
    mfd_const_hours: ArrayLike = 1.0,
) -> Levels:
    """VPL, HPL, EMT and vertical accuracy of baseline ARAIM, in metres: see docs/araim-method.md.

    `system` counts from 0, and indexes `p_const` and `mfd_const_hours`. The other arrays have a
    value for each satellite. A sky that cannot be protected has infinite levels.
    """
    sight = _directions(line_of_sight)
    count = len(sight)
    index = _each("system", system, count, 0, MOST_SATELLITES)
    if (index % 1).any():
        raise ValueError("system must be whole numbers")
    in_view, systems = np.unique(index.astype(int), return_inverse=True)
    needed, wide = in_view.max(initial=-1) + 1, _numbers("p_const", p_const)
    if wide.ndim and wide.size < needed:
        raise ValueError(f"p_const has no value for system {needed - 1}; system counts from 0")
    if wide.size == count > max(needed, 4):
        raise ValueError("p_const must have a value for each constellation, not for each satellite")
    known = wide.size if wide.ndim else max(needed, np.size(mfd_const_hours))
    events = Events(
        systems,
        np.append(_each("p_sat", p_sat, count, 0, 1), _each("p_const", wide, known, 0, 1)[in_view]),
        np.append(
            _each("mfd_sat_hours", mfd_sat_hours, count, 1e-6, 1e6),
            _each("mfd_const_hours", mfd_const_hours, known, 1e-6, 1e6)[in_view],
        ),
    )
    sky = Sky(
        sight,
        _each("integrity_variance_m2", integrity_variance_m2, count, 1e-12, 1e18),
        _each("accuracy_variance_m2", accuracy_variance_m2, count, 0, 1e18),
        _each("b_nom_m", b_nom_m, count, 0, 1e9),
        events,
    )
    found = receiver(sky, OPERATIONS[operation_key(operation)], bool(exclusion))
    if found is None:
        return UNPROTECTED
    levels = found.levels
    return levels._replace(vpl_m=levels.vpl_m * _ROUNDED_UP, hpl_m=levels.hpl_m * _ROUNDED_UP)

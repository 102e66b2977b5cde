"""The offset between the broadcast and a product's time scale, which harms no user.

The median over the satellites would swallow a fault that most of them share. So it is removed
only while it is steady, or while other evidence shows that the movement is the product's own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.errors import Truth
from gnss_dossier.monitor.day.samples import LEAST_SATELLITES, median

JUMP_M, ALIGNED_M = 5.0, 10.0
# How far products are from each constellation's time, as a rule. They follow GPS's.
_NEAR_M = {"G": ALIGNED_M, "E": ALIGNED_M, "C": 50.0, "R": 50.0}


@dataclass
class Common:
    """Of one constellation in one product, by epoch."""

    median_m: FloatArray  # Of the clock errors; NaN with too few satellites.
    removed_m: FloatArray  # NaN where no clock can be judged.
    notes: list[str]

    @property
    def left_m(self) -> FloatArray:
        """The error that the satellites still share."""
        return self.median_m - self.removed_m


def _usual_m(values_m: FloatArray, near_m: float) -> float:
    """The median, of the small values if there are any, since a fault may last most of the day."""
    known = values_m[~np.isnan(values_m)]
    small = known[np.abs(known) < near_m]
    ordered = np.sort(small if small.size else known)
    return float(ordered[(ordered.size - 1) // 2]) if ordered.size else np.nan


def _offset_m(
    clock_m: FloatArray, medians_m: FloatArray, other_m: FloatArray, systems: str
) -> float:
    """From another series. With few satellites at a time, from all those of the day."""
    usual = _usual_m(medians_m - other_m, max(map(_NEAR_M.__getitem__, systems)))
    if np.isnan(usual):
        return float(median(median(clock_m - other_m[:, None]), least=LEAST_SATELLITES))
    return usual


def within_product(clocks_m: Mapping[str, FloatArray]) -> dict[str, Common]:
    """From each constellation's clock errors, by epoch and satellite."""
    medians = {
        s: median(errors_m, axis=1, least=LEAST_SATELLITES) for s, errors_m in clocks_m.items()
    }
    moving = {
        s: median_m
        for s, median_m in medians.items()
        if np.fmax.reduce(median_m) - np.fmin.reduce(median_m) > JUMP_M
    }
    found = {}
    for system, median_m in medians.items():
        flat, notes = np.zeros(median_m.size), []
        usual = _offset_m(clocks_m[system], median_m, flat, system)
        others = [
            m + _offset_m(clocks_m[system], median_m, m, system + s)
            for s, m in moving.items()
            if s != system
        ]
        # One that shares the time scale explains the steady epochs too.
        steady = np.abs(median_m - usual) <= JUMP_M
        others = [m for m in others if not median(np.abs(median_m - m)[steady]) > JUMP_M]
        expected = np.array([flat + np.nan_to_num(usual), *others])
        apart = np.nan_to_num(np.abs(median_m - expected), nan=np.inf)
        nearest = expected[apart.argmin(axis=0), np.arange(median_m.size)]
        removed = np.where(apart.min(axis=0) <= JUMP_M, median_m, nearest)
        if len(others) > 1 or (others and system in moving and (removed == median_m).any()):
            # With too few satellites of its own, it follows the product's other constellations.
            followed = median(np.array(others), least=1 + (system not in moving))
            removed = np.where(np.isnan(median_m) & ~np.isnan(followed), followed, removed)
        if (np.abs(removed - expected[0]) > JUMP_M).any():
            notes.append(
                "A product's time scale moves, in several constellations alike. That was removed."
            )
        elif abs(usual) >= ALIGNED_M:
            notes.append(
                f"An offset of over {ALIGNED_M:g} m that all clocks share was taken as one of the"
                " time scales, and removed."
            )
        elif np.isnan(usual) and not np.isnan(clocks_m[system]).all():
            notes.append(
                f"Fewer than {LEAST_SATELLITES} satellites were compared, so no common clock was"
                " removed."
            )
        found[system] = Common(median_m, removed, notes)
    return found


def _align(commons: Sequence[tuple[Truth, Common]]) -> None:
    """A product that lies mostly within a wide fault takes it for its usual offset.

    So where two move alike, the one that covers more of the day says which level is the sound one.
    """
    if not commons:
        return
    truth, widest = max(commons, key=lambda c: np.isfinite(c[1].median_m).sum() * c[0].step_s)
    for other, common in commons:
        apart_m = common.left_m - np.interp(
            other.time_s, truth.time_s, widest.left_m, np.nan, np.nan
        )
        shift_m = float(median(apart_m))
        alike = (np.abs(apart_m - shift_m) <= JUMP_M).sum() > 0.9 * np.isfinite(apart_m).sum()
        if abs(shift_m) > JUMP_M and alike:
            left_m = common.left_m - shift_m
            common.removed_m = np.where(
                np.abs(left_m) <= JUMP_M, common.median_m, common.removed_m + shift_m
            )


def between_products(commons: Sequence[tuple[Truth, Common]]) -> None:
    """Take the jumps out of each product that another contradicts, for one constellation.

    A product that is caught once is not believed alone for the rest of the day.
    """
    _align(commons)
    left = [common.left_m for _, common in commons]
    for (truth, common), left_m in zip(commons, left, strict=True):
        jumped = np.abs(left_m) > JUMP_M
        if not jumped.any():
            continue
        seen: dict[str, FloatArray] = {}
        at_its_epoch = np.zeros(jumped.size, bool)
        for (other, _), other_m in zip(commons, left, strict=True):
            if (solution := other.product.solution) != truth.product.solution:
                there = np.interp(truth.time_s, other.time_s, np.abs(other_m), np.nan, np.nan)
                seen[solution] = np.fmax(seen.get(solution, np.nan), there)
                # Products in other time systems differ by up to 19 s.
                since_s = (truth.time_s - other.time_s[0] + 20) % other.step_s
                at_its_epoch |= (since_s < 40) & (there == 0)
        table = np.array([*seen.values()]).reshape(len(seen), jumped.size)
        outvoted = (table == 0).sum(axis=0) > (table > 0).sum(axis=0)
        if (jumped & outvoted & at_its_epoch).any():
            alone = np.isnan(table).all(axis=0)
            common.removed_m = np.select(
                [np.isnan(left_m) | (jumped & alone), jumped & outvoted],
                [np.nan, common.median_m],
                common.removed_m,
            )
            common.notes.append(
                "A product's clocks move together where another's do not. That was taken as its own"
                " time scale, and removed."
            )
        if (np.abs(common.left_m) > JUMP_M).any():
            common.notes.append(
                "The clocks move together, and nothing shows that the product is at fault. That was"
                " not removed, and counts as a wide fault where it passes the threshold."
            )
        if (np.abs(common.left_m) > JUMP_M).sum() > 0.1 * np.isfinite(common.median_m).sum():
            common.notes.append(
                "The clocks are at two levels, each for hours. Check that the faulted one is not"
                " the one that was taken as sound."
            )

"""The offset between the broadcast and a product's time scale, which harms no user.

The median over the satellites would swallow a fault that most of them share. So it is removed
only while it is steady, or while other evidence shows that the movement is the product's own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.errors import Truth
from gnss_dossier.monitor.day.samples import LEAST_SATELLITES, Level, median

JUMP_M, ALIGNED_M = 5.0, 10.0
# How far products are from each constellation's time, as a rule. They follow GPS's.
_NEAR_M = {"G": ALIGNED_M, "E": ALIGNED_M, "C": 50.0, "R": 50.0}


@dataclass
class Common:
    """Of one constellation in one product, by epoch."""

    median_m: FloatArray  # Of the clock errors; NaN with too few satellites.
    removed_m: FloatArray  # NaN where no clock can be judged.
    notes: list[str]
    own_offset_m: float  # The day's usual value; 0 if another constellation shares it.

    def ends(self, system: str) -> list[tuple[Level, Level]]:
        """Its first level and its last, if it has any."""
        known = np.flatnonzero(~np.isnan(self.left_m))
        if not known.size:
            return []
        first, last = (
            Level(system, float(self.median_m[i]), float(self.removed_m[i])) for i in known[[0, -1]]
        )
        return [(first, last)]

    @property
    def left_m(self) -> FloatArray:
        """The error that the satellites still share."""
        return self.median_m - self.removed_m


def continues(level: Level, shared_m: float) -> bool:
    """Whether the clocks are where they were at that level, on the other side of midnight."""
    return abs(shared_m - level.shared_m) <= max(JUMP_M, abs(level.shared_m - level.sound_m) / 2)


def to_carry(known: Sequence[Level], found: Sequence[Level], backward: bool) -> list[Level]:
    """The levels of a neighbouring day that overrule those that a day has found by itself.

    One day alone takes a fault that fills it for an offset. The earlier day decides, unless the
    later one alone has its sound level near zero.
    """

    def near_zero(level: Level) -> bool:
        return abs(level.sound_m) < _NEAR_M[level.system]

    def overrules(level: Level, other: Level) -> bool:
        decides = near_zero(level) if near_zero(level) != near_zero(other) else not backward
        apart_m = (level.shared_m - level.sound_m) - (other.shared_m - other.sound_m)
        # The other constellations' offsets wander by several metres from day to day.
        least_m = JUMP_M if level.system in "GE" else ALIGNED_M
        return decides and continues(level, other.shared_m) and abs(apart_m) > least_m

    return [
        level
        for level in known
        if any(level.system == other.system and overrules(level, other) for other in found)
    ]


def _carried_m(median_m: FloatArray, carried: Sequence[Level]) -> float | None:
    """The sound level of a neighbouring day that this series goes on from, or leads to."""
    known = median_m[~np.isnan(median_m)]
    for level in carried if known.size else ():
        if continues(level, known[0]) or continues(level, known[-1]):
            near = known[np.abs(known - level.sound_m) <= JUMP_M]
            return float(median(near)) if near.size else level.sound_m
    return None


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


def within_product(
    clocks_m: Mapping[str, FloatArray], carried: Sequence[Level]
) -> dict[str, Common]:
    """From each constellation's clock errors, by epoch and satellite."""
    medians = {
        s: median(errors_m, axis=1, least=LEAST_SATELLITES) for s, errors_m in clocks_m.items()
    }
    moving = {
        s: median_m
        for s, median_m in medians.items()
        if np.fmax.reduce(median_m) - np.fmin.reduce(median_m) > JUMP_M
    }
    usuals = {s: _offset_m(clocks_m[s], m, np.zeros(m.size), s) for s, m in medians.items()}
    found = {}
    for system, median_m in medians.items():
        flat, notes = np.zeros(median_m.size), []
        given = _carried_m(median_m, [level for level in carried if level.system == system])
        usual = usuals[system] if given is None else given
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
        alike = [s for s in usuals if s != system and abs(usuals[s] - usual) < abs(usual) / 2]
        found[system] = Common(median_m, removed, notes, 0.0 if alike else usual)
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

"""Many skies through the kernel. They are sorted by the numbers in view, which fix the modes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim import kernel, sighting
from gnss_dossier.araim.downdates import Work
from gnss_dossier.araim.lanes import WIDTH
from gnss_dossier.araim.levels import receiver
from gnss_dossier.araim.modes import Flags, Indices, TooManyModesError
from gnss_dossier.araim.operations import Operation
from gnss_dossier.araim.plans import Plan, Threat, plan
from gnss_dossier.araim.range_errors import ionosphere_variance_m2, local_variance_m2
from gnss_dossier.araim.scenario import Case, Scenario
from gnss_dossier.orbits import frames

_SKIES_AT_ONCE = 1280  # About what a core has cache for.
_TABLE_STEPS = 8192  # Interpolation then errs by under a millionth of a variance.
_MOST_PLAN_BYTES = 200e6


class _Plans:
    """A cache that is bounded in bytes, since one plan may be a thousand times another."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], Plan | bool] = {}
        self._bytes = 0

    def get(
        self, threat: Threat, counts: tuple[int, ...], operation: Operation, exclusion: bool
    ) -> Plan | bool:
        """Without a plan: whether that is for too many modes."""
        key = threat, counts, operation, exclusion
        if (found := self._known.get(key)) is None:
            try:
                found = plan(*key) or False
            except TooManyModesError:
                found = True
            if self._bytes > _MOST_PLAN_BYTES:
                self._known, self._bytes = {}, 0
            self._known[key] = found
            self._bytes += 2000 + (0 if isinstance(found, bool) else sum(a.nbytes for a in found))
        return found


_PLANS = _Plans()


@dataclass(frozen=True)
class Batch:
    """Skies with the same numbers in view."""

    counts: tuple[int, ...]
    epoch: Indices
    place: Indices
    skies: FloatArray  # As the kernel takes them.

    def levels(self, case: Case, tight: bool) -> FloatArray | None:
        """VPL, HPL, EMT and accuracy as rows; None if there are too many modes to find them.

        Unless `tight`, they are only good for a comparison with the operation's limits.
        """
        planned = _PLANS.get(case.threat, self.counts, case.operation, case.exclusion)
        if isinstance(planned, bool):
            return None if planned else np.full((4, self.place.size), np.inf)
        found = np.zeros((5, math.ceil(self.place.size / WIDTH), WIDTH))
        work = Work.of(self.counts, case.errors, len(planned.deleted))
        kernel.levels(self.skies, work, planned, case.operation.limits_m, tight, found)
        found = found.reshape(5, found[0].size)[:, : self.place.size]
        for index in np.flatnonzero(found[4]):  # The plan only counts satellites, so NumPy judges.
            rows = self.skies.reshape(-1, work.system.size, 4, WIDTH)[index // WIDTH]
            sky = case.sky(work.system, rows[:, :3, index % WIDTH], rows[:, 3, index % WIDTH])
            user = receiver(sky, case.operation, case.exclusion)
            found[:4, index] = user.levels if user else np.inf
        return np.where(found[1] < np.inf, found[:4], np.inf)

    def within(self, case: Case, known: Flags | None = None) -> Flags | None:
        """Which skies are within the limits. A block that is all `known` to be is passed over."""
        if known is None or not self.skies.size:
            levels = self.levels(case, tight=False)
            limits = case.operation.limits_m[:, None]
            return None if levels is None else np.logical_and.reduce(levels <= limits)
        block = np.arange(known.size) // WIDTH
        open_blocks = np.unique(block[~known])
        is_open, found = np.isin(block, open_blocks), known.copy()
        skies = self.skies.reshape(-1, sum(self.counts), 4, WIDTH)[open_blocks]
        rest = Batch(
            self.counts, self.epoch[is_open], self.place[is_open], skies.reshape(-1, 4, WIDTH)
        )
        found[is_open] = rest.within(case)
        return found


@lru_cache(4)
def _variances(signals: str, keys: tuple[str, ...]) -> tuple[FloatArray, Indices]:
    """A table for each constellation, and the first like it: to read fewer spares the cache."""
    sine = np.minimum(np.arange(_TABLE_STEPS + 2) / _TABLE_STEPS, 1)
    tables = [local_variance_m2(np.degrees(np.arcsin(sine)), signals, key) for key in keys]
    return np.array(tables), np.array(
        [[np.array_equal(a, b) for b in tables] for a in tables]
    ).argmax(1)


def batches(
    scenario: Scenario, lat_deg: FloatArray, lon_deg: FloatArray, positions_m: FloatArray
) -> Iterator[Batch]:
    """The sky of each place at each epoch of `positions_m`, once."""
    axes = frames.local_axes(lat_deg, lon_deg).reshape(-1, 9)
    users = np.hstack([frames.surface_position_m(lat_deg, lon_deg), axes])
    positions = np.ascontiguousarray(positions_m.swapaxes(1, 2))
    radix = np.add(scenario.sizes, 1)
    place_values = np.cumprod(radix) // radix
    seen = np.empty((len(positions), len(users), math.ceil(scenario.system.size / 64)), np.int64)
    codes = np.empty(seen.shape[:2], np.int64)
    mask_sine = math.sin(math.radians(scenario.mask_deg))
    sighting.in_view(users, positions, mask_sine, place_values[scenario.system], seen, codes)
    # Sixteen bits are sorted in one pass.
    small = codes.ravel().astype(np.min_scalar_type(radix.prod()))
    order = np.argsort(small, kind="stable")
    variances, table_of = _variances(scenario.signals, scenario.keys)
    room = np.empty((1, 12, WIDTH))
    for alike in np.split(order, np.flatnonzero(np.diff(small[order])) + 1):
        counts = tuple((small[alike[0]] // place_values % radix).tolist())
        tables = np.repeat(table_of, counts)
        # The last sky fills up the last block.
        every = np.divmod(np.append(alike, alike[[-1] * (-alike.size % WIDTH)]), len(users))
        for first in range(0, alike.size, _SKIES_AT_ONCE):
            chosen = np.array([indices[first : first + _SKIES_AT_ONCE] for indices in every])
            skies = np.empty((chosen.shape[1] // WIDTH * tables.size, 4, WIDTH))
            sighting.directions(users, positions, seen, chosen, tables, variances, room, skies)
            if scenario.signals != "dual" and tables.size:
                blocks = skies.reshape(-1, tables.size, 4, WIDTH)
                lat, lon = (x[chosen[1]].reshape(-1, 1, WIDTH) for x in (lat_deg, lon_deg))
                sight = np.moveaxis(blocks[:, :, :3], 2, 0)
                blocks[:, :, 3] += ionosphere_variance_m2(lat, lon, sight, scenario.signals)
            yield Batch(
                counts, chosen[0, : alike.size - first], chosen[1, : alike.size - first], skies
            )

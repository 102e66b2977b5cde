"""How much of the day the vertical protection level is within the alert limit."""

import math
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.executors import executor
from gnss_dossier.orbits import frames
from gnss_dossier.orbits.almanac import Almanac
from gnss_dossier.raim.levels import exact_level
from gnss_dossier.raim.model import detectable_bias, range_sigma_m

DAY_S = 86400
_EPOCHS_AT_ONCE, _USERS_AT_ONCE = 288, 2048
_NODES = np.arange(128.0) / (128 - np.arange(128))  # Evenly spaced in slope / (1 + slope).


@cache
def _level_tables(most_freedom: int, p_fa: float, p_md: float) -> FloatArray:
    """The exact level is convex in the slope, so to interpolate this is never optimistic."""
    freedom = np.arange(1, max(most_freedom, 1) + 1)[:, None]
    noise = np.full(freedom.shape, -special.ndtri(p_md))
    return np.hstack(
        [exact_level(_NODES, freedom, p_fa, p_md), detectable_bias(freedom, p_fa, p_md), noise]
    )


def world_grid(step_deg: float) -> tuple[FloatArray, FloatArray]:
    """Latitudes from pole to pole, and longitudes from 180 W up to but without 180 E."""
    lat = -90 + step_deg * np.arange(math.floor(180 / step_deg + 1e-9) + 1)
    lon = -180 + step_deg * np.arange(math.ceil(360 / step_deg - 1e-9))
    return lat.round(9), lon.round(9)


def area_mean(lat_deg: FloatArray, values: FloatArray) -> FloatArray:
    """Over the last two axes, which are latitude and longitude."""
    return np.average(values.mean(axis=-1), axis=-1, weights=np.cos(np.radians(lat_deg)))


@dataclass(frozen=True)
class Scenario:
    almanac: Almanac
    start_s: float  # In the almanac's time.
    step_s: float
    ura_m: float
    mask_deg: float
    p_fa: float
    p_md: float

    @property
    def epochs(self) -> int:
        """The number of steps in a day."""
        return math.ceil(DAY_S / self.step_s - 1e-9)

    def sky(
        self, lat_deg: float, lon_deg: float, epoch: int
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Azimuths, elevations and sigmas of the satellites above the mask."""
        positions = self.almanac.positions_m(self.start_s + epoch * self.step_s)
        azimuth, elevation = frames.look_angles_deg(lat_deg, lon_deg, positions)
        seen = elevation >= self.mask_deg
        return azimuth[seen], elevation[seen], range_sigma_m(elevation[seen], self.ura_m)

    @cached_property
    def _constants(self) -> tuple[float, FloatArray, FloatArray, FloatArray]:
        sine = np.minimum(np.arange(4098) / 4096, 1)
        weights = range_sigma_m(np.degrees(np.arcsin(sine)), self.ura_m) ** -2
        tables = _level_tables(self.almanac.prn.size - 4, self.p_fa, self.p_md)
        return math.sin(math.radians(self.mask_deg)), weights, _NODES, tables

    def _positions(self) -> Iterator[FloatArray]:
        for first in range(0, self.epochs, _EPOCHS_AT_ONCE):
            epochs = np.arange(first, min(first + _EPOCHS_AT_ONCE, self.epochs))
            yield self.almanac.positions_m(self.start_s + epochs * self.step_s)

    def _levels(self, users: FloatArray, positions: FloatArray) -> Iterator[FloatArray]:
        from gnss_dossier.raim import kernel

        for first in range(0, len(users), kernel.BLOCK):
            block = np.ascontiguousarray(users[first : first + kernel.BLOCK].T)
            levels = np.empty((2, len(positions), block.shape[1]))
            kernel.protection_levels(block, positions, *self._constants, levels)
            yield levels

    def levels_m(self, lat_deg: ArrayLike, lon_deg: ArrayLike) -> FloatArray:
        """Conventional and exact levels, by epoch and place. For a few places."""
        users = _users(lat_deg, lon_deg)
        return np.hstack(
            [np.dstack(list(self._levels(users, positions))) for positions in self._positions()]
        )

    def availability(
        self,
        lat_deg: ArrayLike,
        lon_deg: ArrayLike,
        alert_limits_m: Iterable[float],
        watch: Callable[[Iterator[FloatArray], int], Iterable[FloatArray]] = lambda parts, _: parts,
    ) -> FloatArray:
        """Shares of the day, by alert limit, method and place. `watch` can show the progress."""
        limits, users = list(alert_limits_m), _users(lat_deg, lon_deg)
        grid = np.array(np.broadcast_arrays(lat_deg, lon_deg))
        # Users in one block should see the same satellites, so the world is taken in tiles.
        (lat, lon), shape = grid.reshape(2, -1), grid.shape[1:]
        spacing = max(math.sqrt(360 * 180 / len(users)), 1e-9)
        order = np.lexsort((lat, lon, lat // (8 * spacing)))
        parts = np.split(users[order], range(_USERS_AT_ONCE, len(users), _USERS_AT_ONCE))
        once = list(self._positions()) if self.epochs <= _EPOCHS_AT_ONCE else None

        def count(part: FloatArray) -> FloatArray:
            total = np.zeros((len(limits), 2, len(part)))
            for positions in once or self._positions():
                blocks = self._levels(part, positions)
                total += np.dstack(
                    [np.array([(b <= limit).sum(axis=1) for limit in limits]) for b in blocks]
                )
            return total

        _ = self._constants  # Once, before the threads need it.
        with executor(lambda: ThreadPoolExecutor(os.cpu_count()), None) as pool:
            counts = np.dstack(list(watch(pool.map(count, parts), len(parts))))
        return (counts[..., np.argsort(order)] / self.epochs).reshape(len(limits), 2, *shape)


def _users(lat_deg: ArrayLike, lon_deg: ArrayLike) -> FloatArray:
    position = frames.surface_position_m(lat_deg, lon_deg)
    up = frames.local_axes(lat_deg, lon_deg)[..., 2, :]
    return np.concatenate([position, up], axis=-1).reshape(-1, 6)

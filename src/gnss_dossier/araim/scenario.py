"""A day of skies, and what a receiver is told and asked under them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim import range_errors
from gnss_dossier.araim.modes import Indices
from gnss_dossier.araim.operations import Operation
from gnss_dossier.araim.plans import Threat
from gnss_dossier.araim.subsets import Sky
from gnss_dossier.orbits import frames
from gnss_dossier.orbits.almanac import Almanac

DAY_S = 86400


class Support(NamedTuple):
    """What a receiver is told of one constellation."""

    p_sat: float
    mfd_sat_hours: float  # The mean fault duration.
    p_const: float
    mfd_const_hours: float
    ura_m: float
    ure_m: float
    b_nom_m: float


@dataclass(frozen=True)
class Case:
    """One question to put to every sky."""

    support: tuple[Support, ...]  # In the order of the constellations.
    operation: Operation
    exclusion: bool

    @cached_property
    def threat(self) -> Threat:
        narrow = tuple((support.p_sat, support.mfd_sat_hours) for support in self.support)
        wide = tuple((support.p_const, support.mfd_const_hours) for support in self.support)
        return Threat(narrow, wide)

    @cached_property
    def errors(self) -> FloatArray:
        """A row for each constellation: URA squared, URE squared, and the nominal bias."""
        rows = [(support.ura_m**2, support.ure_m**2, support.b_nom_m) for support in self.support]
        return np.array(rows, float)

    def sky(self, system: Indices, sight: FloatArray, local_variance_m2: FloatArray) -> Sky:
        integrity, accuracy, bias = self.errors[system].T
        events = self.threat.events(tuple(np.bincount(system, minlength=len(self.support))))
        return Sky(sight, integrity + local_variance_m2, accuracy + local_variance_m2, bias, events)

    def varied(self, name: str, value: float) -> "Case":
        """With that value for the first constellation. A URA scales every URA and URE alike."""
        first, *others = self.support
        if name != "ura_m" or not first.ura_m:
            return replace(self, support=(first._replace(**{name: value}), *others))
        scale = value / first.ura_m
        scaled = (s._replace(ura_m=scale * s.ura_m, ure_m=scale * s.ure_m) for s in self.support)
        return replace(self, support=tuple(scaled))

    def only_loosens(self, other: "Case") -> bool:
        """Whether it has the other's levels, and no tighter limit on them."""
        first, second = (replace(c, operation=c.operation.limited_only_by()) for c in (self, other))
        return first == second and all(self.operation.limits_m >= other.operation.limits_m)


class Constellation(NamedTuple):
    key: str
    almanac: Almanac
    start_s: float  # Of the day, in the almanac's time.


@dataclass(frozen=True)
class Scenario:
    constellations: tuple[Constellation, ...]
    step_s: float = 300
    mask_deg: float = 5
    signals: str = "dual"

    @property
    def epochs(self) -> int:
        return math.ceil(DAY_S / self.step_s - 1e-9)

    @cached_property
    def sizes(self) -> list[int]:
        """How many satellites each constellation has."""
        return [constellation.almanac.prn.size for constellation in self.constellations]

    @cached_property
    def system(self) -> Indices:
        """For each satellite, the index of its constellation."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def positions_m(self, epoch: ArrayLike) -> FloatArray:
        """Earth-fixed, by epoch, satellite and coordinate."""
        seconds = np.multiply(epoch, self.step_s)
        each = [c.almanac.positions_m(c.start_s + seconds) for c in self.constellations]
        return np.concatenate(each, axis=-2)

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(constellation.key for constellation in self.constellations)

    def sky(self, case: Case, lat_deg: float, lon_deg: float, epoch: int) -> tuple[Sky, Indices]:
        """With the places of its satellites among all those of the almanacs."""
        fixed = frames.line_of_sight(lat_deg, lon_deg, self.positions_m(epoch))
        sight = fixed @ frames.local_axes(lat_deg, lon_deg).T
        elevation_deg = np.degrees(np.arcsin(np.clip(sight[:, 2], -1, 1)))
        seen = np.flatnonzero(elevation_deg >= self.mask_deg)
        sight, system = sight[seen], self.system[seen]
        each = [range_errors.local_variance_m2(elevation_deg, self.signals, k) for k in self.keys]
        local = np.array(each)[system, seen]
        local += range_errors.ionosphere_variance_m2(lat_deg, lon_deg, sight.T, self.signals)
        return case.sky(system, sight, local), seen

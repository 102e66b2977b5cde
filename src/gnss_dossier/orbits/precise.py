"""Precise orbits and clocks, and the antenna point to which those clocks refer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits.timescales import DAY_S

MAX_SAMPLES = 2_000_000  # Epochs times satellites, in one file.
CLOCK_EVENT, MANOEUVRE = 1, 2
# The pair that precise products combine: each frequency's name in ANTEX, and its megahertz.
SIGNAL_PAIRS = {
    "G": {"G01": 1575.42, "G02": 1227.60},
    "R": {"R01": 1602.0, "R02": 1246.0},
    "E": {"E01": 1575.42, "E05": 1176.45},
    "C": {"C02": 1561.098, "C06": 1268.52},
}


def first_share(system: str) -> float:
    """The weight of the first frequency in the ionosphere-free combination."""
    first, second = SIGNAL_PAIRS[system].values()
    return first**2 / (first**2 - second**2)


@dataclass(frozen=True)
class Clocks:
    """By epoch and satellite; NaN where the file has no value."""

    satellites: list[str]
    time_s: FloatArray  # GPS seconds, evenly spaced.
    step_s: float
    clock_m: FloatArray


@dataclass(frozen=True)
class Precise:
    """As `Clocks`, with the orbits."""

    satellites: list[str]
    time_s: FloatArray
    step_s: float
    position_m: FloatArray  # As a rule, of the centre of mass.
    clock_m: FloatArray
    flags: NDArray[np.int8]  # The sum of CLOCK_EVENT and MANOEUVRE, where they apply.
    antenna_model: str = ""  # As IGS14, if the file says.
    says_broadcast: bool = False  # Whether its header says that its clocks are the broadcast ones.

    @property
    def clocks(self) -> Clocks:
        return Clocks(self.satellites, self.time_s, self.step_s, self.clock_m)


@dataclass(frozen=True)
class AntennaOffset:
    satellite: str
    from_s: float
    until_s: float
    body_m: tuple[float, float, float]  # Ionosphere-free.


@dataclass(frozen=True)
class Antennas:
    model: str
    offsets: Sequence[AntennaOffset]

    def body_m(self, satellite: str, time_s: float) -> tuple[float, float, float] | None:
        """The antenna's offset in the satellite's frame; None if none is valid then."""
        valid = (
            o for o in self.offsets if o.satellite == satellite and o.from_s <= time_s <= o.until_s
        )
        return next((offset.body_m for offset in valid), None)


def unit(vectors: FloatArray) -> FloatArray:
    """The vectors along the last axis, scaled to length 1."""
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def sun_direction(time_s: FloatArray) -> FloatArray:
    """Earth-fixed, to a tenth of a degree: it only turns offsets of decimetres."""
    days = time_s / DAY_S - 7300.5  # From J2000.
    anomaly = np.radians(357.528 + 0.9856003 * days)
    longitude = np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly))
    tilt, turn = np.radians(23.439), np.radians(280.46062 + 360.98564737 * days)
    x, y, z = np.cos(longitude), np.sin(longitude) * np.cos(tilt), np.sin(longitude) * np.sin(tilt)
    return np.stack(
        [x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn), z], axis=-1
    )


def antenna_point_m(position_m: FloatArray, body_m: FloatArray, time_s: FloatArray) -> FloatArray:
    """For the nominal attitude: z to the Earth, and x on the side of the Sun."""
    z = -unit(position_m)
    y = unit(np.cross(z, sun_direction(time_s)))
    return (
        position_m + body_m[..., :1] * np.cross(y, z) + body_m[..., 1:2] * y + body_m[..., 2:] * z
    )

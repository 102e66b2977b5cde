"""Broadcast navigation messages, and the orbit and clock that each gives."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits import kepler
from gnss_dossier.orbits.frames import EARTH_RATE_RAD_S
from gnss_dossier.orbits.kepler import SECONDS_PER_WEEK

LIGHT_M_S = 299_792_458.0
SYSTEM_NAMES = {
    "G": "GPS",
    "R": "GLONASS",
    "E": "Galileo",
    "C": "BeiDou",
    "J": "QZSS",
    "I": "NavIC",
    "S": "SBAS",
}
# The gravitational constant and the Earth's rate of each interface document.
_CONSTANTS = {
    "G": (kepler.GPS_GRAVITY_M3_S2, EARTH_RATE_RAD_S),
    "E": (3.986004418e14, EARTH_RATE_RAD_S),
    "C": (3.986004418e14, 7.292115e-5),
}
_PZ90_GRAVITY, _PZ90_RADIUS_M = 3.986004418e14, 6378136.0
_PZ90_J2, _PZ90_RATE = 1.08262575e-3, 7.292115e-5


@dataclass(frozen=True)
class Messages:
    """Those of one constellation, an element or row for each. Times are GPS seconds."""

    prn: NDArray[np.int64]
    sent_s: FloatArray  # NaN if the file does not say.
    orbit_s: FloatArray  # The orbit's reference time.
    clock_s: FloatArray  # The clock's.
    clock: FloatArray  # Offset, rate and acceleration, for the signal pair of precise products.
    # In RINEX's order, from Crs to IDOT. For GLONASS: position, velocity and acceleration.
    orbit: FloatArray
    ura_m: FloatArray  # NaN for GLONASS.
    healthy: NDArray[np.bool_]  # Neither flagged nor marginal.
    preferred: NDArray[np.bool_]  # False for Galileo's I/NAV, which stands in for F/NAV.
    fit_s: FloatArray  # GPS alone states one.
    issue: FloatArray  # Of the data.
    file: NDArray[np.int64]  # Its place among the files that were joined.
    line: NDArray[np.int64]

    def __getitem__(self, index: NDArray[np.int64]) -> "Messages":
        return Messages(*(getattr(self, field.name)[index] for field in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence["Messages"]) -> "Messages":
        return cls(
            *(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(cls))
        )


def states(
    system: str, messages: Messages, time_s: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Earth-fixed position and velocity, and the clock in metres, of each message at its own time.

    The clock is without the periodic effect of relativity, as in precise products.
    """
    age = time_s - messages.clock_s
    clock_m = LIGHT_M_S * (
        messages.clock[:, 0] + age * (messages.clock[:, 1] + age * messages.clock[:, 2])
    )
    if system == "R":
        position, velocity = _integrated(messages.orbit, time_s - messages.orbit_s)
        # GLONASS alone has that effect in its clock.
        relativity_m = 2 * np.einsum("ij,ij->i", position, velocity) / LIGHT_M_S
        return position, velocity, clock_m + relativity_m
    position = _keplerian(system, messages, time_s)
    return position, _keplerian(system, messages, time_s + 1) - position, clock_m


def _keplerian(system: str, messages: Messages, time_s: FloatArray) -> FloatArray:
    elements = np.ascontiguousarray(messages.orbit.T)
    crs, motion, anomaly, cuc, e, cus, root, of_week_s = elements[:8]
    cic, node, cis, tilt, crc, perigee, node_rate, tilt_rate = elements[8:]
    gravity, spin = _CONSTANTS[system]
    age = time_s - messages.orbit_s
    eccentric = kepler.eccentric_anomaly(anomaly + (np.sqrt(gravity) / root**3 + motion) * age, e)
    latitude = kepler.true_anomaly(eccentric, e) + perigee
    cos, sin = np.cos(2 * latitude), np.sin(2 * latitude)
    # The frame is first held still, as it stood at the reference time.
    x, y, z = kepler.from_plane(
        root**2 * (1 - e * np.cos(eccentric)) + crc * cos + crs * sin,
        latitude + cuc * cos + cus * sin,
        tilt + tilt_rate * age + cic * cos + cis * sin,
        node + node_rate * age - spin * (of_week_s % SECONDS_PER_WEEK),
    ).T
    # BeiDou gives its GEOs in a frame that is tilted by five degrees.
    lean = np.radians(5) * ((system == "C") & ((messages.prn <= 5) | (messages.prn >= 59)))
    cos, sin = np.cos(lean), np.sin(lean)
    y, z = y * cos - z * sin, y * sin + z * cos
    cos, sin = np.cos(spin * age), np.sin(spin * age)
    return np.stack([x * cos + y * sin, y * cos - x * sin, z], axis=-1)


def _integrated(orbit: FloatArray, age_s: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Runge-Kutta over GLONASS's equations of motion, in steps of about a minute."""
    state, pull = orbit[:, :6].T.copy(), orbit[:, 6:].T.copy()

    def rate(now: FloatArray) -> FloatArray:
        x, y, z, vx, vy, vz = now
        square = x * x + y * y + z * z
        central = _PZ90_GRAVITY / square**1.5
        oblate = 1.5 * _PZ90_J2 * central * _PZ90_RADIUS_M**2 / square
        inward = central + oblate * (1 - 5 * z * z / square)
        ax = (_PZ90_RATE**2 - inward) * x + 2 * _PZ90_RATE * vy
        ay = (_PZ90_RATE**2 - inward) * y - 2 * _PZ90_RATE * vx
        return np.array(
            [vx, vy, vz, ax + pull[0], ay + pull[1], pull[2] - (inward + 2 * oblate) * z]
        )

    steps = 15
    step = age_s / steps
    for _ in range(steps):
        a = rate(state)
        b = rate(state + step / 2 * a)
        c = rate(state + step / 2 * b)
        state = state + step / 6 * (a + 2 * b + 2 * c + rate(state + step * c))
    return state[:3].T, state[3:].T

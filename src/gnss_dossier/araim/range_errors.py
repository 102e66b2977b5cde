"""The variance that the air and the aircraft add to a range, in square metres.

Second-hand from Stanford's MAAST for ARAIM 2, which cites EUROCAE ED-259A.
"""

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray

_SHELL = 6378.137 / 6728.137  # The Earth's radius over that of the ionosphere.
_DELAY_OVER_L1 = {"dual": 0.0, "l1": 1.0, "l5": 1.793270}


def local_variance_m2(elevation_deg: ArrayLike, signals: str, constellation: str) -> FloatArray:
    """The troposphere, multipath and noise. On L1, all but Galileo get the model of GPS."""
    angle = np.asarray(elevation_deg, dtype=float)
    troposphere = (0.12 * 1.001) ** 2 / (0.002001 + np.sin(np.radians(angle)) ** 2)
    if signals == "dual":
        multipath, noise = 0.34 + 0.40 * np.exp(-angle / 14), 0.018 + 40 / (261 + angle**2)
        return troposphere + 0.4**2 + multipath**2 + noise**2
    floor, rise, scale_deg = 0.13, 0.53, 10
    if signals == "l5":
        floor, rise, scale_deg = 0.11, 0.18, 15
    elif constellation == "galileo":
        floor, rise, scale_deg = 0.13, 0.17, 13
    multipath, noise = floor + rise * np.exp(-angle / scale_deg), 0.11 + 0.13 * np.exp(-angle / 4)
    return troposphere + multipath**2 + noise**2


def ionosphere_variance_m2(
    lat_deg: ArrayLike, lon_deg: ArrayLike, sight: FloatArray, signals: str
) -> FloatArray:
    """What one frequency cannot remove. `sight` has east, north and up on its first axis."""
    east, north, up = sight
    lat, level = np.radians(lat_deg), np.hypot(east, north)
    angle = np.arctan2(level, up) - np.arcsin(_SHELL * level)  # At the Earth's centre.
    along, out = np.cos(angle), np.sin(angle) / np.maximum(level, 1e-12)
    pierce_lat = np.arcsin(np.clip(np.sin(lat) * along + np.cos(lat) * out * north, -1, 1))
    turn = np.arctan2(out * east, np.cos(lat) * along - np.sin(lat) * out * north)
    from_pole = np.radians(np.subtract(lon_deg, 291.06)) + turn
    magnetic_deg = np.abs(np.degrees(pierce_lat) + 11.52 * np.cos(from_pole))
    vertical_m = np.where(magnetic_deg < 20, 9.0, np.where(magnetic_deg > 55, 6.0, 4.5))
    return (_DELAY_OVER_L1[signals] * vertical_m) ** 2 / (1 - (_SHELL * level) ** 2)

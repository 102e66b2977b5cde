"""Changes in the Earth's orientation as distances on its surface: Walter et al., section V."""

import math

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits.frames import EARTH_RADIUS_M, EARTH_RATE_RAD_S


def pole_shift_m(angle_mas: ArrayLike) -> FloatArray:
    """The most that tilting the axis by so many milliarcseconds moves a point on the ground."""
    return np.asarray(angle_mas) * math.radians(1e-3 / 3600) * EARTH_RADIUS_M


def spin_shift_m(day_length_ms: ArrayLike) -> FloatArray:
    """How far the equator lags in one day that is longer by so many milliseconds."""
    return np.asarray(day_length_ms) * 1e-3 * EARTH_RATE_RAD_S * EARTH_RADIUS_M

"""The range-error models of the SBAS minimum operational performance standards (DO-229)."""

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray

_SHELL_RADIUS_RATIO = 6378137.0 / (6378137.0 + 350e3)


def troposphere_sigma_m(elevation_deg: ArrayLike) -> FloatArray:
    return 0.12 * 1.001 / np.sqrt(0.002001 + np.sin(np.radians(elevation_deg)) ** 2)


def multipath_sigma_m(elevation_deg: ArrayLike) -> FloatArray:
    return 0.13 + 0.53 * np.exp(-np.asarray(elevation_deg) / 10)


def airborne_sigma_m(elevation_deg: ArrayLike) -> FloatArray:
    """Multipath, and the noise of a receiver of accuracy class B."""
    return np.hypot(
        multipath_sigma_m(elevation_deg), 0.11 + 0.13 * np.exp(-np.asarray(elevation_deg) / 4)
    )


def obliquity(elevation_deg: ArrayLike) -> FloatArray:
    """Slant over vertical delay, for a thin ionosphere 350 km up."""
    return 1 / np.sqrt(1 - (_SHELL_RADIUS_RATIO * np.cos(np.radians(elevation_deg))) ** 2)

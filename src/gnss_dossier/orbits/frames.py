"""Users on the WGS 84 ellipsoid, and their lines of sight."""

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray

EARTH_RADIUS_M = 6378137.0
EARTH_RATE_RAD_S = 7.2921151467e-5
_FLATTENING = 1 / 298.257223563
_ECCENTRICITY_SQUARED = _FLATTENING * (2 - _FLATTENING)


def local_axes(lat_deg: ArrayLike, lon_deg: ArrayLike) -> FloatArray:
    """East, north and up as the rows of the last two axes, in Earth-fixed coordinates."""
    lat, lon = np.broadcast_arrays(np.radians(lat_deg), np.radians(lon_deg))
    east = np.stack([-np.sin(lon), np.cos(lon), np.zeros_like(lon)], axis=-1)
    up = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)
    return np.stack([east, np.cross(up, east), up], axis=-2)


def surface_position_m(lat_deg: ArrayLike, lon_deg: ArrayLike) -> FloatArray:
    up = local_axes(lat_deg, lon_deg)[..., 2, :]
    radius = EARTH_RADIUS_M / np.sqrt(1 - _ECCENTRICITY_SQUARED * up[..., 2:] ** 2)
    return radius * up * [1, 1, 1 - _ECCENTRICITY_SQUARED]


def line_of_sight(lat_deg: ArrayLike, lon_deg: ArrayLike, satellites_m: ArrayLike) -> FloatArray:
    """Earth-fixed unit vectors from the user. Users and satellites broadcast."""
    offset = np.asarray(satellites_m) - surface_position_m(lat_deg, lon_deg)
    return offset / np.linalg.norm(offset, axis=-1, keepdims=True)


def look_angles_deg(
    lat_deg: ArrayLike, lon_deg: ArrayLike, satellites_m: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """Azimuth and elevation."""
    sight = line_of_sight(lat_deg, lon_deg, satellites_m)
    east, north, up = np.moveaxis((local_axes(lat_deg, lon_deg) @ sight[..., None])[..., 0], -1, 0)
    return np.degrees(np.arctan2(east, north)) % 360, np.degrees(
        np.arctan2(up, np.hypot(east, north))
    )


def geometry_matrix(azimuth_deg: ArrayLike, elevation_deg: ArrayLike) -> FloatArray:
    """A row for each satellite: how its range changes with east, north, up and the clock."""
    azimuth, elevation = np.broadcast_arrays(np.radians(azimuth_deg), np.radians(elevation_deg))
    level = np.cos(elevation)
    columns = [-level * np.sin(azimuth), -level * np.cos(azimuth), -np.sin(elevation)]
    return np.stack([*columns, np.ones_like(level)], axis=-1)


def projection(geometry: FloatArray, sigma_m: ArrayLike) -> FloatArray:
    """Weighted least squares, from range errors to east, north, up and the clock.

    An infinite sigma leaves a satellite out.
    """
    weight = 1 / np.asarray(sigma_m, dtype=float)
    return np.linalg.pinv(geometry * weight[..., None]) * weight[..., None, :]

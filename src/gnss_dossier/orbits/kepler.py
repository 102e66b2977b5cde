"""Keplerian orbits, as almanacs and broadcast messages give them (IS-GPS-200)."""

from datetime import date

import numpy as np

from gnss_dossier._support.domain import FloatArray

GPS_GRAVITY_M3_S2 = 3.986005e14
GPS_EPOCH = date(1980, 1, 6)
SECONDS_PER_WEEK = 604800


def eccentric_anomaly(mean_anomaly: FloatArray, eccentricity: FloatArray) -> FloatArray:
    anomaly = mean_anomaly + eccentricity * np.sin(mean_anomaly)
    for _ in range(8):  # Newton's method; ample for eccentricities below 0.5.
        residual = anomaly - eccentricity * np.sin(anomaly) - mean_anomaly
        if not (np.abs(residual) > 1e-14).any():
            break
        anomaly = anomaly - residual / (1 - eccentricity * np.cos(anomaly))
    return anomaly


def true_anomaly(anomaly: FloatArray, eccentricity: FloatArray) -> FloatArray:
    return np.arctan2(
        np.sqrt(1 - eccentricity**2) * np.sin(anomaly), np.cos(anomaly) - eccentricity
    )


def from_plane(
    radius_m: FloatArray, latitude_argument: FloatArray, inclination: FloatArray, node: FloatArray
) -> FloatArray:
    """A position in the orbit's plane, turned into the frame in which `node` is measured."""
    x, y = radius_m * np.cos(latitude_argument), radius_m * np.sin(latitude_argument)
    level, cos, sin = y * np.cos(inclination), np.cos(node), np.sin(node)
    return np.stack(
        [x * cos - level * sin, x * sin + level * cos, y * np.sin(inclination)], axis=-1
    )

"""Satellite positions from an almanac, and the standard constellation of DO-229."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits import kepler
from gnss_dossier.orbits.frames import EARTH_RATE_RAD_S

# RTCA DO-229, appendix B: each plane's node, and the mean anomalies in it, in radians.
_DO229_PLANES = {
    4.762078504: (4.67968151, 2.823698384, 0.2037846435, 0.7296523471),
    5.809276055: (1.412948749, 3.025283912, 5.410101802, 3.567034112),
    0.5732882994: (1.952604554, 0.2058790386, 5.928290057, 4.215947528),
    1.620485851: (2.360138934, 4.632906686, 0.6135879518, 2.920913223),
    2.667683402: (3.439101478, 5.281296503, 5.823919368, 1.153069224),
    3.714880953: (4.169347237, 6.025330363, 1.836191093, 2.362233329),
}


@dataclass(frozen=True)
class Almanac:
    """An element of each array for each satellite. Angles are in radians."""

    prn: FloatArray
    eccentricity: FloatArray
    reference_s: FloatArray  # From the start of the week in which times are counted.
    inclination: FloatArray
    node_rate_per_s: FloatArray
    root_axis: FloatArray  # The square root of the semi-major axis in metres.
    node_at_week: FloatArray
    perigee: FloatArray
    mean_anomaly: FloatArray

    def shifted(self, later_s: FloatArray) -> "Almanac":
        """The same orbits, for elements whose own week starts so much later."""
        node = self.node_at_week + EARTH_RATE_RAD_S * later_s
        return replace(self, reference_s=self.reference_s + later_s, node_at_week=node)

    def positions_m(self, seconds: ArrayLike) -> FloatArray:
        """Earth-fixed, by time, satellite and coordinate. Times may run on past the week's end."""
        now = np.asarray(seconds, dtype=float)[..., None]
        elapsed, e = now - self.reference_s, self.eccentricity
        motion = np.sqrt(kepler.GPS_GRAVITY_M3_S2) / self.root_axis**3
        anomaly = kepler.eccentric_anomaly(self.mean_anomaly + motion * elapsed, e)
        return kepler.from_plane(
            self.root_axis**2 * (1 - e * np.cos(anomaly)),
            kepler.true_anomaly(anomaly, e) + self.perigee,
            self.inclination,
            self.node_at_week + self.node_rate_per_s * elapsed - EARTH_RATE_RAD_S * now,
        )


def walker_constellation(radius_km: float, inclination_deg: float) -> Almanac:
    """Walker's pattern 24/3/1: three planes of eight, each 15 degrees ahead of the one before."""
    rows = [
        (prn, 0, 0, np.radians(inclination_deg), 0, np.sqrt(1000 * radius_km), node, 0, anomaly)
        for prn in range(1, 25)
        for plane, slot in [divmod(prn - 1, 8)]
        for node, anomaly in [np.radians([120 * plane, 45 * slot + 15 * plane])]
    ]
    return Almanac(*np.array(rows).T)


def do229_constellation() -> Almanac:
    """The nominal 24 satellites, in circular orbits."""
    slots = [(node, anomaly) for node, plane in _DO229_PLANES.items() for anomaly in plane]
    rows = [
        (prn, 0, 344063, 0.9599310886, 0, 5153.620087, node, 0, anomaly)
        for prn, (node, anomaly) in enumerate(slots, 1)
    ]
    return Almanac(*np.array(rows).T)

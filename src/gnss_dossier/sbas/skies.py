"""Real geometries of the DO-229 constellation and the GEOs, with each range's errors."""

from collections.abc import Sequence

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits import frames
from gnss_dossier.orbits.almanac import do229_constellation
from gnss_dossier.sbas import ranging
from gnss_dossier.sbas.ranging import Overbounds, Source

_EVERY_DEG, _EVERY_S = 15, 1800


def sample_skies(
    gps: Source, geos: Sequence[Source], geo_bias_m: float, givei: int, shared: Overbounds
) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """Geometry matrices, broadcast sigmas, actual sigmas and biases, by sky and satellite.

    Each satellite has its least UDREI. One below the mask has an infinite broadcast sigma.
    """
    grid = np.s_[::_EVERY_DEG, ::_EVERY_DEG, None, None]
    lat, lon = (
        x[grid] for x in np.meshgrid(ranging.LATITUDES_DEG, ranging.LONGITUDES_DEG, indexing="ij")
    )
    moving = do229_constellation().positions_m(np.arange(0, 86400, _EVERY_S))
    columns = []
    for source in gps, *geos:
        fixed = source.position_m is not None
        positions = (
            moving if source.position_m is None else np.tile(source.position_m, (len(moving), 1, 1))
        )
        azimuth, elevation = frames.look_angles_deg(lat, lon, positions)
        udrei = min(source.udre)
        factor = source.delta_udre[grid] if fixed else 1.0
        terms = ranging.broadcast_terms_m(udrei, givei, np.abs(elevation), factor)
        broadcast, actual, bias = ranging.range_errors_m(terms, source.udre[udrei], shared)
        broadcast[elevation < ranging.MASK_DEG] = np.inf
        if fixed:
            bias = bias + geo_bias_m
        columns.append([azimuth, elevation, broadcast, actual, bias])
    joined = np.concatenate([np.array(column) for column in columns], axis=-1)
    azimuth, elevation, broadcast, actual, bias = joined.reshape(5, -1, joined.shape[-1])
    return frames.geometry_matrix(azimuth, elevation), broadcast, actual, bias

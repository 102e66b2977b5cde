"""Broadcast sigmas, actual sigmas and biases: Walter, Blanch and Altshuler, eqs. 8 to 10."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits import error_models, frames

# DO-229: the variances in square metres for each UDREI and GIVEI, from zero.
UDRE_VARIANCE = (
    0.052, 0.0924, 0.1444, 0.283, 0.4678, 0.8315, 1.2992, 1.8709, 2.5465, 3.326, 5.1968, 20.787,
    230.9661, 2078.695,
)  # fmt: skip
GIVE_VARIANCE = (
    0.0084, 0.0333, 0.0749, 0.1331, 0.2079, 0.2994, 0.4075, 0.5322, 0.6735, 0.8315, 1.1974, 1.8709,
    3.326, 20.787, 187.0826,
)  # fmt: skip
MASK_DEG = 5.0
GEO_RADIUS_M = 42_164_170.0
# The region that the paper searches, at steps of one degree.
LATITUDES_DEG, LONGITUDES_DEG = np.arange(15.0, 76), np.arange(-170.0, -54)


class Overbound(NamedTuple):
    """Of an error divided by its broadcast sigma."""

    mean: float
    sigma: float


@dataclass(frozen=True)
class Overbounds:
    """Of the errors that all satellites share."""

    ionosphere: Overbound
    troposphere: Overbound
    receiver: Overbound
    nominal_bias_m: float


@dataclass(frozen=True)
class Source:
    """All GPS satellites, or one GEO, as seen from each place that is searched."""

    name: str
    udre: Mapping[int, Overbound]  # By UDREI.
    elevation_deg: FloatArray  # NaN below the mask.
    delta_udre: FloatArray


def gps_source(udre: Mapping[int, Overbound]) -> Source:
    """At each degree of elevation above the mask, with no MT28 factor."""
    elevation = np.arange(MASK_DEG, 90.5)
    return Source("GPS", udre, elevation, np.ones_like(elevation))


def geo_position_m(longitude_deg: float) -> FloatArray:
    """In Earth-fixed coordinates."""
    return GEO_RADIUS_M * frames.local_axes(0, longitude_deg)[2]


def delta_udre(sight: FloatArray, root: FloatArray, rounding: float) -> FloatArray:
    """The factor of message type 28 on the UDRE; `root` is its scaled Cholesky factor."""
    return np.linalg.norm(sight @ root[:, :3].T + root[:, 3], axis=-1) + rounding


def assumed_mt28(longitude_deg: float) -> FloatArray:
    """A made-up factor: 1 at 40 N, 100 W, and about 2 at the far corner of the region."""
    growth = 15.0
    centre = frames.line_of_sight(40, -100, geo_position_m(longitude_deg))
    return np.block([[growth * np.eye(3), -growth * centre[:, None]], [np.zeros(3), 1.0]])


@lru_cache(maxsize=16)  # A search over the other inputs asks for it hundreds of times.
def _view(longitude_deg: float) -> tuple[FloatArray, FloatArray]:
    """The line of sight to a GEO, and its elevation, from each place of the region."""
    place = LATITUDES_DEG[:, None], LONGITUDES_DEG, geo_position_m(longitude_deg)
    return frames.line_of_sight(*place), frames.look_angles_deg(*place)[1]


def geo_source(
    name: str,
    udre: Mapping[int, Overbound],
    longitude_deg: float,
    root: FloatArray,
    rounding: float,
) -> Source:
    """Over the paper's region. `root` and `rounding` are those of `delta_udre`."""
    sight, elevation = _view(longitude_deg)
    masked = np.where(elevation >= MASK_DEG, elevation, np.nan)
    return Source(name, udre, masked, delta_udre(sight, root, rounding))


def broadcast_terms_m(
    udrei: int, givei: int, elevation_deg: ArrayLike, factor: ArrayLike = 1.0
) -> FloatArray:
    """The four sigmas of eq. 8, on the first axis."""
    return np.array(
        np.broadcast_arrays(
            np.sqrt(UDRE_VARIANCE[udrei]) * np.asarray(factor),
            np.sqrt(GIVE_VARIANCE[givei]) * error_models.obliquity(elevation_deg),
            error_models.troposphere_sigma_m(elevation_deg),
            error_models.airborne_sigma_m(elevation_deg),
        )
    )


def range_errors_m(
    terms_m: FloatArray, udre: Overbound, shared: Overbounds
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Broadcast sigma, actual sigma and bias (eqs. 8 to 10). Means add whatever their sign."""
    means, sigmas = np.transpose([udre, shared.ionosphere, shared.troposphere, shared.receiver])
    squares = terms_m**2
    bias = np.tensordot(np.abs(means), terms_m, 1) + shared.nominal_bias_m
    return np.sqrt(squares.sum(axis=0)), np.sqrt(np.tensordot(sigmas**2, squares, 1)), bias


@dataclass(frozen=True)
class Envelope:
    """For each pair of UDREI and GIVEI, the worst of three quantities over all places.

    Each is taken at its own worst place, so together they bound a satellite at any place.
    """

    udrei: FloatArray
    givei: FloatArray
    alpha: FloatArray
    broadcast_m: FloatArray
    bias_ratio: FloatArray  # The bias over the broadcast sigma.


def envelope(source: Source, giveis: Sequence[int], shared: Overbounds) -> Envelope:
    """Search a source's places, for each of its UDREIs and each of `giveis`."""
    seen = np.isfinite(source.elevation_deg)
    unit = broadcast_terms_m(0, 0, source.elevation_deg[seen], source.delta_udre[seen])
    rows = []
    for udrei, udre in source.udre.items():
        for givei in giveis:
            of_udre = UDRE_VARIANCE[udrei] / UDRE_VARIANCE[0]
            scale = [of_udre, GIVE_VARIANCE[givei] / GIVE_VARIANCE[0], 1, 1]
            broadcast, actual, bias = range_errors_m(unit * np.sqrt(scale)[:, None], udre, shared)
            alpha, bias_ratio = (broadcast / actual).min(), (bias / broadcast).max()
            rows.append((udrei, givei, alpha, broadcast.min(), bias_ratio))
    return Envelope(*np.array(rows).T)

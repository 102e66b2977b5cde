"""Subset solutions for the kernel, each from the full one by rank-one downdates.

A constellation's clock is eliminated by taking its lines of sight about their weighted mean. That
leaves a symmetric 3 by 3 matrix, held as its upper triangle. Every value is a `Lanes`.
"""

from typing import Any, NamedTuple

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.lanes import WIDTH, Lanes, every, get, if_above, inner, put, size
from gnss_dossier.araim.modes import Indices
from gnss_dossier.araim.plans import Plan

Triple = Any
Triangle = Any

# Columns of `Work.satellites`, after east, north and up.
WEIGHT, ACCURACY, SOLUTION = 3, 4, 5
# Columns of `Work.systems`: a mean and its weight, as the subset and as the full set have them.
_FULL, _TRIANGLE, KEPT = 4, 8, 14
DOUBT = 5  # The column of `Work.bounds` that marks a sky with a subset that is nearly singular.
_CLEAR = 1e-11  # A thousand times what `Sky.observable` asks, and rounding still spares 5 digits.


class Work(NamedTuple):
    """The kernel's memory, for one block of skies."""

    system: Indices  # Of each satellite.
    errors: FloatArray  # For each constellation: URA squared, URE squared and the nominal bias.
    satellites: FloatArray
    systems: FloatArray
    terms: FloatArray  # For each mode and axis: the sigma, then the threshold plus the bias.
    bounds: FloatArray  # The lower and the upper, for east, north, up, EMT and accuracy.

    @classmethod
    def of(cls, counts: tuple[int, ...], errors: FloatArray, modes: int) -> "Work":
        """Zeroed arrays for so many satellites of each constellation, and so many modes."""
        shapes = (sum(counts), 8), (len(counts), 17), (modes, 6), (2, 6)
        system = np.repeat(np.arange(len(counts)), counts)
        return cls(system, errors, *(np.zeros((*shape, WIDTH)) for shape in shapes))


@inner
def triple(array: FloatArray, row: int, column: int) -> Triple:
    """Three neighbouring columns of a row, from `column` on."""
    return get(array, row, column), get(array, row, column + 1), get(array, row, column + 2)


@inner
def put_triple(array: FloatArray, row: int, column: int, values: Triple) -> None:
    for axis in range(3):
        put(array, row, column + axis, values[axis])


@inner
def plus(a: Triple, factor: Lanes, b: Triple) -> Triple:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@inner
def times(m: Triangle, vector: Triple) -> Triple:
    ((a, b, c), (d, e, f)), (x, y, z) = m, vector
    return a * x + b * y + c * z, b * x + d * y + e * z, c * x + e * y + f * z


@inner
def matrix(work: Work, system: int) -> Triangle:
    return triple(work.systems, system, _TRIANGLE), triple(work.systems, system, _TRIANGLE + 3)


@inner
def offset(work: Work, index: int) -> Triple:
    """A line of sight, less the mean of its constellation in the subset."""
    mean = triple(work.systems, work.system[index], 0)
    return plus(triple(work.satellites, index, 0), every(-1.0), mean)


@inner
def _with_square(m: Triangle, scale: Lanes, vector: Triple) -> Triangle:
    x, y, z = vector
    return plus(m[0], scale * x, vector), plus(m[1], scale, (y * y, y * z, z * z))


@inner
def _downdate(m: Triangle, work: Work, index: int) -> Triangle:
    """Take a satellite out of its constellation's mean, and out of `m`."""
    system, weight = work.system[index], get(work.satellites, index, WEIGHT)
    mean, before = triple(work.systems, system, 0), get(work.systems, system, WEIGHT)
    apart, share = offset(work, index), weight / (weight - before)
    put_triple(work.systems, system, 0, plus(mean, share, apart))
    put(work.systems, system, WEIGHT, before - weight)
    return _with_square(m, share * before, apart)


@inner
def sum_systems(work: Work) -> None:
    """Each constellation's mean and matrix, with the weights as they now are."""
    systems, nothing = work.systems, (every(0.0), every(0.0), every(0.0))
    index = 0
    for system in range(len(systems)):
        m, moment, total = (nothing, nothing), nothing, every(1e-300)
        while index < len(work.system) and work.system[index] == system:
            sight, weight = triple(work.satellites, index, 0), get(work.satellites, index, WEIGHT)
            m, moment = _with_square(m, weight, sight), plus(moment, weight, sight)
            total += weight
            index += 1
        mean = plus(nothing, 1.0 / total, moment)
        m = _with_square(m, 0.0 - total, mean)
        for column in 0, _FULL:
            put_triple(systems, system, column, mean)
            put(systems, system, column + WEIGHT, total)
        put_triple(systems, system, _TRIANGLE, m[0])
        put_triple(systems, system, _TRIANGLE + 3, m[1])


@inner
def staying(work: Work, plan: Plan, kind: int, mode: int, excluded: int, system: int) -> int:
    """How many satellites of that constellation the subset has."""
    further = excluded >= 0 and work.system[excluded] == system and not plan.deleted[mode, excluded]
    return plan.left[kind, system] - further


@inner
def inverse(m: Triangle, weight: Lanes) -> Any:
    """With 1; or zeros and 0, if `m` is nearly singular for ranges of so much weight."""
    (a, b, c), (d, e, f) = m
    first, second = (d * f - e * e, c * e - b * f, b * e - c * d), (a * f - c * c, b * c - a * e)
    determinant, trace = a * first[0] + b * first[1] + c * first[2], a + d + f + 1e-5 * weight
    least, nothing = _CLEAR * weight * trace * trace, (every(0.0), every(0.0), every(0.0))
    scale = if_above(determinant, least, 1.0 / determinant, 0.0)
    p = plus(nothing, scale, first), plus(nothing, scale, (*second, a * d - b * b))
    return p, if_above(determinant, least, 1.0, 0.0)


@inner
def covariance(work: Work, plan: Plan, kind: int, mode: int, excluded: int) -> Any:
    """Whether there are satellites enough, and the subset's covariance. It marks any doubt."""
    systems, one, nothing = work.systems, every(1.0), (every(0.0), every(0.0), every(0.0))
    m, weight, spare, used = (nothing, nothing), every(0.0), 0, 0
    for system in range(len(systems)):
        count = staying(work, plan, kind, mode, excluded, system)
        if count > 1:
            spare, used = spare + count - 1, used | 1 << system
            upper, lower = matrix(work, system)
            m = plus(m[0], one, upper), plus(m[1], one, lower)
            weight += get(systems, system, _FULL + WEIGHT)
            for column in range(4):
                put(systems, system, column, get(systems, system, _FULL + column))
    for place in range(plan.members.shape[1]):
        index = plan.members[mode, place]
        if index < 0:
            break
        if used >> work.system[index] & 1:
            m = _downdate(m, work, index)
    p, clear = inverse(m, weight)
    if spare >= 3:
        put(work.bounds, 0, DOUBT, get(work.bounds, 0, DOUBT) + (1.0 - clear))
    return spare >= 3, p


@inner
def spread(work: Work, plan: Plan, kind: int, mode: int, excluded: int, p: Triangle) -> Any:
    """After `covariance`: the subset's bias, and the variance of its separation from mode 0.

    Mode 0 must come first. Its own separation is from nothing, which gives the accuracy.
    """
    satellites, nothing = work.satellites, (every(0.0), every(0.0), every(0.0))
    bias, separation, one = nothing, nothing, every(1.0)
    for index in range(len(work.system)):
        system, gain = work.system[index], nothing
        if not plan.deleted[mode, index] and staying(work, plan, kind, mode, excluded, system) > 1:
            moved, weight = times(p, offset(work, index)), get(satellites, index, WEIGHT)
            gain = weight * moved[0], weight * moved[1], weight * moved[2]
            sizes = size(gain[0]), size(gain[1]), size(gain[2])
            bias = plus(bias, every(work.errors[system, 2]), sizes)
        if mode == 0:
            put_triple(satellites, index, SOLUTION, gain)
        else:
            gain = plus(gain, 0.0 - one, triple(satellites, index, SOLUTION))
        squares = gain[0] * gain[0], gain[1] * gain[1], gain[2] * gain[2]
        separation = plus(separation, get(satellites, index, ACCURACY), squares)
    return bias, separation

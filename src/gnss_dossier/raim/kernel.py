"""The compiled inner loop of RAIM availability. The only module that imports numba.

Each loop runs across a block of neighbouring users, so that the compiler can vectorise it.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from gnss_dossier._support.domain import FloatArray

BLOCK = 64
# Not all of fast mathematics: infinities must survive.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "nsz", "reassoc"},
}


# Inlined into a caller whose arrays have fixed sizes, the loops are seen not to overlap.
_inlined: Callable[[Callable[..., None]], Callable[..., None]] = numba.njit(
    inline="always", **_OPTIONS
)


def _compiled(function: Callable[..., None]) -> Callable[..., None]:
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # There is no folder that it may write its cache to.
        return numba.njit(**_OPTIONS)(function)


@_inlined
def _sight(user: FloatArray, satellite: FloatArray, sight: FloatArray, sine: FloatArray) -> None:
    x, y, z = satellite[0], satellite[1], satellite[2]
    for u in range(BLOCK):
        dx, dy, dz = x - user[0, u], y - user[1, u], z - user[2, u]
        inverse = 1 / np.sqrt(dx * dx + dy * dy + dz * dz)
        sight[0, u], sight[1, u], sight[2, u] = dx * inverse, dy * inverse, dz * inverse
        sine[u] = (dx * user[3, u] + dy * user[4, u] + dz * user[5, u]) * inverse


@_inlined
def _weigh(sine: FloatArray, mask_sine: float, table: FloatArray, weight: FloatArray) -> None:
    scale = table.size - 2
    for u in range(BLOCK):
        place = min(max(sine[u], 0.0), 1.0) * scale
        cell = np.uint32(place)
        value = table[cell] + (place - cell) * (table[cell + np.uint32(1)] - table[cell])
        weight[u] = value if sine[u] >= mask_sine else 0.0


@_inlined
def _accumulate(sight: FloatArray, weight: FloatArray, sums: FloatArray) -> None:
    for row in range(3):
        for u in range(BLOCK):
            sums[row, u] += weight[u] * sight[row, u]
    index = 3
    for row in range(3):
        for column in range(row, 3):
            for u in range(BLOCK):
                sums[index, u] += weight[u] * sight[row, u] * sight[column, u]
            index += 1
    for u in range(BLOCK):
        sums[9, u] += weight[u]
        sums[10, u] += 1.0 if weight[u] > 0 else 0.0


@_inlined
def _invert(user: FloatArray, sums: FloatArray) -> None:
    """In place: the mean line of sight, the position covariance and the clock's share.

    Rows 11 to 13 get the covariance times the vertical, and row 14 the vertical variance.
    """
    for u in range(BLOCK):
        share = 1 / sums[9, u]
        sx, sy, sz = sums[0, u], sums[1, u], sums[2, u]
        x, y, z = sx * share, sy * share, sz * share
        a, b, c = sums[3, u] - x * sx, sums[4, u] - x * sy, sums[5, u] - x * sz
        d, e, f = sums[6, u] - y * sy, sums[7, u] - y * sz, sums[8, u] - z * sz
        xx, xy, xz = d * f - e * e, c * e - b * f, b * e - c * d
        determinant = a * xx + b * xy + c * xz
        scale = 1 / determinant
        xx, xy, xz = xx * scale, xy * scale, xz * scale
        yy, yz, zz = (a * f - c * c) * scale, (b * c - a * e) * scale, (a * d - b * b) * scale
        sums[0, u], sums[1, u], sums[2, u], sums[9, u] = x, y, z, share
        sums[3, u], sums[4, u], sums[5, u] = xx, xy, xz
        sums[6, u], sums[7, u], sums[8, u] = yy, yz, zz
        x, y, z = user[3, u], user[4, u], user[5, u]
        vx, vy, vz = xx * x + xy * y + xz * z, xy * x + yy * y + yz * z, xz * x + yz * y + zz * z
        sums[11, u], sums[12, u], sums[13, u] = vx, vy, vz
        sums[14, u] = vx * x + vy * y + vz * z if determinant * share**3 > 1e-13 else np.inf


@_inlined
def _steepen(sight: FloatArray, weight: FloatArray, sums: FloatArray, slope: FloatArray) -> None:
    """Keep the largest squared slope."""
    for u in range(BLOCK):
        x, y, z = sight[0, u] - sums[0, u], sight[1, u] - sums[1, u], sight[2, u] - sums[2, u]
        crossed = x * (sums[4, u] * y + sums[5, u] * z) + sums[7, u] * y * z
        spread = sums[3, u] * x * x + sums[6, u] * y * y + sums[8, u] * z * z + 2 * crossed
        redundancy = 1 - weight[u] * (sums[9, u] + spread)
        vertical = sums[11, u] * x + sums[12, u] * y + sums[13, u] * z
        square = weight[u] * vertical * vertical / redundancy if redundancy > 1e-9 else np.inf
        slope[u] = square if square > slope[u] else slope[u]


@_inlined
def _look_up(
    sums: FloatArray,
    slope: FloatArray,
    nodes: FloatArray,
    tables: FloatArray,
    levels: FloatArray,
    epoch: int,
) -> None:
    """A row of `tables` has the exact level at each node, the detectable bias and a quantile."""
    last = nodes.size - 1
    for u in range(levels.shape[2]):
        freedom, variance = int(sums[10, u]) - 4, sums[14, u]
        if not (freedom > 0 and 0 < variance < np.inf and slope[u] < np.inf):
            levels[0, epoch, u] = levels[1, epoch, u] = np.inf
            continue
        sigma, row = np.sqrt(variance), freedom - 1
        ratio = np.sqrt(slope[u]) / sigma
        cell = min(int(nodes.size * ratio / (1 + ratio)), last)
        # Past the last node, the level can rise no faster than the detectable bias.
        rise = tables[row, last + 1]
        levels[0, epoch, u] = sigma * (ratio * rise + tables[row, last + 2])
        if cell < last:
            rise = (tables[row, cell + 1] - tables[row, cell]) / (nodes[cell + 1] - nodes[cell])
        levels[1, epoch, u] = sigma * (tables[row, cell] + rise * (ratio - nodes[cell]))


@_compiled
def protection_levels(
    given: FloatArray,
    satellites: FloatArray,
    mask_sine: float,
    weights: FloatArray,
    nodes: FloatArray,
    tables: FloatArray,
    levels: FloatArray,
) -> None:
    """Fill `levels[method, epoch, user]`. The rows of `given` are its position and vertical."""
    count, user = satellites.shape[1], np.empty((6, BLOCK))
    for row in range(6):
        for u in range(BLOCK):  # A short block is filled up with its last user.
            user[row, u] = given[row, min(u, given.shape[1] - 1)]
    sight, weight = np.empty((count, 3, BLOCK)), np.empty((count, BLOCK))
    sine, slope, sums = np.empty(BLOCK), np.empty(BLOCK), np.empty((15, BLOCK))
    # No user's vertical is further than `reach` from the middle one's.
    up, reach = user[3:, BLOCK // 2].copy(), 0.0
    for u in range(BLOCK):
        x, y, z = user[3, u] - up[0], user[4, u] - up[1], user[5, u] - up[2]
        reach = max(reach, np.sqrt(x**2 + y**2 + z**2))
    for epoch in range(satellites.shape[0]):
        sums[:] = 0
        slope[:] = 0
        seen = 0
        for index in range(count):
            satellite = satellites[epoch, index]
            radius = np.sqrt(satellite[0] ** 2 + satellite[1] ** 2 + satellite[2] ** 2)
            height = satellite[0] * up[0] + satellite[1] * up[1] + satellite[2] * up[2]
            if height + reach * radius < 6.3e6:  # Below every user's horizon.
                continue
            _sight(user, satellite, sight[seen], sine)
            above = 0
            for u in range(BLOCK):
                above += sine[u] >= mask_sine
            if above:
                _weigh(sine, mask_sine, weights, weight[seen])
                _accumulate(sight[seen], weight[seen], sums)
                seen += 1
        _invert(user, sums)
        for index in range(seen):
            _steepen(sight[index], weight[index], sums, slope)
        _look_up(sums, slope, nodes, tables, levels, epoch)

"""The compiled geometry: which satellites each user sees, and in what directions."""

from typing import Any

import numba

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.lanes import WIDTH, compiled, get, lowest_bit, put, root
from gnss_dossier.araim.modes import Indices

uint64: Any = numba.uint64  # An index that cannot be negative needs no test for it.


@compiled
def in_view(
    users: FloatArray,
    positions: FloatArray,
    mask_sine: float,
    place_values: Indices,
    seen: Indices,
    codes: Indices,
) -> None:
    """Give `seen[epoch, user]` a bit for each satellite, and `codes` the sum of their place values.

    `users[user]` has a position, then east, north and up. `positions[epoch]` has rows x, y and z.
    """
    for epoch in range(len(positions)):
        for user in range(len(users)):
            px, py, pz = users[user, 0], users[user, 1], users[user, 2]
            ux, uy, uz, code = users[user, 9], users[user, 10], users[user, 11], 0
            for word in range(seen.shape[2]):
                bits = 0
                for bit in range(min(positions.shape[2] - 64 * word, 64)):
                    index = uint64(64 * word + bit)
                    x, y = positions[epoch, 0, index] - px, positions[epoch, 1, index] - py
                    z = positions[epoch, 2, index] - pz
                    height = x * ux + y * uy + z * uz
                    above = height * abs(height) >= mask_sine**2 * (x * x + y * y + z * z)
                    bits |= above << bit
                    code += above * place_values[index]
                seen[epoch, user, word] = bits
            codes[epoch, user] = code


@compiled
def directions(
    users: FloatArray,
    positions: FloatArray,
    seen: Indices,
    chosen: Indices,
    tables: Indices,
    variances: FloatArray,
    frame: FloatArray,
    skies: FloatArray,
) -> None:
    """Fill `skies`, as `kernel.levels` takes them, for each epoch and user in the rows of `chosen`.

    `variances[tables[satellite]]` is at even steps in the sine of the elevation, and one past 1.
    `frame` is room to work in.
    """
    count, steps = len(tables), variances.shape[1] - 2
    for block in range(chosen.shape[1] // WIDTH):
        first = block * count
        for lane in range(WIDTH):
            sky = block * WIDTH + lane
            epoch, user = uint64(chosen[0, sky]), uint64(chosen[1, sky])
            row = first
            for word in range(seen.shape[2]):
                bits = seen[epoch, user, word]
                while bits:
                    index = uint64(64 * word + lowest_bit(bits))
                    for axis in range(3):
                        skies[uint64(row), axis, lane] = positions[epoch, axis, index]
                    bits, row = bits & (bits - 1), row + 1
            for column in range(12):
                frame[0, column, lane] = users[user, column]
        for row in range(first, first + count):
            x, y = get(skies, row, 0) - get(frame, 0, 0), get(skies, row, 1) - get(frame, 0, 1)
            z = get(skies, row, 2) - get(frame, 0, 2)
            scale = 1.0 / root(x * x + y * y + z * z)
            for axis in range(3):
                start = 3 + 3 * axis
                along = x * get(frame, 0, start) + y * get(frame, 0, start + 1)
                put(skies, row, axis, (along + z * get(frame, 0, start + 2)) * scale)
        for place in range(count):
            row, table = uint64(first + place), uint64(tables[place])
            for lane in range(WIDTH):
                at = skies[row, 2, lane] * steps
                cell = uint64(max(at, 0.0))
                low = variances[table, cell]
                skies[row, 3, lane] = low + (at - cell) * (variances[table, cell + uint64(1)] - low)

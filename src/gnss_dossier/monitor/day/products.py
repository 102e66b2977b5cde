"""The precise products of a day: each clock file with the orbits that belong to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.samples import CONSTELLATIONS, median
from gnss_dossier.orbits.precise import Antennas, Clocks, Precise

_SAME_CLOCK_M = 0.01


@dataclass(frozen=True)
class Product:
    name: str
    solution: str  # Files with the same clocks share it: they are one witness, not two.
    orbits: Precise
    clocks: Clocks
    antennas: Antennas | None


def products(
    orbits: Mapping[str, Precise], clocks: Mapping[str, Clocks], models: Sequence[Antennas]
) -> list[Product]:
    """A clock file takes, for each constellation, the orbits whose clocks are most like its own."""

    def product(name: str, solution: str, precise: Precise, its_clocks: Clocks) -> Product:
        model = max(models, key=lambda m: (m.model == precise.antenna_model, m.model), default=None)
        return Product(name, solution, precise, its_clocks, model)

    solutions = {
        name: next(first for first in orbits if first == name or _same(precise, orbits[first]))
        for name, precise in orbits.items()
    }
    found = [
        product(name, solutions[name], precise, precise.clocks) for name, precise in orbits.items()
    ]
    for name, clock_file in clocks.items():
        for system in CONSTELLATIONS:
            part = _of_system(clock_file, system)
            apart = {
                other: _apart_m(part, precise.clocks)
                for other, precise in orbits.items()
                if set(part.satellites) & set(precise.satellites)
            }
            if apart:
                best = min(apart, key=apart.__getitem__)
                solution = solutions[best] if apart[best] < _SAME_CLOCK_M else name
                found.append(product(name, solution, orbits[best], part))
    return found


def _of_system(clocks: Clocks, system: str) -> Clocks:
    columns = [column for column, name in enumerate(clocks.satellites) if name[0] == system]
    names = [clocks.satellites[column] for column in columns]
    return Clocks(names, clocks.time_s, clocks.step_s, clocks.clock_m[:, columns])


def _differences_m(one: Clocks, other: Clocks) -> FloatArray:
    """By the epochs and satellites that both have."""
    _, *epochs = np.intersect1d(one.time_s, other.time_s, True, return_indices=True)
    _, *columns = np.intersect1d(one.satellites, other.satellites, True, return_indices=True)
    a, b = (c.clock_m[e][:, s] for c, e, s in zip((one, other), epochs, columns, strict=True))
    return a - b


def _same(one: Precise, other: Precise) -> bool:
    apart_m = np.abs(_differences_m(one.clocks, other.clocks))
    return bool(np.fmax.reduce(apart_m, axis=None, initial=np.nan) < _SAME_CLOCK_M)


def _apart_m(one: Clocks, other: Clocks) -> float:
    """The typical difference, less that of the time scales. Infinite with nothing in common."""
    apart_m = _differences_m(one, other)
    typical_m = median(np.abs(apart_m - median(apart_m, axis=1)[:, None]).ravel())
    return float(np.nan_to_num(typical_m, nan=np.inf))

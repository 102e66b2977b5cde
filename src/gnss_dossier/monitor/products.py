"""The precise products of a day: each clock file with the orbits that belong to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gnss_dossier.monitor.samples import CONSTELLATIONS, median
from gnss_dossier.orbits.precise import Antennas, Clocks, Precise

_SAME_CLOCK_M = 0.01


@dataclass(frozen=True)
class Product:
    name: str
    solution: str  # An SP3 file and its own clock file share it: they are one witness, not two.
    orbits: Precise
    clocks: Clocks
    antennas: Antennas | None


def products(
    orbits: Mapping[str, Precise], clocks: Mapping[str, Clocks], models: Sequence[Antennas]
) -> list[Product]:
    """A clock file takes, for each constellation, the orbits whose clocks are most like its own."""

    def product(name: str, solution: str, precise: Precise, own: Clocks) -> Product:
        model = max(models, key=lambda m: (m.model == precise.antenna_model, m.model), default=None)
        return Product(name, solution, precise, own, model)

    found = [product(name, name, precise, precise.clocks) for name, precise in orbits.items()]
    for name, own in clocks.items():
        for system in CONSTELLATIONS:
            part = _of_system(own, system)
            apart = {
                other: _apart_m(part, precise.clocks)
                for other, precise in orbits.items()
                if set(part.satellites) & set(precise.satellites)
            }
            if apart:
                best = min(apart, key=apart.__getitem__)
                solution = best if apart[best] < _SAME_CLOCK_M else name
                found.append(product(name, solution, orbits[best], part))
    return found


def _of_system(clocks: Clocks, system: str) -> Clocks:
    own = [column for column, name in enumerate(clocks.satellites) if name[0] == system]
    names = [clocks.satellites[column] for column in own]
    return Clocks(names, clocks.time_s, clocks.step_s, clocks.clock_m[:, own])


def _apart_m(one: Clocks, other: Clocks) -> float:
    """The typical difference, less that of the time scales. Infinite with nothing in common."""
    _, *epochs = np.intersect1d(one.time_s, other.time_s, return_indices=True)
    _, *columns = np.intersect1d(one.satellites, other.satellites, return_indices=True)
    a, b = (c.clock_m[e][:, s] for c, e, s in zip((one, other), epochs, columns, strict=True))
    apart_m = median(np.abs(a - b - median(a - b, axis=1)[:, None]).ravel())
    return float(np.nan_to_num(apart_m, nan=np.inf))

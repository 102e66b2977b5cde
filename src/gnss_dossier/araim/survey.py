"""Availability over the world and a day, for any number of cases on the same geometry."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.executors import cores, executor
from gnss_dossier.araim import plans
from gnss_dossier.araim.modes import Indices
from gnss_dossier.araim.scenario import Case, Scenario

COVERAGE_TARGET = 0.995
_LEAST_TILE, _MOST_TILE = 16_384, 524_288  # In skies.
_MOST_EPOCHS, _MOST_COUNTS = 4096, 500_000  # Held at once for one tile.

# For each case: the available epochs at each place, and the skies with too many modes.
Tally = tuple[Indices, Indices]
Watch = Callable[[Iterator[Tally], int], Iterable[Tally]]


@dataclass(frozen=True)
class Availability:
    """Of one case. The mean and the coverage are weighted by area."""

    mean: float
    coverage: float  # The share of the places that reach the target.
    too_many_modes: int  # Skies that are counted as unavailable for that reason.
    shares: FloatArray | None  # Of the day, at each place, if a map was asked for.


def _spans(scenario: Scenario, places: int) -> Iterator[tuple[int, FloatArray]]:
    """The day in pieces: the first epoch of each, and its positions."""
    length = min(max(_MOST_TILE // places, 1), _MOST_EPOCHS)
    for first in range(0, scenario.epochs, length):
        yield first, scenario.positions_m(np.arange(first, min(first + length, scenario.epochs)))


def _tally(scenario: Scenario, cases: Sequence[Case], tile: FloatArray) -> Tally:
    from gnss_dossier.araim.batches import batches  # It imports numba, which takes a while.

    places, looser = tile.shape[1], [False, *(b.only_loosens(a) for a, b in pairwise(cases))]
    available, refused = np.zeros((len(cases), places), np.int64), np.zeros(len(cases), np.int64)
    for _, positions in _spans(scenario, places):
        for batch in batches(scenario, tile[0], tile[1], positions):
            within = None
            for index, case in enumerate(cases):
                within = batch.within(case, within if looser[index] else None)
                if within is None:
                    refused[index] += batch.place.size
                else:
                    available[index] += np.bincount(batch.place[within], minlength=places)
    return available, refused


def day_of_levels(
    scenario: Scenario, case: Case, lat_deg: ArrayLike, lon_deg: ArrayLike
) -> FloatArray:
    """VPL, HPL, EMT and accuracy, by epoch and place. All are infinite for an unprotected sky."""
    from gnss_dossier.araim.batches import batches

    tile = np.reshape(np.broadcast_arrays(lat_deg, lon_deg), (2, -1)).astype(float)
    found = np.full((4, scenario.epochs, tile.shape[1]), np.inf)
    for first, positions in _spans(scenario, tile.shape[1]):
        for batch in batches(scenario, tile[0], tile[1], positions):
            if (levels := batch.levels(case, tight=True)) is not None:
                found[:, first + batch.epoch, batch.place] = levels
    return found


def subsets_per_sky(scenario: Scenario, cases: Sequence[Case]) -> int:
    """The work of a survey of those cases, for a sky with a usual number in view."""
    counts, distinct = tuple(math.ceil(0.375 * n) for n in scenario.sizes), [*dict.fromkeys(cases)]
    full = [distinct[0], *(b for a, b in pairwise(distinct) if not b.only_loosens(a))]
    return sum(plans.subsets(case.threat, counts, case.operation, case.exclusion) for case in full)


def survey(
    scenario: Scenario,
    cases: Sequence[Case],
    lat_deg: ArrayLike,
    lon_deg: ArrayLike,
    *,
    target: float = COVERAGE_TARGET,
    maps: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    watch: Watch = lambda tiles, _: tiles,
) -> list[Availability]:
    """The first `maps` cases keep their share at each place. `watch` can show the progress."""
    grid = np.array(np.broadcast_arrays(lat_deg, lon_deg), float)
    places, distinct = grid.reshape(2, -1), list(dict.fromkeys(cases))
    count, mapped = places.shape[1], len(set(cases[:maps]))
    # Tiles enough to keep every core busy, and small enough that all cores' fit in memory.
    workers = jobs or cores()
    skies = min(count * scenario.epochs / (4 * workers), _MOST_TILE * min(4 / workers, 1))
    width = math.ceil(max(skies, _LEAST_TILE) / min(scenario.epochs, _MOST_EPOCHS))
    width = min(width, max(_MOST_COUNTS // len(distinct), 1))
    tiles = [slice(first, first + width) for first in range(0, count, width)]
    area = np.cos(np.radians(places[0]))  # Even at a pole, rounding leaves it above zero.
    sums, shares = np.zeros((3, len(distinct))), np.zeros((mapped, count))
    # Threads suffice, since the kernel releases the interpreter's lock.
    with executor(partial(ThreadPoolExecutor, workers), scheduler) as pool:
        tallies = pool.map(partial(_tally, scenario, distinct), [places[:, t] for t in tiles])
        for (available, refused), tile in zip(watch(tallies, len(tiles)), tiles, strict=True):
            share = available / scenario.epochs
            sums += [share @ area[tile], (share >= target - 1e-12) @ area[tile], refused]
            shares[:, tile] = share[:mapped]
    means = np.minimum(sums[:2] / area.sum(), 1).round(12)  # The order of the sums must not show.
    found = {
        case: Availability(
            float(means[0, index]),
            float(means[1, index]),
            int(sums[2, index]),
            shares[index].reshape(grid.shape[1:]) if index < mapped else None,
        )
        for index, case in enumerate(distinct)
    }
    return [found[case] for case in cases]

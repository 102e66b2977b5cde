"""Which combinations of faults a receiver monitors, and the probability of all the others."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.operations import Operation

Flags = NDArray[np.bool_]
Indices = NDArray[np.int64]
# Of subsets, each a row that flags the satellites deleted: whether it gives a position.
Observable = Callable[[Flags], Flags]


class TooManyModesError(ValueError):
    """The faults are so likely that their combinations cannot all be listed."""


@dataclass(frozen=True)
class Events:
    """The independent faults of one sky: of each satellite, then of each constellation in view."""

    system: Indices  # Of each satellite, counted from 0 over those in view.
    probability: FloatArray
    duration_hours: FloatArray

    @property
    def deletes(self) -> Flags:
        """The satellites that each event removes: a row for each, the narrow ones first."""
        wide = self.system == np.arange(self.probability.size - self.system.size)[:, None]
        return np.vstack([np.eye(self.system.size, dtype=bool), wide])

    def over(self, exposure_hours: float) -> FloatArray:
        """The probability that each is there at the start of that time, or begins in it."""
        return np.minimum(self.probability * (1 + exposure_hours / self.duration_hours), 1)


@dataclass(frozen=True)
class Modes:
    """Those that are monitored, without the fault-free one."""

    deleted: Flags  # Modes by satellites.
    prior: FloatArray  # At one instant.
    exposed_prior: FloatArray  # Over the exposure time.
    unmonitored: float  # Over the exposure time.
    in_emt: Flags

    def spare_risk(self, operation: Operation, candidates: int, lost: Flags) -> float:
        """What one solution may spend, when it shares the risk with so many candidates.

        A mode that an exclusion leaves unobservable is `lost`, and is paid for out of that share.
        """
        share = (operation.risk - self.unmonitored) / (candidates + 1)
        return share - float(self.exposed_prior[lost].sum())


def _most_at_once(exposed: FloatArray, operation: Operation) -> int:
    exactly = np.ones(1)
    for p in exposed:
        exactly = np.convolve(exactly, [1 - p, p])
    most = 2 if operation.consolidation else 1
    while exactly[most + 1 :].sum() > operation.most_unmonitored:
        most += 1
    return most


def _combinations(deletes: Flags, odds: FloatArray, most: int) -> tuple[Flags, FloatArray]:
    """Every set of up to `most` events. Those that delete the same satellites become one."""
    last, sets = np.arange(len(deletes)), [(deletes, odds)]
    for _ in range(most - 1):
        parent, last = np.nonzero(last[:, None] < np.arange(len(deletes)))
        sets.append((sets[-1][0][parent] | deletes[last], sets[-1][1][parent] * odds[last]))
    deleted, products = map(np.concatenate, zip(*sets, strict=True))
    packed = np.packbits(deleted, axis=1)
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, first, mode = np.unique(keys, return_index=True, return_inverse=True)
    merged = np.stack([np.bincount(mode, column, first.size) for column in products.T], axis=1)
    order = np.argsort(first)
    return deleted[first[order]], merged[order].astype(float)


def fault_modes(
    events: Events, operation: Operation, exclusion: bool, observable: Observable, most_sets: int
) -> Modes:
    """Steps 1 to 7 of docs/araim-method.md."""
    both = np.stack([events.probability, events.over(operation.exposure_hours)], axis=1)
    possible, satellites = events.probability > 0, events.system.size
    if both.max(initial=0) >= 1 or not possible.any():
        nothing, certain = np.zeros(0), float(possible.any())
        return Modes(np.zeros((0, satellites), bool), nothing, nothing, certain, nothing > 0)
    most = _most_at_once(both[possible, 1], operation)
    if sum(math.comb(possible.sum(), size) for size in range(1, most + 1)) > most_sets:
        raise TooManyModesError(
            f"Up to {most} faults at once would have to be considered, in over {most_sets:,}"
            " combinations. Lower p_sat or p_const, or use fewer satellites."
        )
    deletes, odds, log_clear = events.deletes, both / (1 - both), np.log1p(-both).sum(axis=0)
    deleted, priors = _combinations(deletes[possible], odds[possible], most)
    usable = observable(deleted)
    for members, wide_odds in zip(deletes[satellites:], odds[satellites:, 0], strict=True):
        whole = (deleted == members).all(axis=1)
        if usable[whole].any():
            rare = priors[:, 0] < operation.consolidation * wide_odds
            merged = rare & ~whole & ~deleted[:, ~members].any(axis=1)
            priors[whole] += priors[merged].sum(axis=0)
            usable &= ~merged
    in_emt = priors[:, 0] >= operation.emt_prior  # Before the factor for no other fault.
    prior, exposed = (priors * np.exp(log_clear)).T
    any_fault, sizes = -math.expm1(log_clear[1]), deleted.sum(axis=1)
    chosen = usable & (exposed > operation.risk)
    for members in deletes[satellites:] if exclusion else ():
        if prior[(deleted == members).all(axis=1)].sum() > operation.excludable_prior:
            usable &= ~(deleted | members).all(axis=1)  # Nothing would be left to test them with.
    for size in np.unique(sizes):
        if any_fault - exposed[chosen].sum() <= operation.most_unmonitored:
            break
        chosen |= usable & (sizes == size)
    unmonitored = max(any_fault - float(exposed[chosen].sum()), 0.0)
    return Modes(deleted[chosen], prior[chosen], exposed[chosen], unmonitored, in_emt[chosen])

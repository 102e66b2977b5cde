"""What the kernel needs to know of the fault modes. It depends only on how many are in view."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.modes import Events, Flags, Indices, TooManyModesError, fault_modes
from gnss_dossier.araim.operations import Operation

MOST_SETS = 20_000  # Past this, one map would take hours.


class Plan(NamedTuple):
    """Modes that delete as many of each constellation are of one kind. Kind 0 is fault-free."""

    deleted: Flags  # Modes by satellites, in order of kind.
    members: Indices  # Of each mode, up to a -1: those deleted from a constellation that stays.
    first: Indices  # The first mode of each kind, and the number of modes.
    left: Indices  # Kinds by constellations: the satellites that stay.
    prior: FloatArray  # Of one mode of each kind. With 0, only its observability matters.
    in_emt: Flags
    multipliers: FloatArray
    # These begin with the full set, and go on with an exclusion from each constellation.
    budgets: FloatArray  # By axis.
    quantiles: FloatArray  # By kind and axis: the margins in sigmas that are needed, and enough.


@dataclass(frozen=True)
class Threat:
    """The probability and the mean duration of each constellation's narrow, then wide faults."""

    narrow: tuple[tuple[float, float], ...]
    wide: tuple[tuple[float, float], ...]

    def events(self, counts: tuple[int, ...]) -> Events:
        """The fault events of a sky with so many satellites of each constellation."""
        seen = np.array(counts) > 0
        rows = np.vstack([np.repeat(self.narrow, counts, axis=0), np.array(self.wide)[seen]])
        return Events(np.repeat(np.cumsum(seen) - 1, counts), *rows.T)


def _quantile(tail: FloatArray) -> FloatArray:
    """Negative for a mode that is within its budget at any level."""
    return np.where(tail < 1, -special.ndtri(np.clip(tail, 0, 0.5)) + 1e-12, -1)


def _staying(counts: tuple[int, ...], deleted: Flags) -> Indices:
    return (~deleted @ np.repeat(np.eye(len(counts)), counts, axis=0)).astype(int)


def _observable(counts: tuple[int, ...], deleted: Flags) -> Flags:
    """One satellite of each constellation goes on its clock."""
    return np.maximum(_staying(counts, deleted) - 1, 0).sum(axis=-1) >= 3


def subsets(threat: Threat, counts: tuple[int, ...], operation: Operation, exclusion: bool) -> int:
    """How many the kernel solves for such a sky: a measure of its work."""
    observable = partial(_observable, counts)
    try:
        modes = fault_modes(threat.events(counts), operation, exclusion, observable, MOST_SETS)
    except TooManyModesError:  # Smaller skies will then be near the limit.
        return MOST_SETS * (1 + sum(counts) * exclusion)
    return (1 + modes.prior.size) * (1 + sum(counts) * exclusion)


def plan(
    threat: Threat, counts: tuple[int, ...], operation: Operation, exclusion: bool
) -> Plan | None:
    """For so many satellites of each constellation. None if no such sky can be protected."""
    system, total = np.repeat(np.arange(len(counts)), counts), sum(counts)
    observable = partial(_observable, counts)
    if total < 4:
        return None
    excluded = np.zeros((1 + len(counts) * exclusion, total), bool)
    for constellation in np.flatnonzero(counts) if exclusion else ():
        excluded[1 + constellation, sum(counts[:constellation])] = True
    if not observable(excluded).all():
        return None
    modes = fault_modes(threat.events(counts), operation, exclusion, observable, MOST_SETS)
    lost = (~observable(modes.deleted | candidate) for candidate in excluded)
    spare = [modes.spare_risk(operation, total * exclusion, unobservable) for unobservable in lost]
    if modes.unmonitored >= operation.risk:
        return None
    # Whether a constellation can be done without shapes the modes, even if it is not monitored.
    wide = [system == own for own in np.flatnonzero(counts)]
    wide = [own for own in wide if observable(own) and not (modes.deleted == own).all(1).any()]
    deleted = np.vstack([excluded[0], modes.deleted, *wide])
    left = _staying(counts, deleted)
    key = (counts - left) @ (total + 1) ** np.arange(len(counts))
    order = np.argsort(key, kind="stable")
    deleted, left = deleted[order], left[order]
    first = np.flatnonzero(np.diff(key[order], prepend=-1, append=-1))
    singly = deleted & (left[:, system] > 0)
    places = np.argsort(~singly, axis=1, kind="stable")[:, : singly.sum(axis=1).max() + 1]
    prior = np.maximum.reduceat(np.r_[2, modes.prior, [0] * len(wide)][order], first[:-1])
    budgets = np.array([operation.budgets(risk) for risk in spare])
    alone = budgets[:, None] / np.maximum(prior[:, None], 1e-300)
    shared = alone / (np.count_nonzero(prior) * np.diff(first)[:, None])
    return Plan(
        deleted,
        np.where(np.take_along_axis(singly, places, axis=1), places, -1),
        first,
        left[first[:-1]],
        prior,
        np.r_[False, modes.in_emt, np.zeros(len(wide), bool)][order][first[:-1]],
        operation.multipliers(len(modes.prior)),
        budgets,
        _quantile(np.stack([alone, shared], axis=-1)),
    )

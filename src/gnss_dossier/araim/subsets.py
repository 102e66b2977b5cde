"""One sky, and the least-squares solutions that its subsets of satellites give."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.araim.modes import Events, Flags

_SINGULAR = 1e-7  # Of the largest singular value.
_AT_ONCE = 2000  # Subsets, to bound the memory.


@dataclass(frozen=True)
class Sky:
    line_of_sight: FloatArray  # Satellites by east, north and up.
    integrity_variance_m2: FloatArray
    accuracy_variance_m2: FloatArray
    b_nom_m: FloatArray
    events: Events

    @cached_property
    def geometry(self) -> FloatArray:
        """A row for each satellite: minus its line of sight, and a 1 for its system's clock."""
        clocks = self.events.deletes[len(self.line_of_sight) :].T
        return np.hstack([-self.line_of_sight, clocks])

    def with_probabilities(self, p_sat: float, p_const: float) -> "Sky":
        narrow = np.arange(self.events.probability.size) < len(self.line_of_sight)
        events = replace(self.events, probability=np.where(narrow, p_sat, p_const))
        return replace(self, events=events)

    def _whitened(self, deleted: Flags) -> tuple[FloatArray, FloatArray]:
        scale = ~deleted / np.sqrt(self.integrity_variance_m2)
        return scale[..., None] * self.geometry, scale

    def observable(self, deleted: Flags) -> Flags:
        """A constellation that is left empty needs no clock."""
        found = []
        for rows in pieces(deleted):
            matrix, _ = self._whitened(rows)
            values = np.linalg.svd(matrix, compute_uv=False)
            rank = (values > _SINGULAR * values[:, :1]).sum(axis=1)
            found.append(rank == 3 + matrix[..., 3:].any(axis=1).sum(axis=1))
        return np.concatenate(found)

    def solutions(self, deleted: Flags) -> FloatArray:
        """From range errors to position errors: subsets by east, north and up by satellites."""
        matrix, scale = self._whitened(deleted)
        return np.linalg.pinv(matrix, rcond=_SINGULAR)[..., :3, :] * scale[..., None, :]

    def sigma_m(self, solution: FloatArray) -> FloatArray:
        """The solution's standard deviation on each axis, under the integrity model."""
        return np.sqrt(solution**2 @ self.integrity_variance_m2)

    def accuracy_m(self, solution: FloatArray) -> FloatArray:
        """The solution's standard deviation on each axis, under the accuracy model."""
        return np.sqrt(solution**2 @ self.accuracy_variance_m2)

    def bias_m(self, solution: FloatArray) -> FloatArray:
        """With each nominal bias of the worse sign."""
        return np.abs(solution) @ self.b_nom_m


def pieces(deleted: Flags) -> list[Flags]:
    """The subsets in groups that are small enough to solve at once."""
    return np.array_split(deleted, len(deleted) // _AT_ONCE + 1)

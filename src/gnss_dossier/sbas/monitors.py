"""How likely a ground monitor is to miss a fault of a given size."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.sbas.ranging import UDRE_VARIANCE

# For each UDREI: rising biases in metres, and the probability of missing each.
MissTable = Mapping[int, tuple[FloatArray, FloatArray]]


@dataclass(frozen=True)
class Monitor:
    prior_per_hour: float | None  # None if the fault is taken as always there.
    threshold: float
    noise: float
    in_metres: bool  # Otherwise the two above are in sigmas of the UDRE.
    table: MissTable | None = None  # Replaces them.

    def prior(self, hours: float) -> float:
        """The probability of the fault in an operation of that length."""
        return 1.0 if self.prior_per_hour is None else min(self.prior_per_hour * hours, 1.0)

    def missed(self, udrei: int, bias_m: FloatArray) -> FloatArray:
        """Eq. 13; or from the table, where a row holds up to and including the next row's bias."""
        if self.table:
            biases, misses = self.table[udrei]
            return np.append(1.0, misses)[np.searchsorted(biases, bias_m, "left")]
        unit = 1.0 if self.in_metres else np.sqrt(UDRE_VARIANCE[udrei])
        return special.ndtr((self.threshold - bias_m / unit) / self.noise)

    def steps_m(self, udrei: int) -> FloatArray:
        """The biases at which `missed` jumps."""
        return self.table[udrei][0] if self.table else np.empty(0)

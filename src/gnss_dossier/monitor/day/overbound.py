"""The overbound of one satellite's fault-free errors: Walter et al., Assertion 6."""

from collections.abc import Sequence

import numpy as np

from gnss_dossier.araim.two_step import Overbound, tightest
from gnss_dossier.monitor.day.summary import BIN_M, Histogram


class Errors:
    """Binned errors. Each side takes the outer edge of a bin, so that binning cannot flatter."""

    def __init__(self, histograms: Sequence[Histogram], bin_m: float = BIN_M) -> None:
        bins = np.concatenate([h.bins for h in histograms])
        weights = np.concatenate([h.seconds or h.counts for h in histograms])
        self.sides_m, self.weights = np.array([bins + 1, -bins]) * bin_m, weights / weights.sum()
        self.ura_m = np.concatenate([np.full(len(h.bins), h.ura_m) for h in histograms])
        self.mean_ura_m = float(self.ura_m @ self.weights)

    def bound(self, floor_m: float, by_ura: bool = False) -> Overbound:
        """With a bias of whole centimetres. `by_ura`, the sigma is that at `mean_ura_m`."""
        least_cm = np.ceil(round(100 * max(floor_m, *self.sides_m @ self.weights), 6))
        biases_m = np.arange(least_cm, max(least_cm, 100 * self.sides_m.max()) + 2) / 100
        scale = self.ura_m / self.mean_ura_m if by_ura else 1.0
        return tightest(self.sides_m, self.weights, biases_m, scale)

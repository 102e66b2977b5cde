"""The inflation and the bias that overbound fault-free errors: Walter et al., Assertion 6."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.summary import BIN_M, Histogram


@dataclass(frozen=True)
class Errors:
    """Binned errors. Each side takes the outer edge of a bin, so that binning cannot flatter."""

    lower_m: FloatArray
    ura_m: FloatArray
    counts: FloatArray

    @classmethod
    def of(cls, histograms: Sequence[Histogram]) -> "Errors":
        rows = [
            (n * BIN_M, h.ura_m, c)
            for h in histograms
            for n, c in zip(h.bins, h.counts, strict=True)
        ]
        return cls(*np.array(rows, dtype=float).T)

    def tail(self, side: int, bias_m: float = 0.0) -> tuple[FloatArray, FloatArray]:
        """Errors beyond the bias on that side (1 or -1), in URAs; and the share from each on."""
        outer_m = self.lower_m + BIN_M if side > 0 else -self.lower_m
        sigmas = (outer_m - bias_m) / self.ura_m
        order = np.argsort(-sigmas)
        share = np.cumsum(self.counts[order]) / self.counts.sum()
        beyond = sigmas[order] > 0
        return sigmas[order][beyond], share[beyond]

    def alpha(self, bias_m: float) -> float:
        """The least inflation that covers both tails; infinite if half lie beyond the bias."""
        worst = 1.0
        for side in 1, -1:
            sigmas, share = self.tail(side, bias_m)
            if (share >= 0.5).any():
                return math.inf
            worst = max([worst, *(sigmas / -special.ndtri(share))])
        return float(worst)

    def least_bias_m(self) -> float:
        """The bias that needs no inflation, rounded up to a centimetre."""
        low, high = -1, math.ceil(100 * (np.abs(self.lower_m).max() + BIN_M)) + 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self.alpha(middle / 100) == 1 else (middle, high)
        return high / 100


def supported_sigmas(independent_samples: float, tail: float = 0.05) -> float:
    """How far into a Gaussian tail so many samples can vouch, at that confidence."""
    least_share = -math.expm1(math.log(tail) / max(independent_samples, 1))
    return max(float(-special.ndtri(least_share)), 0.0)

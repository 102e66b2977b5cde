"""Simulated fault arrivals at a rate that varies in time."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from gnss_dossier._support.domain import FloatArray


def simulate_counts(
    rate: Callable[[FloatArray], FloatArray],
    peak_rate: float,
    duration: float,
    histories: int,
    rng: np.random.Generator,
) -> NDArray[np.int64]:
    """Faults in each of many histories, with `rate(t)` and `duration` in one unit of time.

    Candidates arrive after exponential waits at `peak_rate`, and each is kept with probability
    rate / peak_rate. No Poisson count is drawn, so the result is evidence for eq. 3.
    """
    clock = np.zeros(histories)
    counts = np.zeros(histories, dtype=np.int64)
    while True:
        clock += rng.exponential(1 / peak_rate, histories)
        running = clock < duration
        if not running.any():
            return counts
        share = rate(np.minimum(clock, duration)) / peak_rate
        if (share > 1).any():
            raise ValueError("peak_rate must be at least the rate at every time")
        counts += running & (rng.random(histories) < share)

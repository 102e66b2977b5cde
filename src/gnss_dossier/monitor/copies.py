"""Precise clocks that are only the broadcast ones again, and so can show no fault of a clock."""

import numpy as np

from gnss_dossier.domain import FloatArray
from gnss_dossier.monitor.samples import median
from gnss_dossier.monitor.timeline import Mask

_ROUNDING_M = 0.00045  # One and a half of the picoseconds to which a product gives a clock.
_EQUAL_M, _BENT_M = 0.001, 0.01


def noiseless(clock_m: FloatArray, step_s: float) -> Mask:
    """For each satellite, whether its clock runs in straight lines, as no measured clock does."""
    # Some products fill in straight lines between measurements five minutes apart.
    clock_m = clock_m[:: max(int(300 // step_s), 1)]
    return median(np.abs(np.diff(clock_m, 2, axis=0))) < _ROUNDING_M


def copied(clock_m: FloatArray, step_s: float, error_m: FloatArray, says_broadcast: bool) -> Mask:
    """For each satellite. The header alone proves nothing, and nor does one exact prediction."""
    compared, equal = ~np.isnan(error_m), np.abs(error_m) < _EQUAL_M
    found = 4 * equal.sum(axis=0) > compared.sum(axis=0)
    if says_broadcast:
        found |= noiseless(clock_m, step_s)
    else:
        for column in np.flatnonzero(found):
            # Only a copy follows the broadcast from one message's line to another's.
            epoch = np.flatnonzero(equal[:, column])
            values = clock_m[epoch, column]
            chord = np.interp(epoch, epoch[[0, -1]], values[[0, -1]])
            found[column] = np.abs(values - chord).max() > _BENT_M
    return found | (2 * found.sum() > max(compared.any(axis=0).sum(), 1))

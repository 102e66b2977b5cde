"""Precise clocks that are only the broadcast ones again, and so can show no fault of a clock."""

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.monitor.day.samples import median, runs
from gnss_dossier.monitor.day.timeline import Mask

_ROUNDING_M = 0.00045  # One and a half of the picoseconds to which a product gives a clock.
_EQUAL_M, _BENT_M, _LEAST_S = 0.001, 0.01, 1200


def noiseless(clock_m: FloatArray, step_s: float) -> Mask:
    """For each satellite, whether its clock runs in straight lines, as no measured clock does."""
    # Some products fill in straight lines between measurements five minutes apart.
    clock_m = clock_m[:: max(int(300 // step_s), 1)]
    return median(np.abs(np.diff(clock_m, 2, axis=0))) < _ROUNDING_M


def copied(clock_m: FloatArray, step_s: float, error_m: FloatArray, says_broadcast: bool) -> Mask:
    """By epoch and satellite. The header alone proves nothing, nor does one exact prediction."""
    compared, equal = ~np.isnan(error_m), np.abs(error_m) < _EQUAL_M
    whole = 4 * equal.sum(axis=0) > compared.sum(axis=0)
    found, least = np.zeros(equal.shape, bool), max(3, int(_LEAST_S // step_s))
    if says_broadcast:
        whole |= noiseless(clock_m, step_s)
    else:
        for column in np.flatnonzero(equal.sum(axis=0) >= least):
            # A measured clock meets the broadcast one now and then, but does not stay on it.
            for is_equal, first, last in runs(equal[:, column]):
                found[first : last + 1, column] = is_equal and (
                    whole[column] or last + 1 - first >= least
                )
            found[:, column] &= _bends(clock_m[:, column], found[:, column])
        whole &= found.any(axis=0)
    return found | whole | (2 * whole.sum() > max(compared.any(axis=0).sum(), 1))


def _bends(clock_m: FloatArray, chosen: Mask) -> bool:
    """Only a copy follows the broadcast from one message's line to another's."""
    if not (epoch := np.flatnonzero(chosen)).size:
        return False
    chord_m = np.interp(epoch, epoch[[0, -1]], clock_m[epoch[[0, -1]]])
    return bool(np.abs(clock_m[epoch] - chord_m).max() > _BENT_M)

"""The broadcast accuracy, which files give as an index, a nominal value or the top of a range.

Each function gives metres: infinite where no user may rely on the satellite, and NaN for a value
that no message can hold.
"""

import numpy as np

from gnss_dossier._support.domain import FloatArray

# IS-GPS-200, by URA index. From index 8 a satellite is marginal (GPS SPS Performance Standard).
_NOMINAL_M = np.array([2.0, 2.8, 4.0, 5.7, 8.0, 11.3, 16.0, 32.0, np.inf])
_TOP_M = np.array([2.4, 3.4, 4.85, 6.85, 9.65, 13.65, 24.0, 48.0])
# The Galileo OS SIS ICD: SISA is linear in its index between these.
_SISA_INDEX, _SISA_M = (0, 50, 75, 100, 125), (0, 0.5, 1, 2, 6)


def ura_m(stated: FloatArray) -> FloatArray:
    """The nominal URA, from all the values of one file for GPS or BeiDou.

    Where a value may be an index or metres, metres give the lower threshold, and are taken.
    """
    index = np.searchsorted(_TOP_M + 0.005, stated)
    known = stated[stated >= 0]
    if np.isin(known, range(16)).all() and (
        2 * (known == 0).sum() >= known.size or not np.isin(known, _NOMINAL_M).any()
    ):
        index = np.nan_to_num(stated).clip(0, 8).astype(int)
    return np.where(stated >= 0, _NOMINAL_M[np.where(stated == 1, 1, index)], np.nan)


def sisa_m(stated: FloatArray) -> FloatArray:
    """Galileo's. No SISA is above 6 m, so a whole number above that is an index."""
    return np.select(
        [(stated <= 0) | (stated >= 255), stated <= 6, (stated <= 125) & (stated % 1 == 0)],
        [np.inf, stated, np.interp(stated, _SISA_INDEX, _SISA_M)],
        np.nan,
    )

"""The IERS series of Earth orientation (EOP C04), from the package that ships it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from astropy_iers_data import IERS_B_FILE

from gnss_dossier._support.domain import FloatArray


@dataclass(frozen=True)
class EarthOrientation:
    """A value for each day."""

    year: FloatArray  # With its fraction.
    pole_x_mas: FloatArray
    pole_y_mas: FloatArray
    excess_day_length_ms: FloatArray


def shipped_file() -> Path:
    return Path(IERS_B_FILE)


def read_earth_orientation(last_year: int) -> EarthOrientation:
    """From 1962 to the end of `last_year`. The end is fixed because the series grows weekly."""
    table = np.loadtxt(shipped_file(), usecols=(0, 4, 5, 6, 12), encoding="utf-8")
    year, mjd, x, y, excess = table[table[:, 0] <= last_year].T
    if year[-1] < last_year or (np.diff(mjd) != 1).any():
        raise ValueError(f"The IERS series does not hold every day up to {last_year}.")
    days = np.bincount(year.astype(int))[year.astype(int)]
    fraction = (np.arange(year.size) - np.searchsorted(year, year)) / days
    return EarthOrientation(year + fraction, 1e3 * x, 1e3 * y, 1e3 * excess)

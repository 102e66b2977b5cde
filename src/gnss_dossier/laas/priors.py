"""From counts of rare events to probabilities per approach."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier.rates.binomial import clopper_pearson_bound


def round_up(value: float, digits: int) -> float:
    """To that many significant digits. The paper carries such rounded values forward."""
    exponent = math.floor(math.log10(value)) - digits + 1
    return float(f"{math.ceil(round(value / 10.0**exponent, 9))}e{exponent}")


def service_failure_rate(per_year: float, satellites: float) -> float:
    """Per satellite-hour (eq. 2)."""
    return per_year / HOURS_PER_YEAR / satellites


@dataclass(frozen=True)
class RareFault:
    """A fault seen so often in so long a watch (section IV)."""

    faults: int
    years: float
    satellites: float
    in_view: float
    tail: float
    approach_s: float

    @property
    def intervals(self) -> float:
        """Approaches that each satellite could have spoilt, in years of 365 days (eq. 3)."""
        return self.years * 365 * 86400 / self.approach_s * self.satellites

    @property
    def estimate(self) -> float:
        return self.faults / self.intervals

    @property
    def bound(self) -> float:
        """Per satellite and approach."""
        return float(clopper_pearson_bound(self.faults, self.intervals, self.tail))

    @property
    def prior(self) -> float:
        """For any satellite in view, per approach (eq. 4)."""
        return min(self.in_view * self.bound, 1.0)

    @property
    def rounded_rate_per_hour(self) -> float:
        return round_up(self.bound, 1) * 3600 / self.approach_s


def f_distribution_bound(events: int, samples: int, tail: float) -> float:
    """The Clopper-Pearson bound by way of the F distribution (eq. 5), whose upper tail is meant."""
    quiet = samples - events
    ratio = 1 / special.fdtri(2 * quiet, 2 * events + 2, tail)
    return float(1 - quiet / (quiet + (events + 1) * ratio))


def credit_chain(start: float, factors: Iterable[float]) -> FloatArray:
    """The probability at the start, and after each credit (Table 3)."""
    return np.cumprod([start, *factors], dtype=np.float64)

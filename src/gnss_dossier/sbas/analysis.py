"""The seven cases of the GEO bias analysis: Walter, Blanch and Altshuler, eqs. 11 to 16."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.sbas.bound import exceedance_probability
from gnss_dossier.sbas.monitors import Monitor
from gnss_dossier.sbas.ranging import Envelope


class Operation(NamedTuple):
    k_mops: float
    hours: float


OPERATIONS = {
    "vertical": Operation(5.33, 150 / 3600),
    "horizontal": Operation(6.0, 150 / 3600),
    "npa": Operation(6.18, 1.0),
}
FAULT_FREE = "fault_free"
FAULT_CASES = ("ccc_gps", "ccc_geo", "sqm_gps", "sqm_geo", "udre_gps", "udre_geo")
CASES = (FAULT_FREE, *FAULT_CASES)
LARGEST_BIAS_SOUGHT_M = 100.0


@dataclass(frozen=True)
class Ranging:
    """A source under both states of the ionosphere."""

    name: str
    nominal: Envelope
    storm: Envelope
    bias_m: float = 0.0  # A GEO's own, on top of the nominal bias.

    def worst(self, storm: bool, number: int = 1, one_pair: bool = False) -> tuple[float, float]:
        """Alpha and gamma. A number of identical satellites act as one with a larger gamma."""
        errors = self.storm if storm else self.nominal
        ratio = (errors.bias_ratio + self.bias_m / errors.broadcast_m) * math.sqrt(number)
        if one_pair:
            pair = np.argmin(errors.alpha * (OPERATIONS["vertical"].k_mops - ratio))
            return errors.alpha[pair], errors.alpha[pair] * ratio[pair]
        return errors.alpha.min(), errors.alpha.min() * ratio.max()


class Worst(NamedTuple):
    """The largest risk of a fault case, and where it arises."""

    case: str
    operation: str
    risk: float
    geo: int | None  # The faulted GEO, by its place in the analysis.
    pair: int  # Of UDREI and GIVEI, by its place in the faulted satellite's envelope.
    bias_m: float


@dataclass(frozen=True)
class Analysis:
    gps: Ranging
    gps_satellites: int
    geos: Sequence[Ranging]
    monitors: Mapping[str, Monitor]
    one_pair: bool = False  # Healthy satellites take one pair of indices, which is not a bound.

    def healthy(self, storm: bool, without: Ranging | None = None) -> list[tuple[float, float]]:
        """Alpha and gamma of the satellites that have no fault, with all of GPS as one."""
        number = self.gps_satellites - 1 if without is self.gps else self.gps_satellites
        gps = self.gps.worst(storm, number, self.one_pair)
        return [gps, *(g.worst(storm, 1, self.one_pair) for g in self.geos if g is not without)]

    def fault_free(self, operation: str, storm: bool) -> float:
        """The probability that the error exceeds the level with no fault (Table 3)."""
        alpha, gamma = np.transpose(self.healthy(storm))
        return float(_exceedance(alpha, gamma, operation))

    def source(self, geo: int | None) -> Ranging:
        """The GEO at that place in the analysis, or GPS for None."""
        return self.gps if geo is None else self.geos[geo]

    def factors(
        self, case: str, operation: str, geo: int | None, pairs: Sequence[int], bias_m: FloatArray
    ) -> tuple[float, FloatArray, FloatArray]:
        """The prior, missed detection and exceedance of eq. 14. `bias_m` has a row per pair."""
        source, monitor = self.source(geo), self.monitors[case]
        errors, column = source.nominal, np.array(pairs)[:, None]
        # A GEO's own bias is itself code-carrier incoherence, so that fault replaces it.
        standing_m = 0.0 if case == "ccc_geo" else source.bias_m
        ratio = errors.bias_ratio[column] + (standing_m + bias_m) / errors.broadcast_m[column]
        others = self.healthy(False, source)
        vectors = np.empty((2, *bias_m.shape, 1 + len(others)))
        vectors[..., 1:] = np.transpose(others)[:, None, None]
        vectors[0, ..., 0], vectors[1, ..., 0] = errors.alpha[column], errors.alpha[column] * ratio
        missed = [
            monitor.missed(int(errors.udrei[p]), row) for p, row in zip(pairs, bias_m, strict=True)
        ]
        prior = monitor.prior(OPERATIONS[operation].hours)
        return prior, np.array(missed), _exceedance(vectors[0], vectors[1], operation)

    def worst_fault(self, case: str, operation: str, geo: int | None) -> Worst:
        """The maximum over UDREI, GIVEI and the size of the fault, for one faulted source."""
        errors, monitor = self.source(geo).nominal, self.monitors[case]
        pairs = range(errors.udrei.size)
        # Past this bias the error is sure to exceed its level, and a monitor only does better.
        reach = OPERATIONS[operation].k_mops * errors.broadcast_m[:, None]

        def best_of(bias_m: FloatArray) -> tuple[FloatArray, FloatArray]:
            prior, missed, exceeded = self.factors(case, operation, geo, pairs, bias_m)
            risk = prior * missed * exceeded
            return np.max(risk, axis=1), bias_m[np.array(pairs), np.argmax(risk, axis=1)]

        steps = [monitor.steps_m(int(udrei)) for udrei in errors.udrei]
        steps_m = np.array([np.resize(row, max(map(len, steps))) for row in steps])
        risk, bias_m = best_of(np.hstack([reach * np.linspace(0, 1, 41), steps_m]))
        for width in 1 / 40, 1 / 200, 1 / 1000:
            risk, bias_m = best_of(
                np.maximum(bias_m[:, None] + reach * width * np.arange(-5, 6) / 5, 0)
            )
        pair = int(np.argmax(risk))
        return Worst(case, operation, float(risk[pair]), geo, pair, float(bias_m[pair]))

    def faulted(self, case: str) -> Sequence[int | None]:
        """The sources that a case can fault, as `source` takes them."""
        return [None] if case.endswith("gps") else range(len(self.geos))

    def worst_of_sources(self, case: str, operation: str) -> Worst:
        """The worst fault of a case, on whichever source it is."""
        faults = (self.worst_fault(case, operation, geo) for geo in self.faulted(case))
        return max(faults, key=lambda worst: worst.risk)

    def risk(self, case: str, operation: str) -> float:
        """A case's entry in Table 5: the worse ionosphere, or the worst fault."""
        if case == FAULT_FREE:
            return max(self.fault_free(operation, storm) for storm in (False, True))
        return self.worst_of_sources(case, operation).risk

    def largest_geo_bias_m(self, case: str, operation: str, allocation: float) -> float | None:
        """The bias on every GEO that uses up the allocation, rounded down to a centimetre.

        None if the case fails without any; infinite if no bias up to 100 m makes it fail.
        """
        from scipy.optimize import brentq

        def excess(bias_m: float) -> float:
            biased = replace(self, geos=[replace(geo, bias_m=bias_m) for geo in self.geos])
            # In sigmas the risk is nearly linear in the bias, and the search is short.
            return math.sqrt(-math.log(allocation)) - math.sqrt(
                -math.log(max(biased.risk(case, operation), 1e-300))
            )

        if excess(0) > 0:
            return None
        for low, high in (0, 4), (4, 10), (10, LARGEST_BIAS_SOUGHT_M):
            if excess(high) > 0:
                return max(math.floor(100 * (brentq(excess, low, high, xtol=2e-3) - 2e-3)), 0) / 100
        return math.inf


def _exceedance(alpha: FloatArray, gamma: FloatArray, operation: str) -> FloatArray:
    """Above one half the bias alone exceeds the level, and a least alpha is no longer the worst."""
    probability = exceedance_probability(alpha, gamma, OPERATIONS[operation].k_mops)
    return np.where(probability >= 0.5, 1.0, probability)

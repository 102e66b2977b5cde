"""How often the decision rule gives each status, on simulated histories like the user's."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier.rates import reservations
from gnss_dossier.rates.durations import Durations
from gnss_dossier.rates.groups import Group
from gnss_dossier.rates.history import Exposure, Onsets
from gnss_dossier.rates.recommendation import Recommendation
from gnss_dossier.rates.verdict import NOT_SUPPORTED, RESERVED, SUPPORTED, WITHHELD

HISTORIES = 1000
# Fewer histories are drawn where each is large, and none where that would take minutes.
_LEAST_HISTORIES, _WORK, _MOST_FAULTS = 100, 1_000_000, 50_000
_BLOCK_SHARE = 6 / 31


@dataclass(frozen=True)
class Truth:
    """A made-up constellation. Rates and durations are multiples of the committed ones."""

    name: str
    multiple: float  # At the start, and outside the small block.
    at_end: float | None = None  # It grows to this, by the same factor each year.
    last_year: float | None = None
    small_block: float | None = None  # A fifth of the satellites.
    timed: bool = True  # Whether the durations are recorded.
    long_share: float = 0  # These last 48 times the committed time; the rest last just that time.


@dataclass(frozen=True)
class _Simulation:
    advised: Recommendation
    scope: str
    truth: Truth
    random: np.random.RandomState

    @cached_property
    def _fleet(self) -> int:
        return max(round(self.advised.rule.history.satellites), 1)

    @cached_property
    def _by_satellite(self) -> FloatArray:
        """Each one's rate, relative to those outside the small block."""
        worse = (self.truth.small_block or self.truth.multiple) / self.truth.multiple
        return np.where(self._in_small_block(np.arange(self._fleet)), worse, 1.0)

    def _in_small_block(self, satellites: np.ndarray) -> np.ndarray:
        return satellites < round(_BLOCK_SHARE * self._fleet)

    @cached_property
    def _blocks(self) -> dict[bool, Exposure]:
        """By whether it is the small one."""
        whole = self.advised.rule.history.exposure
        small = float(self._in_small_block(np.arange(self._fleet)).mean())
        return {
            is_small: Exposure(whole.edges_hours, tuple((share * whole.accumulated).tolist()))
            for is_small, share in [(True, small), (False, 1 - small)]
            if share
        }

    @cached_property
    def expected(self) -> tuple[FloatArray, FloatArray]:
        """The faults expected by each of some times, and those times."""
        truth, exposure = self.truth, self.advised.rule.history.exposure
        whole = exposure.watched_hours
        steps = np.append(np.linspace(0, whole, 200), max(whole - HOURS_PER_YEAR, 0))
        times = np.union1d(exposure.edges, exposure.when_watched(steps))
        middles = exposure.watched((times[1:] + times[:-1]) / 2)
        growth = (truth.at_end or truth.multiple) / truth.multiple
        multiples = truth.multiple * growth ** (middles / whole)
        if truth.last_year:
            multiples[middles > whole - HOURS_PER_YEAR] = truth.last_year
        hours = np.diff(
            (exposure.to_wide_faults if self.scope == "wide" else exposure).until(times)
        )
        rate = self.advised.by_scope[self.scope].committed_rate_per_hour * self._by_satellite.mean()
        return np.append(0, np.cumsum(rate * multiples * hours)), times

    def _recorded(self, faults: int) -> tuple[Onsets, Durations | None]:
        """As the user's history is: in a log, or as counts."""
        history, (expected, times) = self.advised.rule.history, self.expected
        hours = np.interp(
            np.sort(self.random.random_sample(faults)) * expected[-1], expected, times
        )
        if history.faults is None:
            edges = history.count_edges_hours
            return Onsets.between(edges, np.histogram(hours, edges)[0]), None
        if not (self.truth.timed and faults):
            return Onsets(hours, hours, np.ones(faults), np.full(faults, np.nan)), None
        lasted = np.full(faults, self.advised.by_scope[self.scope].committed_mttn_hours)
        if self.truth.long_share:
            lasted[self.random.random_sample(faults) < self.truth.long_share] *= 48
        durations = Durations(faults, float(lasted.mean()), float(lasted.max()))
        return Onsets(hours, hours, np.ones(faults), lasted), durations

    def _satellites(self, faults: int) -> np.ndarray:
        if not self.truth.small_block:
            return self.random.randint(self._fleet, size=faults)
        shares = self._by_satellite / self._by_satellite.sum()
        return self.random.choice(self._fleet, size=faults, p=shares)

    def status(self, faults: int) -> str:
        rule, (onsets, durations) = self.advised.rule, self._recorded(faults)
        if self.scope == "wide":
            verdict = rule.wide(onsets, durations)
            if verdict.status != SUPPORTED:
                return verdict.status
            found = reservations.of_scope(rule, verdict, onsets, wide=True)
            return RESERVED if found.names else SUPPORTED
        satellites = self._satellites(faults if rule.history.faults is not None else 0)
        counts = np.bincount(satellites).tolist()
        verdict = rule.narrow(onsets, counts, durations)
        if verdict.status != SUPPORTED:
            return verdict.status
        groups = [
            Group("", 0, exposure, onsets.only(self._in_small_block(satellites) == is_small))
            for is_small, exposure in self._blocks.items()
            if satellites.size
        ]
        found = reservations.of_narrow(rule, verdict, onsets, counts, groups)
        return RESERVED if found.names else SUPPORTED


def error_rates(
    advised: Recommendation, scope: str, truth: Truth, histories: int = HISTORIES
) -> dict[str, object]:
    """A row of the table: the share of histories with each status, or None if none was drawn."""
    # RandomState's stream is frozen, so a dossier verifies under any version of NumPy.
    simulation = _Simulation(advised, scope, truth, np.random.RandomState(2019))
    expected = simulation.expected[0][-1]
    size = expected + advised.rule.history.exposure.edges.size
    histories = min(histories, max(int(_WORK / size), _LEAST_HISTORIES))
    without_faults = simulation.status(0)  # Always the same, and it draws no number.
    statuses = Counter(
        simulation.status(faults)
        if (faults := simulation.random.poisson(expected))
        else without_faults
        for _ in range(histories if expected <= _MOST_FAULTS else 0)
    )
    counts = {
        "unreserved": statuses[SUPPORTED],
        "supported": statuses[SUPPORTED] + statuses[RESERVED],
        "not_supported": statuses[NOT_SUPPORTED],
        "withheld": statuses[WITHHELD],
    }
    drawn = statuses.total()
    shares = {name: count / drawn if drawn else None for name, count in counts.items()}
    case = {"faults": scope, "multiple": truth.multiple, "truth": truth.name}
    return {**case, **shares, "histories": drawn}

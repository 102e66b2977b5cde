"""How often the decision rule gives each status, on simulated histories like the user's."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

import numpy as np

from gnss_dossier.domain import FloatArray
from gnss_dossier.rates.history import History, Onsets
from gnss_dossier.rates.recommendation import Recommendation, Rule
from gnss_dossier.rates.verdict import Probability

HISTORIES = 1000
# Fewer histories are drawn where each is large, and none where that would take minutes.
_LEAST_HISTORIES, _WORK, _MOST_FAULTS = 100, 1_000_000, 50_000


@dataclass(frozen=True)
class ErrorRates:
    scope: str
    multiple: float  # The true rate over the committed one.
    statuses: Counter[str]

    @property
    def histories(self) -> int:
        return self.statuses.total()

    def share(self, status: str) -> float | None:
        return self.statuses[status] / self.histories if self.histories else None


def simulated_verdict(
    rule: Rule, wide: bool, faults: int, random: np.random.RandomState
) -> Probability:
    """On independent faults at a steady rate, none of which has a known duration."""
    history = rule.history
    edges = history.exposure.edges
    accumulated = (history.exposure.wide_until if wide else history.exposure.until)(edges)
    hours = np.interp(np.sort(random.random_sample(faults)) * accumulated[-1], accumulated, edges)
    onsets = _as_recorded(history, hours)
    if wide:
        return rule.wide(onsets)
    fleet = max(round(history.satellites), 1)
    named = random.randint(fleet, size=faults if history.faults is not None else 0)
    return rule.narrow(onsets, np.bincount(named).tolist())


def _as_recorded(history: History, hours: FloatArray) -> Onsets:
    if history.faults is not None:
        return Onsets(hours, hours, np.ones(hours.size))
    edges = history.count_edges_hours
    return Onsets.between(edges, np.histogram(hours, edges)[0])


def error_rates(
    advised: Recommendation, scope: str, multiple: float, histories: int = HISTORIES
) -> ErrorRates:
    expected = multiple * advised.by_scope[scope].expected_faults
    size = expected + advised.rule.history.exposure.edges.size
    histories = min(histories, max(int(_WORK / size), _LEAST_HISTORIES))
    # RandomState's stream is frozen, so a dossier verifies under any version of NumPy.
    random = np.random.RandomState(2019)
    judge = partial(simulated_verdict, advised.rule, scope == "wide", random=random)
    without_faults = judge(0)  # Always the same, and it draws no number.
    verdicts = (
        judge(faults) if (faults := random.poisson(expected)) else without_faults
        for _ in range(histories if expected <= _MOST_FAULTS else 0)
    )
    return ErrorRates(scope, multiple, Counter(verdict.status for verdict in verdicts))

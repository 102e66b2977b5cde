"""The tests and verdicts of revision 0. They only serve to check a dossier that was built then.

Without them, any altered verdict in such a dossier would pass for a correction.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from gnss_dossier.domain import FloatArray
from gnss_dossier.rates.assumptions import NO_DATA, REJECTED, Outcome
from gnss_dossier.rates.history import History
from gnss_dossier.rates.verdict import NOT_SUPPORTED, SUPPORTED, WITHHELD, Probability

_DRAWS, _BINS, _MOST_SATELLITES = 9999, 12, 500
Statistic = Callable[[FloatArray, FloatArray], FloatArray]


def _p_value(statistic: Statistic, counts: FloatArray, shares: FloatArray) -> float:
    draws = np.random.RandomState(0).multinomial(int(counts.sum()), shares, _DRAWS)
    values = statistic(np.vstack([counts, draws]), shares)
    return float(np.mean(values >= values[0] - 1e-9 * abs(values[0]) - 1e-9))


def _lateness(counts: FloatArray, shares: FloatArray) -> FloatArray:
    return counts @ (np.cumsum(shares) - shares / 2)


def _scatter(counts: FloatArray, shares: FloatArray) -> FloatArray:
    """Deviance from the likeliest rate that never rises."""
    rate = np.full(counts.shape, np.inf)
    for first in range(shares.size):
        means = np.cumsum(counts[..., first:], axis=-1) / np.cumsum(shares[first:])
        highest_from_here = np.maximum.accumulate(means[..., ::-1], axis=-1)[..., ::-1]
        rate[..., first:] = np.minimum(rate[..., first:], highest_from_here)
    return 2 * special.rel_entr(counts, rate * shares).sum(axis=-1)


def _pairs(counts: FloatArray, _shares: FloatArray) -> FloatArray:
    return (counts * (counts - 1) / 2).sum(axis=-1)


def _in_bins(position: FloatArray) -> tuple[FloatArray, FloatArray]:
    counts = np.bincount(np.minimum(position * _BINS, _BINS - 1).astype(int), minlength=_BINS)
    return counts.astype(float), np.full(_BINS, 1 / _BINS)


def outcomes(history: History, level: float) -> list[Outcome]:
    onsets, exposure, narrow = history.narrow_onsets, history.exposure, history.counts.narrow
    if history.by_year:
        hours = np.diff(exposure.until(history.period.year_edges_hours))
        binned = onsets.counts[hours > 0], hours[hours > 0] / exposure.total_hours
    else:
        binned = _in_bins(
            exposure.until((onsets.earliest + onsets.latest) / 2) / exposure.total_hours
        )
    in_time = history.is_dated or not narrow
    found: list[tuple[str, int, Any]] = [
        (name, narrow, _p_value(statistic, *binned) if in_time else None)
        for name, statistic in [("trend", _lateness), ("overdispersion", _scatter)]
    ]
    named = sorted(history.faults_by_satellite.values())
    if (narrow and not named) or len(named) > _MOST_SATELLITES:
        found.append(("repeats", 0, None))
    else:
        fleet = min(max(round(history.satellites), len(named), 1), _MOST_SATELLITES)
        counts = np.array(named + [0] * (fleet - len(named)), dtype=float)
        found.append(("repeats", sum(named), _p_value(_pairs, counts, np.full(fleet, 1 / fleet))))
    if history.faults and history.counts.wide > 1:
        binned = _in_bins(exposure.watched(history.wide_onsets.earliest) / exposure.watched_hours)
        found.append(("wide trend", history.counts.wide, _p_value(_lateness, *binned)))
    return [Outcome(*each, level) for each in found]


def status(probability: Probability, tests: list[Outcome]) -> str:
    verdicts = {outcome.verdict for outcome in tests}
    if REJECTED in verdicts or verdicts == {NO_DATA}:
        return WITHHELD
    return SUPPORTED if probability.rate_holds and probability.duration_holds else NOT_SUPPORTED

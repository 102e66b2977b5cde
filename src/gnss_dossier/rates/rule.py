"""P_sat and P_const from a history and a commitment: Walter et al. (2019), sections IV to VIII."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from functools import cached_property

import numpy as np

from gnss_dossier._support.domain import HOURS_PER_YEAR
from gnss_dossier.rates import assumptions
from gnss_dossier.rates.assumptions import BURST, REPEATS, TREND, Outcome, Positions
from gnss_dossier.rates.commitment import Commitment
from gnss_dossier.rates.durations import Durations
from gnss_dossier.rates.estimator import hours_to_validate
from gnss_dossier.rates.history import History, Onsets
from gnss_dossier.rates.verdict import Probability, mttn_used, spans_years
from gnss_dossier.rates.windows import Windows, advised_months, windows_over

MINIMUM_YEARS = 3.0
# Section VIII would have padded GPS's count from 2008 until about 2014.
YOUNG_YEARS = 6.0
SIGNIFICANCE = 0.05
TESTS = 5  # Three of narrow faults and two of wide ones, which share the significance equally.


@dataclass(frozen=True)
class Rule:
    """The rule for one exposure and commitment. It can judge simulated faults as well as real."""

    history: History
    commitment: Commitment
    satellites_in_view: float
    wide_padding: int = 1
    significance: float = SIGNIFICANCE
    minimum_years: float = MINIMUM_YEARS
    window_months: float | None = None

    @property
    def level(self) -> float:
        """Of each test."""
        return self.significance / TESTS

    @cached_property
    def narrow_padding(self) -> int:
        """One fault is added while the history is young; after that, none."""
        return int(not spans_years(self.history.exposure.watched_hours, YOUNG_YEARS))

    @cached_property
    def months(self) -> float:
        """Of a window."""
        return self.window_months or advised_months(self.history)

    def windows(self, onsets: Onsets) -> Windows:
        return windows_over(self.history.exposure, onsets, self.months)

    def narrow(
        self, onsets: Onsets, by_satellite: Sequence[int], durations: Durations | None = None
    ) -> Probability:
        """P_sat, from the worst window. `by_satellite` counts each satellite's faults."""
        history, windows, padding = self.history, self.windows(onsets), self.narrow_padding
        shares = windows.faulted_shares(mttn_used(durations, self._mttn_hours), padding)
        untested = Probability(
            faults=onsets.total,
            exposure_hours=history.exposure_hours,
            padding=padding,
            estimated_rate_per_hour=windows.padded_rate_per_hour(padding),
            least_rate_per_hour=float((padding + 0.5) / windows.exposure_hours.min()),
            committed_rate_per_hour=self.commitment.rate_per_hour,
            durations=durations,
            committed_mttn_hours=self._mttn_hours,
            watched_hours=history.exposure.watched_hours,
            needed_years=self.minimum_years,
            outcomes=(),
            faulted_share=float(shares.max()),
        )
        p_value = None
        if sum(by_satellite) or not onsets.total:
            p_value = assumptions.repeats_p_value(by_satellite, history.satellites)
        repeats = Outcome(REPEATS, sum(by_satellite), p_value, self.level)
        return replace(untested, outcomes=(*self._in_time(untested, onsets, False), repeats))

    def wide(self, onsets: Onsets, durations: Durations | None = None) -> Probability:
        """P_const, from the whole history."""
        commitment, hours = self.commitment, self.history.exposure.wide_hours
        mttn_hours = commitment.wide_mttn_hours or self._mttn_hours
        # Assertion 9: with only a total rate promised, any fault in view may be wide.
        rate, least_years = self.satellites_in_view * commitment.rate_per_hour, self.minimum_years
        if commitment.p_const:
            rate, least_years = commitment.p_const / mttn_hours, 0.0
        # Section VII: twice the time that could first show the rate. It is applied as it is shown.
        twice = 2 * float(hours_to_validate(rate, self.wide_padding)) / HOURS_PER_YEAR
        years = float(Context(2, ROUND_CEILING).create_decimal(f"{twice:.12e}"))
        untested = Probability(
            faults=onsets.total,
            exposure_hours=hours,
            padding=self.wide_padding,
            estimated_rate_per_hour=(onsets.total + self.wide_padding + 0.5) / hours,
            least_rate_per_hour=(self.wide_padding + 0.5) / hours,
            committed_rate_per_hour=rate,
            durations=durations,
            committed_mttn_hours=mttn_hours,
            watched_hours=hours,
            needed_years=max(years, least_years),
            outcomes=(),
        )
        return replace(untested, outcomes=self._in_time(untested, onsets, True))

    def positions(self, onsets: Onsets, wide: bool) -> Positions:
        """Each onset as the share of the exposure that had passed by then."""
        exposure = self.history.exposure
        until = (exposure.to_wide_faults if wide else exposure).until
        total = exposure.wide_hours if wide else exposure.total_hours
        return Positions(*(np.minimum(until(hours) / total, 1) for hours in onsets.each()))

    @property
    def _mttn_hours(self) -> float:
        if self.commitment.mttn_hours is None:
            raise ValueError("the commitment needs a mean time to notify")
        return self.commitment.mttn_hours

    def _in_time(self, of: Probability, onsets: Onsets, wide: bool) -> tuple[Outcome, Outcome]:
        """The undated faults are left out, or they would blur a pattern in the others."""
        rise = burst = None
        if (self.history.is_dated and onsets.dated) or not of.faults:
            at = self.positions(onsets, wide)
            rise = assumptions.rise_p_value(at)
            burst = assumptions.burst_p_value(at, of.rate_per_hour * of.exposure_hours)
        tested = onsets.dated
        return Outcome(TREND, tested, rise, self.level), Outcome(BURST, tested, burst, self.level)

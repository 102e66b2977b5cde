"""The decision rule: whether the faults of one scope support their commitment, and why."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy import special

from gnss_dossier.rates.assumptions import BURST, NO_DATA, REJECTED, REPEATS, TREND, Outcome
from gnss_dossier.rates.durations import Durations

SUPPORTED, NOT_SUPPORTED, WITHHELD = "supported", "not supported", "withheld"
RESERVED = "supported, with reservations"  # How that status is shown, where it has any.
RISING, BURSTING, REPEATING, UNTESTABLE = "rising rate", "burst", "repeats", "cannot be tested"
CONTRADICTED, TOO_SHORT, NOT_SHOWN = "contradicted", "too short", "not shown yet"
WITHIN = "within the commitment"

# The rule. The first reason that applies gives the status.
STATUS_OF_REASON = {
    BURSTING: WITHHELD,
    RISING: WITHHELD,
    REPEATING: WITHHELD,
    UNTESTABLE: WITHHELD,
    CONTRADICTED: NOT_SUPPORTED,
    TOO_SHORT: NOT_SUPPORTED,
    NOT_SHOWN: NOT_SUPPORTED,
    WITHIN: SUPPORTED,
}
REASON_OF_TEST = {BURST: BURSTING, TREND: RISING, REPEATS: REPEATING}
# A commitment is contradicted where the classical lower limit at this tail is above it.
CONTRADICTION_TAIL = 0.05
ROUNDING = 1 + 1e-12
# No constellation stays the same system for longer, so no monitoring can show what needs more.
_LONGEST_HISTORY_YEARS = 100


def spans_years(hours: float, years: float) -> bool:
    """In whole days of common years, so that three calendar years are always three years."""
    return hours * ROUNDING >= 24 * math.floor(365 * years)


def mttn_used(durations: Durations | None, committed_hours: float) -> float:
    """The longer of the mean that was seen and the commitment."""
    return max(durations.mean_hours if durations else 0, committed_hours)


@dataclass(frozen=True)
class Probability:
    """P_sat or P_const: a rate times a mean time to notify, with the evidence for both."""

    faults: int
    exposure_hours: float
    padding: int
    estimated_rate_per_hour: float  # Padded.
    least_rate_per_hour: float  # What this exposure would give without any fault.
    committed_rate_per_hour: float
    durations: Durations | None
    committed_mttn_hours: float
    watched_hours: float
    needed_years: float
    outcomes: tuple[Outcome, ...]
    faulted_share: float = 0.0  # Of the time in the worst window, for narrow faults.

    @property
    def rate_per_hour(self) -> float:
        """Never below the commitment (Assertion 7)."""
        return max(self.estimated_rate_per_hour, self.committed_rate_per_hour)

    @property
    def mttn_hours(self) -> float:
        return mttn_used(self.durations, self.committed_mttn_hours)

    @property
    def share_decides(self) -> bool:
        """Whether the time faulted is above the paper's formula, which is only a floor."""
        return self.faulted_share > self.rate_per_hour * self.mttn_hours * ROUNDING

    @property
    def recommended(self) -> float:
        """The rate times the mean time to notify, or the time faulted if more."""
        formula = self.rate_per_hour * self.mttn_hours
        return min(self.faulted_share if self.share_decides else formula, 1.0)

    @property
    def estimated(self) -> float:
        """What the history gives without the commitment's rate as a floor."""
        return min(max(self.estimated_rate_per_hour * self.mttn_hours, self.faulted_share), 1.0)

    @property
    def committed(self) -> float:
        return min(self.committed_rate_per_hour * self.committed_mttn_hours, 1.0)

    @property
    def expected_faults(self) -> float:
        """At the committed rate."""
        return self.committed_rate_per_hour * self.exposure_hours

    @property
    def durations_known(self) -> int:
        return self.durations.count - self.durations.open_ended if self.durations else 0

    @property
    def rate_holds(self) -> bool:
        """Whether the estimate is within the commitment."""
        return self.estimated_rate_per_hour <= self.committed_rate_per_hour * ROUNDING

    @property
    def duration_holds(self) -> bool:
        return self.mttn_hours <= self.committed_mttn_hours * ROUNDING

    @property
    def rate_contradicted(self) -> bool:
        """Whether so many faults are improbable at the committed rate."""
        if self.rate_holds or not self.faults:
            return False
        return bool(special.gammainc(self.faults, self.expected_faults) <= CONTRADICTION_TAIL)

    @property
    def duration_contradicted(self) -> bool:
        """Whether even the mean's lower limit is above the commitment."""
        least = self.durations.interval_hours(CONTRADICTION_TAIL)[0] if self.durations else 0
        return least > self.committed_mttn_hours

    @property
    def old_enough(self) -> bool:
        return spans_years(self.watched_hours, self.needed_years)

    @property
    def could_show(self) -> bool:
        """Whether this exposure would support the committed rate, had it no fault."""
        return self.least_rate_per_hour <= self.committed_rate_per_hour * ROUNDING

    @property
    def beyond_any_history(self) -> bool:
        return self.needed_years > _LONGEST_HISTORY_YEARS

    @property
    def failings(self) -> list[str]:
        """The reasons of the tests that reject, in the order of the rule."""
        found = {REASON_OF_TEST[o.test] for o in self.outcomes if o.verdict == REJECTED}
        return [reason for reason in STATUS_OF_REASON if reason in found]

    @cached_property
    def reason(self) -> str:
        """The first that applies, in the order of `STATUS_OF_REASON`."""
        applies = dict.fromkeys(self.failings, True) | {
            UNTESTABLE: all(outcome.verdict == NO_DATA for outcome in self.outcomes),
            CONTRADICTED: self.rate_contradicted or self.duration_contradicted,
            TOO_SHORT: not (self.old_enough and self.could_show),
            NOT_SHOWN: self.share_decides or not (self.rate_holds and self.duration_holds),
            WITHIN: True,
        }
        return next(reason for reason in STATUS_OF_REASON if applies.get(reason))

    @property
    def status(self) -> str:
        return STATUS_OF_REASON[self.reason]

"""P_sat and P_const from a history and a commitment: Walter et al. (2019), sections IV to VIII."""

from dataclasses import dataclass

from gnss_dossier.rates.assumptions import NO_DATA, REJECTED, Outcome, check_assumptions
from gnss_dossier.rates.commitment import Commitment
from gnss_dossier.rates.durations import observed_durations
from gnss_dossier.rates.estimator import faults_allowed, mean_rate
from gnss_dossier.rates.history import History
from gnss_dossier.rates.windows import Windows, advised_months, free_windows

SUPPORTED, NOT_SUPPORTED, WITHHELD = "supported", "not supported", "withheld"


@dataclass(frozen=True)
class Probability:
    """One of the two probabilities, as a rate times a mean time to notify."""

    estimated_rate_per_hour: float
    least_rate_per_hour: float  # What this exposure would give without any fault.
    committed_rate_per_hour: float
    observed_mttn_hours: float | None
    committed_mttn_hours: float

    @property
    def rate_per_hour(self) -> float:
        """Never below the commitment (Assertion 7)."""
        return max(self.estimated_rate_per_hour, self.committed_rate_per_hour)

    @property
    def mttn_hours(self) -> float:
        return max(self.observed_mttn_hours or 0, self.committed_mttn_hours)

    @property
    def recommended(self) -> float:
        return min(self.rate_per_hour * self.mttn_hours, 1.0)

    @property
    def committed(self) -> float:
        return min(self.committed_rate_per_hour * self.committed_mttn_hours, 1.0)

    @property
    def rate_holds(self) -> bool:
        return self.estimated_rate_per_hour <= self.committed_rate_per_hour * (1 + 1e-12)

    @property
    def duration_holds(self) -> bool:
        return self.mttn_hours <= self.committed_mttn_hours * (1 + 1e-12)

    @property
    def too_short(self) -> bool:
        """Whether no history of this length could have supported the committed rate."""
        return self.least_rate_per_hour > self.committed_rate_per_hour


@dataclass(frozen=True)
class Recommendation:
    narrow: Probability
    wide: Probability
    windows: Windows
    outcomes: list[Outcome]
    significance: float
    spare_narrow_faults: int
    spare_wide_faults: int

    @property
    def rejected(self) -> list[str]:
        """The tests that the history fails."""
        return [o.test for o in self.outcomes if o.verdict(self.significance) == REJECTED]

    @property
    def untestable(self) -> bool:
        """Whether nothing is known of when the faults happened."""
        return all(o.verdict(self.significance) == NO_DATA for o in self.outcomes)

    def status(self, probability: Probability) -> str:
        """Whether the history supports the commitment. If its past is no guide, it cannot say."""
        if self.rejected or self.untestable:
            return WITHHELD
        return SUPPORTED if probability.rate_holds and probability.duration_holds else NOT_SUPPORTED


def recommend(
    history: History,
    commitment: Commitment,
    *,
    satellites_in_view: float,
    wide_padding: int,
    significance: float,
    window_months: float | None = None,
) -> Recommendation:
    if commitment.mttn_hours is None:
        raise ValueError("the commitment needs a mean time to notify")
    windows = free_windows(history, window_months or advised_months(history))
    narrow = Probability(
        windows.worst_rate_per_hour,
        float(mean_rate(0, windows.exposure_hours.min())),
        commitment.rate_per_hour,
        _mean_duration(history, wide=False),
        commitment.mttn_hours,
    )
    wide_mttn, watched = (
        commitment.wide_mttn_hours or commitment.mttn_hours,
        history.exposure.wide_hours,
    )
    # Assertion 9: with only a total rate promised, any fault of a satellite in view may be wide.
    implied_rate = satellites_in_view * commitment.rate_per_hour
    wide = Probability(
        float(mean_rate(history.counts.wide + wide_padding, watched)),
        float(mean_rate(wide_padding, watched)),
        commitment.p_const / wide_mttn if commitment.p_const else implied_rate,
        _mean_duration(history, wide=True),
        wide_mttn,
    )
    return Recommendation(
        narrow,
        wide,
        windows,
        check_assumptions(history),
        significance,
        windows.spare_faults(narrow.rate_per_hour),
        int(faults_allowed(wide.rate_per_hour, watched)) - history.counts.wide,
    )


def _mean_duration(history: History, wide: bool) -> float | None:
    durations = observed_durations(history.faults, wide)
    return durations.mean_hours if durations else None

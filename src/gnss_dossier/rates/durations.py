"""The mean time to notify that a log shows."""

from collections.abc import Iterable
from dataclasses import dataclass

from scipy import special

from gnss_dossier.rates.history import Fault


@dataclass(frozen=True)
class Durations:
    """The faults whose duration is known, or known to be above the mean of those."""

    count: int
    mean_hours: float
    longest_hours: float
    open_ended: int = 0  # Of `count`, the wide faults with a row whose end is not known.

    def interval_hours(self, tail: float) -> tuple[float, float]:
        """Limits on the true mean of exponential durations, each wrong with probability `tail`."""
        total = self.count * self.mean_hours
        return (
            total / float(special.gammainccinv(self.count, tail)),
            total / float(special.gammaincinv(self.count, tail)),
        )


def observed_durations(faults: Iterable[Fault] | None, wide: bool) -> Durations | None:
    """Of the wide faults or the narrow ones; None if none has a duration."""
    chosen = [fault for fault in faults or () if fault.wide == wide]
    hours = [h for fault in chosen if (h := fault.duration_hours) is not None]
    # Without an end, the spread of the onsets is only a least duration: it may raise the mean.
    mean = sum(hours) / max(len(hours), 1)
    least = [f.spread_hours for f in chosen if f.duration_hours is None and f.spread_hours > mean]
    hours += least
    if not hours:
        return None
    open_ended = len(hours) - sum(fault.is_timed for fault in chosen)
    return Durations(len(hours), sum(hours) / len(hours), max(hours), open_ended)

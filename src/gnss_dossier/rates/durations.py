"""The mean time to notify that a log shows."""

from collections.abc import Iterable
from dataclasses import dataclass

from scipy import special

from gnss_dossier.rates.history import Fault


@dataclass(frozen=True)
class Durations:
    """The faults whose duration is known."""

    count: int
    mean_hours: float
    longest_hours: float

    def interval_hours(self, tail: float) -> tuple[float, float]:
        """Limits on the true mean of exponential durations, each wrong with probability `tail`."""
        total = self.count * self.mean_hours
        return (
            total / float(special.gammainccinv(self.count, tail)),
            total / float(special.gammaincinv(self.count, tail)),
        )


def observed_durations(faults: Iterable[Fault] | None, wide: bool) -> Durations | None:
    hours = [h for f in faults or () if f.wide == wide and (h := f.duration_hours) is not None]
    return Durations(len(hours), sum(hours) / len(hours), max(hours)) if hours else None

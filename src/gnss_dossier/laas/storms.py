"""Days of geomagnetic storm in the record of the Kp index."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.rates.history import Period

LEVELS = (5, 6, 7, 8, 9)
# The months of least smoothed sunspot number, which a test checks against the record itself.
CYCLE_STARTS = {
    19: date(1954, 4, 1), 20: date(1964, 10, 1), 21: date(1976, 3, 1), 22: date(1986, 9, 1),
    23: date(1996, 8, 1), 24: date(2008, 12, 1), 25: date(2019, 12, 1),
}  # fmt: skip


@dataclass(frozen=True)
class KpRecord:
    period: Period
    daily_peak: FloatArray  # In thirds of a unit: 7- is 20, 7o is 21 and 7+ is 22.

    def storm_days(self, period: Period, minus_counts: bool) -> list[int]:
        """Days that reach each level. `minus_counts` takes 7- as 7."""
        if period.start < self.period.start or period.end > self.period.end:
            raise ValueError(f"the Kp record covers {self.period}, not all of {period}")
        first = (period.start - self.period.start).days
        peaks = self.daily_peak[first : first + round(period.hours / 24)]
        return [int(np.sum(peaks >= 3 * level - minus_counts)) for level in LEVELS]

    def cycles(self) -> dict[int, Period]:
        """The part of each solar cycle that the record covers."""
        ends = [start - timedelta(days=1) for start in [*CYCLE_STARTS.values(), date.max][1:]]
        spans = {
            number: Period(max(start, self.period.start), min(end, self.period.end))
            for (number, start), end in zip(CYCLE_STARTS.items(), ends, strict=True)
        }
        return {number: span for number, span in spans.items() if span.start <= span.end}

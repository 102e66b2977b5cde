"""Healthy satellite-hours over time, from the rows of a table."""

from collections.abc import Sequence

import numpy as np

from gnss_dossier.rates.history import Exposure, Period, Span


def accumulate(spans: Sequence[Span], period: Period) -> Exposure:
    """The sum of spans that lie within the period. They may overlap and leave gaps."""
    begins = np.array([period.hours_to(span.begins) for span in spans])
    ends = np.array([period.hours_to(span.ends) for span in spans])
    satellites = np.array([span.satellite_hours for span in spans]) / (ends - begins)
    edges = np.unique([0.0, period.hours, *begins, *ends])
    first, last = np.searchsorted(edges, begins), np.searchsorted(edges, ends)

    def running(weights: np.ndarray) -> np.ndarray:
        steps = np.bincount(first, weights, edges.size) - np.bincount(last, weights, edges.size)
        return np.cumsum(steps)[:-1]

    # Open spans are counted apart, so that rounding cannot leave a trickle in a gap.
    watched = running(1.0 * (satellites > 0)) > 0
    hours = np.cumsum(np.where(watched, running(satellites), 0.0) * np.diff(edges))
    return Exposure(tuple(edges.tolist()), (0.0, *hours.tolist()))

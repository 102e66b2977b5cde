"""What a constellation's provider promises."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Commitment:
    rate_per_hour: float  # Per satellite.
    source: str
    mttn_hours: float | None = None  # Mean time to notify.
    wide_mttn_hours: float | None = None
    p_const: float | None = None
    threshold_sigmas: float | None = None  # A fault is an error beyond so many times the URA.

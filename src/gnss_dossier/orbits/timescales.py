"""Time as seconds from the GPS epoch, and the scales in which files give it."""

from datetime import date, datetime, timedelta

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.orbits.kepler import GPS_EPOCH, SECONDS_PER_WEEK

DAY_S = 86400
# UTC fell one more second behind GPS time on the first day of each of these months.
_LEAPS = (
    (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1),
    (1991, 1), (1992, 7), (1993, 7), (1994, 7), (1996, 1), (1997, 7),
    (1999, 1), (2006, 1), (2009, 1), (2012, 7), (2015, 7), (2017, 1),
)  # fmt: skip
_LEAPS_S = np.array([(date(year, month, 1) - GPS_EPOCH).days * DAY_S for year, month in _LEAPS])
# GPS time less each scale; None for those that follow UTC.
SCALES = {"GPS": 0, "GAL": 0, "QZS": 0, "IRN": 0, "BDT": 14, "TAI": -19, "UTC": None, "GLO": None}


def seconds(
    year: int, month: int, day: int, hour: int = 0, minute: int = 0, second: float = 0
) -> float:
    """A calendar time as a count of seconds, in its own scale."""
    if not (0 <= hour <= 24 and 0 <= minute < 60 and 0 <= second < 61):
        raise ValueError("not a time of day")
    return (date(year, month, day) - GPS_EPOCH).days * DAY_S + hour * 3600 + minute * 60 + second


def to_gps(time_s: ArrayLike, scale: str) -> FloatArray:
    offset = SCALES[scale]
    return np.add(time_s, np.searchsorted(_LEAPS_S, time_s, "right") if offset is None else offset)


def calendar(time_s: float) -> datetime:
    """A count of seconds as a calendar time in the same scale, to the nearest second."""
    return datetime(1980, 1, 6) + timedelta(seconds=round(time_s))


def utc(gps_s: float) -> datetime:
    leaps = np.searchsorted(_LEAPS_S + np.arange(1, _LEAPS_S.size + 1), gps_s, "right")
    return calendar(gps_s - int(leaps))


def nearest_in_week(of_week_s: FloatArray, near_s: FloatArray) -> FloatArray:
    """The nearest time with that second of the week. No week number is needed, or trusted."""
    half_s = SECONDS_PER_WEEK / 2
    return near_s + (of_week_s - near_s + half_s) % SECONDS_PER_WEEK - half_s

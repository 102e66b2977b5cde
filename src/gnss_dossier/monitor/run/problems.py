"""What was lost of the days and files, with like problems merged."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from gnss_dossier.orbits.timescales import DAY_S, calendar

LOST_DAY, LOST_FILE, LOST_PART, NO_FILE = range(4)
_MOST_RANGES = {LOST_DAY: 12, LOST_FILE: 12, LOST_PART: 6, NO_FILE: 2}


class Problem(NamedTuple):
    rank: int
    text: str
    day: int | None = None  # From the GPS epoch.


def day_name(day: int) -> str:
    """The date of a day that is counted from the GPS epoch, as 2012-06-17."""
    return f"{calendar(day * DAY_S):%Y-%m-%d}"


def _ranges(days: list[int], most: int) -> str:
    runs = [[day for _, day in run] for _, run in groupby(enumerate(days), lambda x: x[1] - x[0])]
    named = [" to ".join(dict.fromkeys(map(day_name, (run[0], run[-1])))) for run in runs]
    return ", ".join(named[:most]) + (", …" if named[most:] else "")


def merged(problems: Iterable[Problem]) -> list[str]:
    """A sentence for each, the lost days first."""
    days: dict[tuple[int, str], list[int]] = defaultdict(list)
    for rank, text, day in sorted(set(problems), key=lambda p: (p.rank, p.text, p.day or 0)):
        days[rank, text] += [] if day is None else [day]
    said = []
    for (rank, text), affected in days.items():
        count = f"{len(affected):,} days: " if len(affected) > 1 else ""
        ranges = _ranges(affected, _MOST_RANGES[rank]) if affected else ""
        said.append(f"{text} ({count}{ranges})." if affected else text)
    return said


def ignoring(names: list[str]) -> list[str]:
    """A remark on the files that were ignored, if there are any."""
    listed = ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if names[3:] else "")
    return [f"Ignored, as no navigation, SP3, clock or ANTEX file: {listed}."] if names else []

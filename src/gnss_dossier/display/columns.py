"""How the columns of a DataFrame are headed and written in a dossier."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP
from functools import partial
from typing import Any

from gnss_dossier.display import words

PER_SATELLITE_HOUR = "per satellite-hour"
PER_CONSTELLATION_HOUR = "per constellation-hour"


def markdown(cell: str) -> str:
    """The form of a column whose cells are our own Markdown."""
    return cell


def code(cell: str) -> str:
    """The form of a column of our own hashes and versions."""
    return f"`{cell}`"


def plain(cell: Any) -> str:
    """A fraction to four digits; anything else as it prints."""
    if not isinstance(cell, float):
        return str(cell)
    if not math.isfinite(cell):
        return "∞" if cell > 0 else "−∞"
    size = abs(cell)
    digits = words.whole(size) if 1e4 <= size < 1e12 else words.short(size, 4, ROUND_HALF_UP)
    return f"−{digits}" if cell < 0 else digits


@dataclass(frozen=True)
class Column:
    """`heading`, in Markdown, is for the reader; `unit` goes to results.json."""

    heading: str
    form: Callable[[Any], str] = plain
    unit: str = ""
    right: bool = False  # Aligned as numbers are, although its values are not numbers.


# By the column's name in the DataFrame. A string is a heading alone.
Layout = Mapping[str, Column | str]

CONFIDENCE = Column("Confidence", words.confidence, "probability")


def bound(heading: str, unit: str = PER_SATELLITE_HOUR, digits: int = 2) -> Column:
    """Rounded up."""
    return Column(heading, partial(words.bound, digits=digits), unit)


def level(heading: str) -> Column:
    """A protection level in metres, rounded up."""
    return Column(f"{heading} (m)", partial(words.up, digits=3), "m")


def available(heading: str) -> Column:
    """A share of the day, rounded down."""
    return Column(heading, words.availability, "share of the day")


def count(heading: str, unit: str = "faults") -> Column:
    return Column(heading, words.whole, unit)

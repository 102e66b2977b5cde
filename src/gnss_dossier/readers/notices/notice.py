"""One notice, as the outage file, the NANUs and the NAGUs all give it."""

import calendar
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TypeVar

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables.dates import FIRST_YEAR, LAST_YEAR

T = TypeVar("T")
_FIELD = re.compile(r"^[ \t>]*(?:1\.)?[ \t]*([A-Z][A-Z ()]{1,40}):[ \t]*(.*)$", re.M)


@dataclass(frozen=True)
class Notice:
    number: str
    type: str
    prn: int | None = None
    svn: int | None = None
    start: datetime | None = None
    end: datetime | None = None
    issued: datetime | None = None  # The outage file lacks this and the rest.
    reference: str = ""
    withdraws: tuple[str, ...] = ()
    doubt: str = ""


def from_day_of_year(year: int, day: int, hour: int, minute: int, second: int = 0) -> datetime:
    sound = FIRST_YEAR <= year <= LAST_YEAR and 1 <= day <= 365 + calendar.isleap(year)
    if not (
        sound and (0, 0, 0) <= (hour, minute, second) <= (24, 0, 0) and max(minute, second) <= 60
    ):
        raise ValueError(f"day {day} of {year} at {hour:02}:{minute:02} is no time")
    return datetime(year, 1, 1) + timedelta(
        days=day - 1, hours=hour, minutes=minute, seconds=second
    )


def fields_of(text: str) -> dict[str, str]:
    """The first line `LABEL: value` of each label."""
    pairs = reversed(_FIELD.findall(text))
    return {" ".join(label.split()): " ".join(value.split()) for label, value in pairs}


def each_notice(text: str, name: str, word: str, top: str, read: Callable[[str], T]) -> Iterator[T]:
    """A text may hold several. Each begins at `top`, or at its type if it has lost that line."""
    text, starts, topped = text.upper(), [], False
    for mark in re.finditer(rf"({top})|{word}\s+TYPE:", text):
        if mark[1] or not topped:
            starts.append(mark.start())
        topped = bool(mark[1])
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        try:
            yield read(text[start:end])
        except (KeyError, ValueError) as error:
            problem = f"it has no line {error.args[0]}" if isinstance(error, KeyError) else error
            line = text.count("\n", 0, start) + 1
            raise InputError(
                f"{name}, line {line}: this {word} cannot be read, since {problem}. Is it whole?"
            ) from None

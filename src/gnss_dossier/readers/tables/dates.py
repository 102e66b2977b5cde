"""Dates and times as people write them, in UTC."""

import calendar
import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from gnss_dossier.errors import quoted
from gnss_dossier.readers.tables.table import Table

FIRST_YEAR, LAST_YEAR = 1970, 2199
_ORDERS = ("dmy", "mdy", "ymd")
_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)

_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_ZONE = r" ?\(?(?:z|utc?|gmt)? ?(?:(?P<sign>[-+])(?P<zh>\d\d?):?(?P<zm>[0-5]\d)?)?\)?"
_CLOCK = re.compile(
    r"(?P<day>.+?)(?:,? (?:at )?|[t_])(?P<h>\d\d?):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]\.?m\.?)?" + _ZONE
)
_COMPACT = re.compile(r"(?P<day>\d{8})t?(?P<h>\d\d)(?P<m>\d\d)(?P<s>\d\d)?" + _ZONE)
_TRIPLE = re.compile(r"(\d{1,4})[-/. ] ?(\d\d?)[-/. ] ?(\d{1,4})\.?")
_DAY_OF_YEAR = re.compile(r"(\d{4})(?:[-/: ]|[-, ]*(?:doy|day|d) ?)?(\d{3})")
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")


class Instant(NamedTuple):
    utc: datetime
    timed: bool  # False where only the day is given.


def _day(year: str, month: int, day: int) -> datetime | None:
    number = int(year)
    if len(year) == 2:
        number += 1900 if number >= FIRST_YEAR % 100 else 2000
    if not (FIRST_YEAR <= number <= LAST_YEAR and 1 <= month <= 12):
        return None
    return (
        datetime(number, month, day) if 1 <= day <= calendar.monthrange(number, month)[1] else None
    )


def _named_month(text: str) -> datetime | None:
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", "", text))
    names = [word for word in words if word.isalpha()]
    if len(words) != 3 or len(names) != 1 or len(names[0]) < 3:
        return None
    months = [i for i, name in enumerate(_MONTHS, 1) if name.startswith(names[0])]
    first, second = (word for word in words if not word.isalpha())
    day, year = (second, first) if len(first) == 4 else (first, second)
    return _day(year, months[0], int(day)) if months else None


def _days(text: str) -> dict[str, datetime | None]:
    """The day that `text` means in each order of day, month and year."""
    found = None
    if triple := _TRIPLE.fullmatch(text):
        a, b, c = triple.groups()
        if len(a) < 4:
            return {
                "dmy": _day(c, int(b), int(a)),
                "mdy": _day(c, int(a), int(b)),
                "ymd": _day(a, int(b), int(c)),
            }
        found = _day(a, int(b), int(c))
    elif re.fullmatch(r"\d{8}", text):
        found = _day(text[:4], int(text[4:6]), int(text[6:]))
    elif ordinal := _DAY_OF_YEAR.fullmatch(text):
        new_year, number = _day(ordinal[1], 1, 1), int(ordinal[2])
        if new_year and 1 <= number <= 365 + calendar.isleap(new_year.year):
            found = new_year + timedelta(days=number - 1)
    elif _SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86400)
        found = _SPREADSHEET_EPOCH + timedelta(seconds=seconds)
        # From 54000 (the year 2047) on, the number is more likely a modified Julian date.
        found = found if found.year >= FIRST_YEAR and int(text[:5]) < 54000 else None
    else:
        found = _named_month(text)
    return dict.fromkeys(_ORDERS, found)


def _time_of_day(clock: dict[str, str]) -> timedelta | None:
    hour, minute, second = int(clock["h"]), int(clock["m"]), float(clock["s"].replace(",", "."))
    if (half := clock.get("half", "0")) != "0":
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * half.startswith("p")
    if minute > 59 or second >= 61 or (hour, minute, second) > (24, 0, 0) or int(clock["zh"]) > 14:
        return None
    offset = timedelta(hours=int(clock["zh"]), minutes=int(clock["zm"]))
    local = timedelta(hours=hour, minutes=minute, seconds=second)
    return local + offset if clock["sign"] == "-" else local - offset


def readings(cell: str) -> dict[str, Instant]:
    """What a cell means in each order of day, month and year in which it is valid."""
    if len(cell) > 80:
        return {}
    text = " ".join(unicodedata.normalize("NFKC", cell).lower().lstrip("'").split())
    text = _WEEKDAY.sub("", re.sub("[\u2010-\u2015\u2212]", "-", text))
    clock = _CLOCK.fullmatch(text) or _COMPACT.fullmatch(text)
    elapsed = _time_of_day(clock.groupdict("0")) if clock else timedelta()
    if elapsed is None:
        return {}
    days = _days(clock["day"] if clock else re.sub(r" ?(utc|z)$", "", text))
    return {
        order: Instant(day + elapsed, bool(clock or day.hour or day.minute))
        for order, day in days.items()
        if day
    }


def read_instants(table: Table, *columns: tuple[str, Sequence[str]]) -> list[list[Instant | None]]:
    """Named columns of dates, in one order of day and month for the table. Blanks give None."""
    stated, setting = table.options.date_order, f"{table.options.key}.date_order"
    orders = [stated] if stated else list(_ORDERS)
    known: dict[str, dict[str, Instant]] = {}
    first_row: dict[str, int] = {}
    for name, cells in columns:
        for (row, _), cell in zip(table.rows, cells, strict=True):
            if not cell or cell in known:
                continue
            known[cell], first_row[cell] = readings(cell), row
            if not known[cell]:
                raise table.error(
                    row,
                    f"the {name} {quoted(cell)} is not a date. Write it as 2012-06-17 or "
                    "2012-06-17 09:30, in UTC or with an offset such as +02:00.",
                )
            if not any(order in known[cell] for order in orders):
                rival = f"the setting {setting}" if stated else "the dates before it"
                raise table.error(
                    row,
                    f"the {name} {quoted(cell)} has day and month in another order than "
                    f"{rival}. Write all dates in one way.",
                )
            orders = [order for order in orders if order in known[cell]]
    for cell, meanings in known.items():
        if len({meanings[order] for order in orders}) > 1:
            choices = " or ".join(f"{order} ({meanings[order].utc:%Y-%m-%d})" for order in orders)
            raise table.error(
                first_row[cell],
                f"the date {quoted(cell)} is ambiguous. Set {setting} to {choices}.",
            )
    return [[known[cell][orders[0]] if cell else None for cell in cells] for _, cells in columns]

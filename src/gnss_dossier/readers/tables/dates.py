"""Dates and times as people write them."""

import calendar
import re
import unicodedata
from contextlib import suppress
from datetime import datetime, time, timedelta
from typing import Literal, NamedTuple

from gnss_dossier.orbits import timescales
from gnss_dossier.readers.tables.sheet import EPOCH_1900

FIRST_YEAR, LAST_YEAR = 1970, 2199
ORDERS: tuple[Literal["dmy", "mdy", "ymd"], ...] = ("dmy", "mdy", "ymd")
GPS_TIME: Literal["gpst"] = "gpst"
GPS_EPOCH = timescales.calendar(0)
Zone = timedelta | Literal["gpst"] | None  # An offset from UTC, or None if none is given.
Days = dict[str, datetime | None]  # What a text means in each order of day, month and year.

# Each month in English, then in other languages where it begins otherwise.
_MONTHS = (
    "january januar janvier enero gennaio janeiro januari января",
    "february februar février febrero febbraio fevereiro februari февраля",
    "march märz mrz mars marzo março maart марта", "april avril abril aprile апреля",
    "may mai mayo maggio maio mei maj мая", "june juni juin junio giugno junho июня",
    "july juli juillet julio luglio julho июля", "august août agosto augustus augusti августа",
    "september septembre septiembre settembre setembro сентября",
    "october oktober octobre octubre ottobre outubro октября",
    "november novembre noviembre novembro ноября",
    "december dezember décembre diciembre dicembre dezembro декабря",
)  # fmt: skip
_MJD_EPOCH = datetime(1858, 11, 17)
# A spreadsheet's day 54000 is in 2047, so from there on a number is a modified Julian date.
_FIRST_BARE_MJD = 54000

LOCAL_TIME = re.compile(
    r"\b([CEMPW]E?[SD]T|[CEW]ET|ME[S]?Z|[BIJK]ST|MSK|AE[SD]T|(UTC|GMT) ?[-+−] ?0?[1-9]|[Ll]ocal)"
    r"(?![A-Za-z])"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_ZONE = (
    r" ?\(?(?:uhr ?)?(?P<scale>z|zulu|utc?|gmt|gpst?|gps time|gst)? ?"
    r"(?:(?P<sign>[-+])(?P<zh>\d\d?):?(?P<zm>[0-5]\d)?)?\)?"
)
_SECONDS = r"(?::(?P<s>\d\d(?:[.,]\d+)?))?"
_HOUR_MINUTE = rf"(?P<h>\d\d?)[:h](?P<m>\d\d){_SECONDS} ?(?P<half>[ap]\.?m\.?)?{_ZONE}"
_DIGITS = rf"(?P<h>\d\d)(?P<m>\d\d)(?P<s>\d\d)?{_ZONE}"
_TIMES = [re.compile(form) for form in (_HOUR_MINUTE, _DIGITS)]
_DAY_AND_TIME = [
    re.compile(form)
    for form in (
        rf"(?P<day>.+?)(?:,? (?:at )?|[t_]){_HOUR_MINUTE}",
        rf"(?P<day>\d{{8}})[t_]?{_DIGITS}",
        rf"(?P<day>.{{8,}}?)(?:,? (?:at )?|t){_DIGITS}",
        # A date-time group: 101705Z JUL 23.
        r"(?P<day>\d\d)(?P<h>\d\d)(?P<m>\d\d)(?P<scale>z) ?(?P<rest>[a-z]{3} ?\d\d(?:\d\d)?)",
    )
]
_ISO = re.compile(r"20\d\d-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d{6})?)?)?", re.ASCII)
_TRIPLE = re.compile(r"(\d{1,4})[-/. 年] ?(\d\d?)[-/. 月] ?(\d{1,4})[.日]?")
_DAY_OF_YEAR = re.compile(r"(\d{4})(?:[-/: ]|[-, ]*(?:doy|day|d) ?)?(\d{3})")
_DAY_NUMBER = re.compile(r"(mjd ?)?(\d{5}(?:[.,]\d+)?)")
_WEEK_SECONDS = re.compile(r"(?:week |wn? ?)?([12]\d{3})[ :/,]+(?:[st]ow )?(\d{4,6}(?:\.\d+)?) ?s?")


class Clock(NamedTuple):
    elapsed: timedelta
    zone: Zone


class Instant(NamedTuple):
    written: datetime
    timed: bool  # False where only the day is given.
    zone: Zone = None

    @property
    def utc(self) -> datetime:
        if not (self.timed and self.zone):
            return self.written
        if isinstance(self.zone, timedelta):
            return self.written - self.zone
        whole = self.written.replace(microsecond=0)
        return timescales.utc((whole - GPS_EPOCH).total_seconds()) + (self.written - whole)

    def at(self, clock: Clock) -> "Instant":
        """That time on this day."""
        zone = self.zone if clock.zone is None else clock.zone
        return Instant(datetime.combine(self.written, time()) + clock.elapsed, True, zone)


def folded(cell: str) -> str:
    """In lower case, with plain hyphens and single spaces, and without a weekday."""
    text = " ".join(unicodedata.normalize("NFKC", cell).lower().lstrip("'").split())
    if not text.isascii():  # Korean, Chinese and Japanese put a.m. and p.m. first.
        text = re.sub(r"(?:오전|上午|午前) ?([\d:]+)", r"\1 am", text)
        text = re.sub(r"(?:오후|下午|午後) ?([\d:]+)", r"\1 pm", text)
    return _WEEKDAY.sub("", re.sub("[\u2010-\u2015\u2212]", "-", text))


def calendar_day(year: str, month: int, day: int) -> datetime | None:
    """None if there is no such day in the years that we read. A year may have two digits."""
    number = int(year)
    if len(year) == 2:
        number += 1900 if number >= FIRST_YEAR % 100 else 2000
    if not (FIRST_YEAR <= number <= LAST_YEAR and 1 <= month <= 12):
        return None
    valid = 1 <= day <= calendar.monthrange(number, month)[1]
    return datetime(number, month, day) if valid else None


def day_of_year(year: str, number: int) -> datetime | None:
    new_year = calendar_day(year, 1, 1)
    if new_year and 1 <= number <= 365 + calendar.isleap(new_year.year):
        return new_year + timedelta(days=number - 1)
    return None


def month_number(name: str) -> int:
    """0 if it is not a month's name."""
    name = name.lower().rstrip(".")
    found = [i for i, names in enumerate(_MONTHS, 1) if len(name) > 2 and f" {name}" in f" {names}"]
    return found[0] if len(found) == 1 else 0


def _named_month(text: str) -> Days:
    words = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b", "", text))
    numbers = [word for word in words if word.isdecimal()]
    if len(words) != 3 or len(numbers) != 2:
        return {}
    (first, second), month = numbers, month_number(max(words, key=str.isalpha))
    if len(first) == 4:
        return dict.fromkeys(ORDERS, calendar_day(first, month, int(second)))
    # '10-11 July' and 'July 10-11' are two days, not a day and a year.
    if len(second) != 4 and (words[2].isalpha() or re.search(r"[a-z.] \d+ ?[-/&] ?\d+", text)):
        return {}
    found: Days = dict.fromkeys(ORDERS, calendar_day(second, month, int(first)))
    if len(second) != 4 and words[1].isalpha():
        found["ymd"] = calendar_day(first, month, int(second))
    return found


def _days(text: str, epoch: datetime, mjd: bool) -> Days:
    if triple := _TRIPLE.fullmatch(text) or re.fullmatch(r"(\d\d)(\d\d)(\d\d)", text):
        a, b, c = triple.groups()
        if len(a) < 4:
            return {
                "dmy": calendar_day(c, int(b), int(a)),
                "mdy": calendar_day(c, int(a), int(b)),
                "ymd": calendar_day(a, int(b), int(c)),
            }
        found = calendar_day(a, int(b), int(c))
    elif re.fullmatch(r"\d{8}", text):
        found = calendar_day(text[:4], int(text[4:6]), int(text[6:]))
    elif ordinal := _DAY_OF_YEAR.fullmatch(text):
        found = day_of_year(ordinal[1], int(ordinal[2]))
    elif number := _DAY_NUMBER.fullmatch(text):
        days = float(number[2].replace(",", "."))
        julian = mjd or number[1] or days >= _FIRST_BARE_MJD
        found = (_MJD_EPOCH if julian else epoch) + timedelta(seconds=round(days * 86400))
        found = found if found.year >= FIRST_YEAR else None
    else:
        return _named_month(text)
    return dict.fromkeys(ORDERS, found)


def _clock(match: re.Match[str]) -> Clock | None:
    part = {"s": "0", "zh": "0", "zm": "0"} | {k: v for k, v in match.groupdict().items() if v}
    hour, minute, second = int(part["h"]), int(part["m"]), float(part["s"].replace(",", "."))
    if half := part.get("half"):
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * half.startswith("p")
    if minute > 59 or second >= 61 or (hour, minute, second) > (24, 0, 0) or int(part["zh"]) > 14:
        return None
    zone: Zone = None
    if part.get("scale", "").startswith(("gps", "gst")):
        zone = GPS_TIME
    elif "scale" in part or "sign" in part:
        offset = timedelta(hours=int(part["zh"]), minutes=int(part["zm"]))
        zone = -offset if part.get("sign") == "-" else offset
    return Clock(timedelta(hours=hour, minutes=minute, seconds=second), zone)


def time_of_day(cell: str) -> Clock | None:
    """Of 17:05, 5:05 pm, 1705Z or 17h05."""
    text = folded(cell[:80])
    match = _TIMES[0].fullmatch(text) or _TIMES[1].fullmatch(text)
    return _clock(match) if match else None


def gps_week(week: int, seconds: float) -> Instant | None:
    if not (0 <= week < 10_000 and 0 <= seconds <= 604_800):
        return None
    return Instant(GPS_EPOCH + timedelta(weeks=week, seconds=seconds), True, GPS_TIME)


def readings(cell: str, epoch: datetime = EPOCH_1900, mjd: bool = False) -> dict[str, Instant]:
    """What a cell means in each order of day, month and year in which it is valid."""
    if not 5 <= len(cell) <= 80:
        return {}
    if _ISO.fullmatch(cell):  # Nearly every large log is in this form.
        with suppress(ValueError):
            return dict.fromkeys(ORDERS, Instant(datetime.fromisoformat(cell), len(cell) > 10))
    text = folded(cell)
    for form in _DAY_AND_TIME:
        if (match := form.fullmatch(text)) and (clock := _clock(match)):
            days = _days(f"{match['day']} {match.groupdict().get('rest', '')}".strip(), epoch, mjd)
            if found := {o: Instant(day, False).at(clock) for o, day in days.items() if day}:
                return found
    week = _WEEK_SECONDS.fullmatch(text)
    if week and (instant := gps_week(int(week[1]), float(week[2]))):
        return dict.fromkeys(ORDERS, instant)
    days = _days(re.sub(r" ?(utc|z|gpst)$", "", text), epoch, mjd)
    return {o: Instant(day, bool(day.hour or day.minute)) for o, day in days.items() if day}


def is_date(cell: str) -> bool:
    """In any order. A bare number counts only as a day from 1994 to 2036, in either numbering."""
    if cell.replace(".", "", 1).isdecimal() and len(cell.partition(".")[0]) < 8:
        whole = cell.partition(".")[0]
        year_and_day = len(whole) == 7 and bool(readings(whole))
        return year_and_day or (len(whole) == 5 and 34_335 <= int(whole) < 65_000)
    return any(map(str.isdecimal, cell[:80])) and bool(readings(cell))

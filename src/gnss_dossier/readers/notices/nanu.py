"""Notice Advisories to Navstar Users (NANUs), of which a text may hold several."""

import re
from collections.abc import Iterator
from datetime import datetime

from gnss_dossier.readers.notices.kinds import NANU_TITLE
from gnss_dossier.readers.notices.notice import Notice, each_notice, fields_of, from_day_of_year

_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()  # noqa: SIM905
_WITHDRAWN = re.compile(
    r"NANU\s+(\d{7})\s+(?:IS\s+TO\s+BE|SHOULD\s+BE|IS|HAS\s+BEEN)\s+(?:DISREGARDED|WITHDRAWN|RESCINDED)"
    r"|(?<!NOT )DISREGARD\s+NANU\s+(\d{7})"
)
_NO_TIME = ("UFN", "N/A", "NA", "CANCELLED", "CANCELED", "")
_UNTIMED_TYPES = ("GENERAL", "LEAPSEC", "LAUNCH")


def _date(day: str, month: str, year: str) -> datetime:
    return datetime(int(year), _MONTHS.index(month) + 1, int(day))


def _time(fields: dict[str, str], prefix: str, cautions: list[str]) -> datetime | None:
    day = fields[f"{prefix} JDAY"]
    if day in _NO_TIME:
        return None
    clock = re.fullmatch(r"(\d\d?):?(\d\d)Z?", fields[f"{prefix} TIME ZULU"])
    written = re.fullmatch(r"(\d\d?) ?([A-Z]{3})[A-Z]* ?(\d{4})", fields[f"{prefix} CALENDAR DATE"])
    if not (clock and written and written[2] in _MONTHS and day.isdecimal()):
        raise ValueError(f"its {prefix} is no day, time and date")
    found = from_day_of_year(int(written[3]), int(day), int(clock[1]), int(clock[2]))
    if _date(*written.groups()).timetuple().tm_yday != int(day):
        cautions.append("its day of the year is not its date, and the day of the year is taken")
    return found


def _issued(fields: dict[str, str]) -> datetime | None:
    found = re.fullmatch(r"(\d\d)(\d\d)(\d\d)Z? ([A-Z]{3}) (\d{4})", fields.get("NANU DTG", ""))
    try:
        day = _date(found[1], found[4], found[5]) if found else None
        return day.replace(hour=int(found[2]), minute=int(found[3])) if day and found else None
    except ValueError:
        return None


def _notice(text: str) -> Notice:
    fields = fields_of(text)
    number = re.match(r"\d{7}", fields.get("NANU NUMBER", "")) or re.search(r"\d{7}", text[:200])
    typed = re.search(r"NANU\s+TYPE:\s*(\w{1,20})", text)
    if not (number and typed):
        raise ValueError("it has no number or no type")
    if typed[1] in _UNTIMED_TYPES:
        named = (first or second for first, second in _WITHDRAWN.findall(text))
        return Notice(number[0], typed[1], issued=_issued(fields), withdraws=tuple(named))
    cautions: list[str] = []
    prefixes = (
        ("UNUSABLE START", "DECOMMISSIONING START") if typed[1] == "DECOM" else ("START", "STOP")
    )
    start, end = (_time(fields, prefix, cautions) for prefix in prefixes)
    prn, svn = (fields[name].removeprefix(name).strip() for name in ("PRN", "SVN"))
    if not (prn.isdecimal() and start):
        raise ValueError("it has no PRN or no start")
    reference = re.match(r"\d{7}", fields.get("REFERENCE NANU", ""))
    return Notice(
        number[0],
        typed[1],
        int(prn),
        int(svn) if svn.isdecimal() else None,
        start,
        end,
        _issued(fields),
        reference[0] if reference else "",
        doubt=cautions[0] if cautions else "",
    )


def read_nanus(text: str, name: str) -> Iterator[Notice]:
    return each_notice(text, name, "NANU", NANU_TITLE, _notice)

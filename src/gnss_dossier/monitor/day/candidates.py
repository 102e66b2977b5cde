"""The form of review.csv: its columns, its words, and a row's name."""

import re
from datetime import datetime
from typing import NamedTuple

HEADINGS = (
    "candidate", "decision", "reason", "listed_as", "duration_min", "seen_min", "peak_m", "scope",
    "wide_fault", "notice", "found", "changed",
)  # fmt: skip
CANDIDATE, LEAD, OUTAGE, ADDED = "candidate", "lead", "outage", "added"
CONFIRM, DISMISS, NARROW, WIDE = "confirm", "dismiss", "narrow", "wide"
CONFIRMING = (CONFIRM, NARROW, WIDE)
_VERDICTS = {word: word for word in ("", DISMISS, *CONFIRMING)}
_VERDICTS |= {"confirmed": CONFIRM, "dismissed": DISMISS}
_NAME = re.compile(
    r"([GREC])(\d\d?)?[-_ ]+(\d{4})-?(\d\d)-?(\d\d)(?:[-_ T]+(\d\d):?(\d\d):?(\d\d)?Z?)?"
)


class Name(NamedTuple):
    satellite: str  # The constellation's letter alone, for many satellites.
    onset: datetime
    timed: bool = True

    def __str__(self) -> str:
        """As G29-20070301-144446, in UTC. No spreadsheet takes that for a date or a number."""
        return f"{self.satellite}-{self.onset:{'%Y%m%d-%H%M%S' if self.timed else '%Y%m%d'}}"


def candidate_name(satellite: str, onset: datetime) -> str:
    return str(Name(satellite, onset))


def parsed_name(text: str) -> Name | None:
    """Also as a person would type it: G5 2007-03-01 14:44, or with the day alone."""
    if not (found := _NAME.fullmatch(text.upper())):
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in found.groups()[2:])
    try:
        onset = datetime(year, month, day, hour, minute, second)
    except ValueError:
        return None
    satellite = found[1] + (found[2].zfill(2) if found[2] else "")
    return Name(satellite, onset, bool(found[6])) if 1970 < year < 2200 else None


def verdict_of(word: str) -> str | None:
    """Empty for no decision, and None for a word that is none."""
    return _VERDICTS.get(word.strip().casefold().rstrip("."))


def number_in(cell: str) -> float | None:
    """However a spreadsheet has formatted it. Three digits after a mark are thousands."""
    digits = re.sub(r"(?<!^0)[.,\s](?=\d{3}\b)", "", cell.strip()).replace(",", ".")
    return float(digits) if re.fullmatch(r"\d{1,7}(\.\d+)?", digits) else None


def minutes_cell(seconds: float) -> str:
    return f"{seconds / 60:.2f}".removesuffix(".00")

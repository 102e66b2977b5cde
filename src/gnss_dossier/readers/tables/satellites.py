"""Satellites as people name them: G08, PRN 8, 8, SVN 63 / PRN 1 or GSAT0203."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from gnss_dossier.readers.tables.headings import Heading
from gnss_dossier.readers.tables.table import Table

HEADINGS = "satellite, sat, sv, prn, satellite id, sat id, sv id, satellite prn, prn number"
LIKELY_HEADINGS = (
    "svn, svn prn, prn svn, gsat, spacecraft, space vehicle, satellite name, affected satellite, "
    "satellite affected"
)
LIST = "satellite_list"  # A row that names several satellites is one wide fault.
# The letters of RINEX.
SYSTEMS = {"G": "gps", "R": "glonass", "E": "galileo", "C": "beidou", "J": "qzss", "I": "navic"}
LETTERS = {name: letter for letter, name in SYSTEMS.items()}
NAMES = {name.upper(): name for name in LETTERS} | {
    "NAVSTAR": "gps", "GLO": "glonass", "ГЛОНАСС": "glonass", "GAL": "galileo", "GSAT": "galileo",
    "BDS": "beidou", "COMPASS": "beidou", "QZS": "qzss", "IRNSS": "navic",
}  # fmt: skip
_HIGHEST_NUMBER = {"gps": 32, "galileo": 36, "beidou": 63}
_NUMBERED = re.compile(r"(?:PRN|SV|SLOT)?[-_ #]*([GRECJI])?[-_ ]?(\d{1,3})(?:[.,]0+)?")
_SEVERAL = re.compile(
    r"\b(ALL|MULTI\w*|SEVERAL|MANY|VARIOUS|BOTH|OTHERS|ENTIRE|WHOLE|WIDE|SYSTEM|[CK]ONSTELLATION"
    r"|ALLE|MEHRERE|TOUS|PLUSIEURS|TODOS|VARIOS|TUTTI|ВСЕ|НЕСКОЛЬКО|ET AL|ETC)\b|全部|所有"
    r"|(?<![\w-])([2-9]|\d\d+|TWO|THREE|FOUR|FIVE)\+? ?(X )?(\w+ )?"
    r"(SATELLITE[NS]|SATS|SVS|PRNS|MORE)\b"
)
_NUMBER = re.compile(r"(?P<gap>[\W_]{0,4})(?P<name>[^\W\d_]{0,20})[\W_]{0,4}?(?P<number>\d+)")
# In brackets, L1 is a signal and E3 a slot.
_ASIDE = re.compile(r"\b[A-FLR]\d[A-Z]?\b(?=[^(]*\))")
_PRN = {"PRN", "PRNS", "SLOT", "SLOTS", *SYSTEMS}
_IN_RANGES = ("", "PRN", "SV", "SVN")
_JOINING = {"", "AND", "TO", "OR", "UND", "ET", "Y", "THROUGH"}

ONE, SEVERAL, UNKNOWN = "one", "several", "unknown"


class Named(NamedTuple):
    number: str  # ONE, SEVERAL or UNKNOWN.
    system: str = ""
    prn: int | None = None
    name: str = ""  # Where it has no PRN, but a number of another series.
    svn: int | None = None  # Where it has one beside its PRN.


def system_named(text: str) -> str:
    """The one constellation that a cell names; else blank."""
    words = re.findall(r"[^\W\d_]+", text[:200].upper().replace("BEI DOU", "BEIDOU"))
    found = {NAMES[word] for word in words if word in NAMES}
    return SYSTEMS.get(text.upper()) or (found.pop() if len(found) == 1 else "")


@lru_cache(4096)
def parse(label: str, series: tuple[str, ...] = ()) -> Named:
    """`series` are those of bare numbers, where the heading gives them: ('SVN', 'PRN') for 63/1."""
    text = " ".join(label[:300].upper().split())
    if (match := _NUMBERED.fullmatch(text)) and (len(series) != 1 or not text[0].isdecimal()):
        return Named(ONE, SYSTEMS.get(match[1], ""), int(match[2]))
    system = system_named(text) if len(text) > 1 else ""
    if _SEVERAL.search(text) or text in NAMES:
        return Named(SEVERAL, system)
    numbers, letters = _by_series(_ASIDE.sub("", text).removesuffix(".0"), series)
    system = system or (SYSTEMS[letters.pop()] if len(letters) == 1 else "")
    if any(len(found) > 1 for found in numbers.values()):
        return Named(SEVERAL, system)
    only = {name: found.pop() for name, found in numbers.items()}
    # A bare number beside another, as in '1 (SVN 63)', is the PRN.
    for name in ("PRN", "SV", "") if len(only) > 1 else ("PRN", "SV"):
        if only.get(name, 1000) < 1000:
            return Named(ONE, system, only[name], svn=only.get("SVN"))
    for name, form in ("GSAT", "GSAT{:04}"), ("SVN", "SVN{}"):
        if name in only:
            return Named(ONE, system or NAMES.get(name, ""), name=form.format(only[name]))
    named = any(name.isalpha() for name in only) and len(text) <= 30
    return Named(ONE if named else UNKNOWN, system)


def _by_series(text: str, series: tuple[str, ...]) -> tuple[dict[str, set[int]], set[str]]:
    """The numbers in a cell by the series of each, and the RINEX letters before them."""
    numbers: dict[str, set[int]] = defaultdict(set)
    letters, current = set(), ""
    found = list(_NUMBER.finditer(text))
    has_year = found and len(found[0]["number"]) == 4
    for place, match in enumerate(found):
        gap, name = match["gap"], match["name"]
        if name in SYSTEMS:
            letters.add(name)
            # The IGS writes an SVN as G063.
            current = "SVN" if len(match["number"]) == 3 and len(found) > 1 else "PRN"
        elif name not in _JOINING:
            current = "PRN" if name in _PRN else re.sub("^(SVN?|GSAT)S$", r"\1", name)
        elif len(series) == len(found) and gap.strip() in ("", "/", "("):
            current = series[place]
        elif "(" in gap:
            current = "("
        elif place and (gap == "." or (gap == "-" and (has_year or current not in _IN_RANGES))):
            continue  # Part of a name, such as 2009-014A.
        numbers[current].add(int(match["number"][:9]))
    return numbers, letters


def series_of(heading: Heading) -> tuple[str, ...]:
    """The numberings that a heading names, as SVN or GSAT; none for PRN alone."""
    named = tuple(word.upper() for word in heading.words if word in ("svn", "prn", "gsat"))
    return () if named == ("PRN",) else named


def read_satellites(table: Table, default: str, caution: bool = True) -> list[Named]:
    """For each row. A name is as G08 if it can be, and a system is one that the row states."""
    series = series_of(table.said("satellite"))
    found, unnamed = [], []
    cells = zip(table.numbered("satellite"), table.filled("constellation"), strict=True)
    for (row, label), stated in cells:
        system = system_named(stated) if stated else ""
        named = parse(label, series) if label else Named("")
        if named.system and system and named.system != system:
            written = table.quote(row, "satellite")
            raise table.error(row, f"{written} is not a satellite of {system}. Correct one.")
        system = named.system or system
        highest = _HIGHEST_NUMBER.get(system or default, 999)
        if named.number == UNKNOWN or (named.prn is not None and not 1 <= named.prn <= highest):
            unnamed.append(label)
        if named.prn is not None:
            label = f"{LETTERS.get(system or default, '')}{named.prn:02}"
        found.append(Named(named.number, system, named.prn, named.name or label, named.svn))
    if caution:
        what = "These are no PRN, SVN or other number of a satellite"
        table.caution_values(what, unnamed, "Each is taken as one satellite.")
    return found

"""Almanacs, recognised by their content: YUMA and SEM of ICD-GPS-240, and Galileo's XML."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.orbits.almanac import Almanac
from gnss_dossier.orbits.kepler import GPS_EPOCH, SECONDS_PER_WEEK
from gnss_dossier.readers.text import decode, read_bytes

MAX_BYTES, MAX_SATELLITES, MAX_AGE_WEEKS = 1_000_000, 150, 26
# Our name for each line of a YUMA record, and how its label may begin.
_YUMA = {
    "prn": "id|prn",
    "health": "health",
    "eccentricity": "ecc",
    "reference_s": "timeofapp|toa",
    "inclination": "orbitalinc|inc",
    "node_rate_per_s": "rateofr",
    "root_axis": "sqrta|sqrtofa",
    "node_at_week": "rightasc",
    "perigee": "argument|argof",
    "mean_anomaly": "meananom",
    "af0": "af0",
    "af1": "af1",
    "week": "week|gpsweek",
}
# The numbers on each line of a SEM record.
_SEM = (
    ("prn",),
    ("svn",),
    ("ura",),
    ("eccentricity", "inclination", "node_rate_per_s"),
    ("root_axis", "node_at_week", "perigee"),
    ("mean_anomaly", "af0", "af1"),
    ("health",),
    ("configuration",),
)
_RANGES = {
    "prn": (1, 999),
    "health": (0, 255),
    "eccentricity": (0, 0.5),
    "reference_s": (0, SECONDS_PER_WEEK),
    "inclination": (-0.1, math.pi),
    "node_rate_per_s": (-1e-5, 1e-5),
    "root_axis": (2600, 8000),
    # Some writers leave whole turns in an angle.
    "node_at_week": (-60, 60),
    "perigee": (-60, 60),
    "mean_anomaly": (-60, 60),
    "week": (0, 9999),
}

_SEMICIRCLES = {
    "node_rate_per_s": "omegaDot",
    "node_at_week": "omega0",
    "perigee": "w",
    "mean_anomaly": "m0",
}

Line = tuple[int, str]
Entry = dict[str, float]


@dataclass(frozen=True)
class AlmanacFile:
    almanac: Almanac  # The healthy satellites.
    unhealthy: list[int]
    week: int  # Modulo 1024, unless a date has resolved it.
    start_s: float  # Of that date, in the almanac's time; otherwise 0.


def read_almanac(path: Path, day: date | None) -> AlmanacFile:
    text = decode(read_bytes(path, MAX_BYTES), path)[0]
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise InputError(f"{path} is empty. It should be a YUMA, SEM or Galileo XML almanac.")
    first, *following = (line for _, line in lines[:4])
    is_yuma = first[0] == "*" or any(line[0] == "*" or ":" in line for line in following)
    reader = _galileo if first[0] == "<" else _yuma if is_yuma else _sem
    entries: dict[float, Entry] = {}
    for number, entry in reader(lines, path):
        for name, (low, high) in _RANGES.items():
            if not low <= entry[name] <= high:
                problem = f"this record's {name}, {entry[name]:g}, is not from {low:g} to {high:g}"
                raise _error(path, number, problem)
        if entries.setdefault(entry["prn"], entry) is not entry:
            raise _error(path, number, f"satellite {entry['prn']:g} has a second record")
    healthy = [entry for entry in entries.values() if entry["health"] == 0]
    if not 1 <= len(healthy) <= MAX_SATELLITES:
        raise InputError(
            f"{path} has {len(healthy)} healthy satellites. It needs 1 to {MAX_SATELLITES}."
        )
    week = int(healthy[0]["week"])
    columns = {
        name: np.array([entry[name] for entry in healthy]) for name in Almanac.__dataclass_fields__
    }
    # A record of a neighbouring week counts its node and its time from that week's start.
    shift_s = SECONDS_PER_WEEK * np.array([(e["week"] - week + 512) % 1024 - 512 for e in healthy])
    almanac = Almanac(**columns).shifted(shift_s)
    unhealthy = [int(prn) for prn, entry in entries.items() if entry["health"]]
    if day is None:
        return AlmanacFile(almanac, unhealthy, week, 0.0)
    weeks = (day - GPS_EPOCH).days / 7
    week += 1024 * round((weeks - week) / 1024) if week < 1024 else 0
    if abs(weeks - week) > MAX_AGE_WEEKS:
        raise InputError(
            f"{path} is for GPS week {week}, which is {abs(weeks - week):.0f} weeks from {day}."
            f" Give a date within {MAX_AGE_WEEKS} weeks of it, or none."
        )
    return AlmanacFile(almanac, unhealthy, week, round((weeks - week) * SECONDS_PER_WEEK))


def _error(path: Path, number: int, problem: str) -> InputError:
    return InputError(
        f"{path}, line {number}: {problem}. Is it a whole YUMA, SEM or Galileo XML almanac?"
    )


def _numbers(line: Line, count: int, path: Path) -> list[float]:
    try:
        values = [float(word) for word in line[1].upper().replace("D", "E").split()]
    except ValueError:
        values = []
    if len(values) != count:
        noun = "numbers" if count > 1 else "number"
        raise _error(path, line[0], f"expected {count} {noun}, not {quoted(line[1])}")
    return values


def _yuma(lines: list[Line], path: Path) -> Iterator[tuple[int, Entry]]:
    entry: Entry = {}
    start, titled_week = 0, None
    for number, line in lines:
        start = start or number
        if line.startswith("*"):
            if entry:
                break
            titled_week = re.search(r"(?i)week\s*(\d+)", line)
            continue
        label, _, value = line.partition(":")
        key = re.sub(r"[^a-z0-9]", "", label.lower())
        name = next((name for name, forms in _YUMA.items() if re.match(forms, key)), None)
        if name is None:
            raise _error(path, number, f"{quoted(line)} is not a line of a YUMA record")
        if name in entry:
            break
        (entry[name],) = _numbers((number, value), 1, path)
        if len(entry) == len(_YUMA):
            if titled_week and (int(titled_week[1]) - entry["week"]) % 1024:
                raise _error(
                    path, number, f"the week is not the {titled_week[1]} of the record's title"
                )
            yield start, entry
            entry, start, titled_week = {}, 0, None
    if start:
        missing = next(name for name in _YUMA if name not in entry)
        raise _error(
            path, number, f"the record that begins at line {start} ends without its {missing}"
        )


def _sem(lines: list[Line], path: Path) -> Iterator[tuple[int, Entry]]:
    (count,) = _numbers((lines[0][0], lines[0][1].split()[0]), 1, path)
    if len(lines) != 2 + 8 * count:
        problem = f"the file ends here, but its first line announces {count:g} records of 8 lines"
        raise _error(path, lines[-1][0], problem)
    week, reference_s = _numbers(lines[1], 2, path)
    for first in range(2, len(lines), 8):
        entry = {"week": week, "reference_s": reference_s}
        for line, names in zip(lines[first : first + 8], _SEM, strict=True):
            entry.update(zip(names, _numbers(line, len(names), path), strict=True))
        # Angles are in semicircles, and the inclination is an offset from 0.3 of one.
        entry["inclination"] = math.pi * (0.3 + entry["inclination"])
        yield lines[first][0], entry | {name: math.pi * entry[name] for name in _SEMICIRCLES}


def _galileo(lines: list[Line], path: Path) -> Iterator[tuple[int, Entry]]:
    """As the European GNSS Service Centre publishes it, in the units of the Galileo OS SIS ICD."""
    by_number = dict(lines)
    text = "\n".join(by_number.get(n, "") for n in range(lines[0][0], lines[-1][0] + 1))
    if "<!DOCTYPE" in text:  # Its entities could expand without limit.
        raise _error(path, lines[0][0], "it declares a document type")
    try:
        root = ElementTree.fromstring(text)
        issued = date.fromisoformat(root.findtext(".//{*}issueDate", "").strip()[:10])
    except (ElementTree.ParseError, ValueError) as error:
        raise _error(path, lines[0][0], f"it is no XML with an issueDate ({error})") from None
    issue_week = (issued - GPS_EPOCH).days // 7
    starts = [n for n, line in lines for _ in re.findall(r"<(?:\w+:)?svAlmanac\b", line)]
    for number, record in zip(starts, root.iterfind(".//{*}svAlmanac"), strict=False):

        def value(tag: str, element: ElementTree.Element = record, line: int = number) -> float:
            if (cell := element.findtext(f".//{{*}}{tag}")) is None:
                raise _error(path, line, f"this record has no {tag}")
            return _numbers((line, cell), 1, path)[0]

        entry = {
            "prn": value("SVID"),
            "health": max(value("statusE1B"), value("statusE5a")),
            "eccentricity": value("ecc"),
            "reference_s": value("t0a"),
            # These two are offsets from the nominal orbit, and the week is sent modulo 4.
            "root_axis": math.sqrt(29_600_000) + value("aSqRoot"),
            "inclination": math.radians(56) + math.pi * value("deltai"),
            "week": issue_week + (value("wna") - issue_week + 2) % 4 - 2,
        }
        yield number, entry | {name: math.pi * value(tag) for name, tag in _SEMICIRCLES.items()}

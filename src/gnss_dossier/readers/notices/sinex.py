"""The IGS satellite metadata SINEX: each spacecraft's block, and the PRNs that it has had."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.rates.spacecraft import Assignment, Fleet
from gnss_dossier.readers.notices import files, kinds
from gnss_dossier.readers.notices.notice import from_day_of_year

_EPOCH = r"(\d{4}|\d\d):(\d{3}):(\d{5})"
_IDENTIFIER = re.compile(r"([A-Z])(\d{3})\s+\S+\s+\S+\s+([\w+-]{1,20})(\s|$)")
_PRN = re.compile(rf"([A-Z])(\d{{3}})\s+{_EPOCH}\s+{_EPOCH}\s+([A-Z]\d\d\d?)(\s|$)")


def _epoch(year: str, day: str, second: str) -> datetime:
    """Zeros stand for no end."""
    if int(day) == 0:
        return datetime.max
    whole = int(year)
    if len(year) == 2:
        whole += 2000 if whole <= 50 else 1900
    return from_day_of_year(whole, 1, 0, 0) + timedelta(days=int(day) - 1, seconds=int(second))


def _block(name: str) -> str:
    """GPS's as its operators name them. The IGS divides block IIR by its antennas."""
    return re.sub(r"^GPS-|(?<=IIR)-[AB]$", "", name)


def _rows(
    lines: list[str], title: str, form: re.Pattern[str], name: str
) -> Iterator[re.Match[str]]:
    try:
        first, last = lines.index(f"+{title}"), lines.index(f"-{title}")
    except ValueError:
        raise InputError(
            f"{name} has no whole block {title}. It is cut off, or is a SINEX of something else"
            " than satellite metadata."
        ) from None
    for number, line in enumerate(lines[first + 1 : last], first + 2):
        if found := form.match(line):
            yield found
        elif line and not line.startswith("*"):
            raise InputError(
                f"{name}, line {number}: {quoted(line)} is no row of {title}. Correct it."
            )


def read_fleet(path: Path, letter: str) -> Fleet:
    """Of the constellation with that letter in RINEX."""
    found = [] if path.is_dir() else list(islice(files.contents(path), 2))
    if len(found) != 1:
        raise InputError(f"{path} should be one file: igs_satellite_metadata.snx.")
    name, text = found[0][0], files.text_of(found[0][1], found[0][0])
    if (kind := kinds.kind_of(text)) != kinds.SINEX:
        if kind:
            raise kinds.misplaced(name, kind, "the satellite metadata")
        raise InputError(f"{name} is not {kinds.SINEX}, which begins with %=SNX.")
    lines = [line.strip() for line in text.split("\n")]
    named = _rows(lines, "SATELLITE/IDENTIFIER", _IDENTIFIER, name)
    blocks = {int(row[2]): _block(row[3]) for row in named if row[1] == letter}
    try:
        issued = re.search(_EPOCH, text.lstrip()[:80])
        assignments = [
            Assignment(
                row[9], int(row[2]), _epoch(*row.group(3, 4, 5)), _epoch(*row.group(6, 7, 8))
            )
            for row in _rows(lines, "SATELLITE/PRN", _PRN, name)
            if row[1] == letter
        ]
        when = _epoch(*issued.groups()) if issued else datetime.max
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{name}: {error}. Correct it.") from None
    return Fleet(tuple(sorted(assignments, key=lambda assignment: assignment.start)), blocks, when)

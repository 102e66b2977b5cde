"""RINEX navigation, versions 2 to 4: GPS LNAV, Galileo, BeiDou D1 and D2, and GLONASS FDMA."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from gnss_dossier.domain import FloatArray
from gnss_dossier.errors import quoted
from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.broadcast import Messages
from gnss_dossier.orbits.precise import first_share
from gnss_dossier.readers.archives import corrupt

SYSTEM_NAMES = {
    "G": "GPS",
    "R": "GLONASS",
    "E": "Galileo",
    "C": "BeiDou",
    "J": "QZSS",
    "I": "NavIC",
    "S": "SBAS",
}
_LINES = {"G": 8, "E": 8, "C": 8, "J": 8, "I": 8, "R": 4, "S": 4}
_READ_TYPES = {"G": ("LNAV",), "E": ("INAV", "FNAV"), "C": ("D1", "D2"), "R": ("FDMA",)}
_VERSION_2_SYSTEMS = {b"N": "G", b"G": "R", b"H": "S", b"L": "E", b"E": "E"}
_EXPONENTS = bytes.maketrans(b"Dd", b"EE")
_FIELD = 19
# Fields by their place in a record, four to a line. Place 0 is the epoch.
_CLOCK, _ORBIT, _SOURCE, _URA, _HEALTH, _DELAYS, _SENT = (
    [1, 2, 3],
    list(range(5, 21)),
    21,
    24,
    25,
    [26, 27],
    28,
)
_STATE, _GLONASS_HEALTH = [4, 8, 12, 5, 9, 13, 6, 10, 14], 7
# How long before its reference time a message is first sent, if the file does not say.
_USUAL_LEAD_S = {"G": 7200, "E": 0, "C": 0, "R": 900}


@dataclass(frozen=True)
class Navigation:
    messages: dict[str, Messages]  # By the letter of the system.
    skipped: Counter[str]


def _header(data: bytes, name: object) -> tuple[float, int]:
    """The version, and where the records begin."""
    end = data.find(b"END OF HEADER")
    try:
        version = float(data[:9])
    except ValueError:
        version = 0
    if not 2 <= version < 5:
        raise corrupt(name, 1, "the version is not one from 2 to 4")
    if end < 0:
        raise corrupt(name, data.count(b"\n") + 1, "the header does not end")
    return version, data.find(b"\n", end) + 1 or len(data)


def record_days(data: bytes, name: object) -> Counter[int]:
    """How many records each day has, from the GPS epoch. Much quicker than reading them."""
    version, start = _header(data, name)
    pattern = (
        rb"\n[ \d]\d ([ \d]\d [ \d]\d [ \d]\d) "
        if version < 3
        else rb"\n[GREC][ \d]\d (\d{4} [ \d]\d [ \d]\d) "
    )
    days: Counter[int] = Counter()
    for text, number in Counter(re.compile(pattern).findall(data, start - 1)).items():
        try:
            days[int(_epoch_s(text + b" 0 0 0") // timescales.DAY_S)] += number
        except ValueError:  # Reading the file will name the line.
            continue
    return days


def _epoch_s(text: bytes) -> float:
    year, month, day, hour, minute, second = text.split()
    full_year = int(year) + (0 if len(year) > 2 else 1900 if int(year) >= 80 else 2000)
    return timescales.seconds(
        full_year, int(month), int(day), int(hour), int(minute), float(second)
    )


def read_navigation(data: bytes, name: object) -> Navigation:
    version, start = _header(data, name)
    lines = data.split(b"\n")
    first = data.count(b"\n", 0, start)
    if version < 3:  # Indented as the later versions are, with its system's letter.
        letter = _VERSION_2_SYSTEMS.get(data[20:21], "G").encode()
        lines[first:] = [(letter if line[:2].strip() else b" ") + line for line in lines[first:]]
    while len(lines) > first and not lines[-1].strip():
        lines.pop()
    marks = [i for i in range(first, len(lines)) if lines[i][:1] not in b" \x1a"]
    if version >= 4:
        marks = [i for i in marks if lines[i][:1] == b">"]
    if stray := [i for i in range(first, marks[0] if marks else len(lines)) if lines[i].strip()]:
        raise corrupt(name, stray[0] + 1, "this line begins no record")
    starts: dict[str, list[int]] = defaultdict(list)
    skipped: Counter[str] = Counter()
    for begin, end in zip(marks, [*marks[1:], len(lines)], strict=False):
        system, label = chr(lines[begin][0]), ""
        if version >= 4:
            record, satellite, message, *_ = [
                *lines[begin][1:].decode("ascii", "replace").split(),
                "",
                "",
                "",
            ]
            system, begin = satellite[:1], begin + 1
            if record != "EPH" or message not in _READ_TYPES.get(system, ()):
                label = (
                    f"{SYSTEM_NAMES.get(system, system)} {message}"
                    if record == "EPH"
                    else f"{record} records"
                )
        if not label:
            if system not in _LINES:
                raise corrupt(
                    name,
                    begin + 1,
                    f"{quoted(lines[begin][:23].decode('latin-1'))} begins no record",
                )
            wanted = _LINES[system]
            if end - begin != wanted:
                # GLONASS gained a line in version 3.05, which some writers leave out.
                surplus = lines[begin + wanted + (system == "R") : end]
                if end - begin < wanted or any(map(bytes.strip, surplus)):
                    raise corrupt(
                        name,
                        end,
                        f"the record from line {begin + 1} has {end - begin} lines, not {wanted}",
                    )
            label = "" if system in _READ_TYPES else SYSTEM_NAMES[system]
        if label:
            skipped[label] += 1
        else:
            starts[system].append(begin)
    return Navigation(
        {s: _Records(s, lines, found, name).messages() for s, found in starts.items()}, skipped
    )


class _Records:
    """The records of one system, as a table of fixed-width fields."""

    def __init__(self, system: str, lines: list[bytes], starts: list[int], name: object) -> None:
        self.system, self.starts, self.name = system, starts, name
        text = b"".join(
            line[4:80].ljust(76) for i in starts for line in lines[i : i + _LINES[system]]
        )
        self.fields = np.frombuffer(text.translate(_EXPONENTS), f"S{_FIELD}").reshape(
            len(starts), -1
        )
        self.prn, self.epoch_s = np.empty(len(starts), np.int64), np.empty(len(starts))
        known: dict[bytes, float] = {}
        for row, i in enumerate(starts):
            try:
                if (epoch := lines[i][4:23]) not in known:
                    known[epoch] = _epoch_s(epoch)
                self.prn[row], self.epoch_s[row] = int(lines[i][1:3]), known[epoch]
            except ValueError:
                raise corrupt(name, i + 1, "the satellite or the epoch cannot be read") from None

    def numbers(self, places: list[int], blank: float | None = None) -> FloatArray:
        """Those fields. Spare ones are never asked for, so they may hold anything."""
        chosen = np.ascontiguousarray(self.fields[:, places])
        empty = chosen == b" " * _FIELD
        # A field that stops short has lost its exponent.
        bad = (chosen.view(np.uint8)[:, _FIELD - 1 :: _FIELD] == ord(" ")) & (
            ~empty | (blank is None)
        )
        chosen[empty] = b"0"
        try:
            values = chosen.astype(np.float64)
        except ValueError:
            values = np.vectorize(_number_or_nan, otypes=[float])(chosen)
        if (bad := bad | ~np.isfinite(values)).any():
            row, column = np.argwhere(bad)[0]
            found = quoted(self.fields[row, places[column]].decode("latin-1").strip())
            raise corrupt(
                self.name,
                self.starts[row] + places[column] // 4 + 1,
                f"{found} is not a complete number",
            )
        return values if blank is None else np.where(empty, blank, values)

    def messages(self) -> Messages:
        clock, everyone = self.numbers(_CLOCK), np.ones(self.prn.size, bool)
        if self.system == "R":
            time_s = timescales.to_gps(self.epoch_s, "UTC")
            healthy = self.numbers([_GLONASS_HEALTH])[:, 0] == 0
            state = 1e3 * self.numbers(_STATE)
            sent_s, no_ura = time_s - _USUAL_LEAD_S["R"], np.full(time_s.size, np.nan)
            return Messages(
                self.prn,
                sent_s,
                time_s,
                time_s,
                clock * [1, 1, 0],
                state,
                no_ura,
                healthy,
                everyone,
            )
        orbit, (ura_m, health) = self.numbers(_ORBIT), self.numbers([_URA, _HEALTH]).T
        orbit_s = timescales.nearest_in_week(orbit[:, 7], self.epoch_s)
        (stated_s,) = self.numbers([_SENT], blank=1e9).T
        sent_s = timescales.nearest_in_week(stated_s, orbit_s)
        unknown = (np.abs(stated_s) > 2e6) | (np.abs(sent_s - orbit_s) > timescales.DAY_S)
        sent_s = np.where(unknown, orbit_s - _USUAL_LEAD_S[self.system], sent_s)
        healthy, preferred = health == 0, everyone
        if self.system == "E":
            # Bit 8 marks a clock for E1 and E5a; in files without it, bit 1 marks F/NAV.
            source = self.numbers([_SOURCE], blank=0)[:, 0].astype(int)
            preferred = np.where(source & 0x300, source & 0x100, source & 0x2) > 0
            e5a, e5b = self.numbers(_DELAYS, blank=0).T
            clock[:, 0] += np.where(preferred, 0, e5a - e5b)
            healthy &= (ura_m > 0) & (ura_m < 255)  # Otherwise no accuracy is predicted.
        else:
            ura_m = np.maximum(
                ura_m, 2.0
            )  # The least that can be broadcast; some files give its index, 0.
        if self.system == "C":  # From B3I to the pair.
            clock[:, 0] -= first_share("C") * self.numbers(_DELAYS[:1], blank=0)[:, 0]
        times = (
            timescales.to_gps(t, "BDT" if self.system == "C" else "GPS")
            for t in (sent_s, orbit_s, self.epoch_s)
        )
        sent_s, orbit_s, clock_s = times
        return Messages(self.prn, sent_s, orbit_s, clock_s, clock, orbit, ura_m, healthy, preferred)


def _number_or_nan(field: bytes) -> float:
    try:
        return float(field)
    except ValueError:
        return np.nan

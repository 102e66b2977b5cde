"""RINEX navigation, versions 2 to 4: GPS LNAV, Galileo, BeiDou D1 and D2, and GLONASS FDMA.

This module finds the records. One that is damaged costs that record, and never the file.
"""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.broadcast import SYSTEM_NAMES, Messages
from gnss_dossier.readers.orbits import columns
from gnss_dossier.readers.orbits.archives import corrupt
from gnss_dossier.readers.orbits.rinex_fields import FIELD, Records

LINES = {"G": 8, "E": 8, "C": 8, "R": 4}
_READ_TYPES = {"G": ("LNAV",), "E": ("INAV", "FNAV"), "C": ("D1", "D2"), "R": ("FDMA",)}
_VERSION_2_SYSTEMS = {b"N": "G", b"G": "R", b"H": "S", b"L": "E", b"E": "E"}
_END = b"END OF HEADER"
_NUMBER = re.compile(rb"[-+]?\d?\.\d+[EeDd][-+]\d\d")
_LATER_HEADER = re.compile(
    rb"(?m)^.{60}RINEX VERSION / TYPE.*\n(?:.*\n){0,999}?.{60}END OF HEADER.*"
)


@dataclass(frozen=True)
class Navigation:
    messages: dict[str, Messages]  # By the letter of the system. A damaged record's orbit is NaN.
    skipped: Counter[str]
    remarks: list[str]  # On lines of which not even the satellite and epoch can be read.


def _header(data: bytes, name: object) -> tuple[float, int]:
    """The version, and where the records begin."""
    end = data.find(_END)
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
        if not np.isnan(time_s := columns.epoch_s(text + b" 0 0 0")):
            days[int(time_s // timescales.DAY_S)] += number
    return days


def _in_usual_columns(body: bytes | memoryview, indent: int) -> bytes | memoryview:
    """Some writers make each field wider than the format says."""
    ends = ([n.end() for n in _NUMBER.finditer(line)] for line in bytes(body[:4000]).split(b"\n"))
    widths = Counter(line_ends[-1] - line_ends[-2] for line_ends in ends if len(line_ends) > 1)
    width = max(widths, key=widths.__getitem__, default=FIELD)
    if not FIELD < width < 2 * FIELD:
        return body

    def narrowed(line: bytes) -> bytes:
        if not (found := list(_NUMBER.finditer(line))):
            return line
        fields = {round((n.end() - indent) / width) - 1: n[0] for n in found}
        cells = (float(fields.get(i, b"nan").upper().replace(b"D", b"E")) for i in range(4))
        text = b"".join(b"%19.12E" % c if c == c else b" " * FIELD for c in cells)
        return (
            b" " * indent + text
            if 0 in fields
            else line[: indent + FIELD].ljust(indent + FIELD) + text[FIELD:]
        )

    return b"\n".join(map(narrowed, bytes(body).split(b"\n")))


def _lines(data: bytes, name: object) -> tuple[float, int, columns.Text]:
    """The version, the lines of the header, and the others in the layout of version 3."""
    version, start = _header(data, name)
    body: bytes | memoryview = memoryview(data)[start:]
    if data.find(_END, start) > 0:  # Files that were joined.
        body = _LATER_HEADER.sub(lambda header: b"\n" * header[0].count(b"\n"), body)
    lines = columns.matrix(_in_usual_columns(body, 3 if version < 3 else 4), name)
    if version < 3:
        letter = ord(_VERSION_2_SYSTEMS.get(data[20:21], "G"))
        first = np.where(columns.is_blank(lines[:, :2]), columns.BLANK, letter)
        lines = np.column_stack([first.astype(np.uint8), lines[:, :-1]])
    return version, data.count(b"\n", 0, start), lines


def _label(title: bytes) -> str:
    """What a record of version 4 is: the letter of its system if it is read, and else its name."""
    record, satellite, message, *_ = [*title[1:].decode("ascii", "replace").split(), "", "", ""]
    system = satellite[:1]
    if record in ("STO", "EOP", "ION"):
        return f"{record} records"
    if record != "EPH" or system not in SYSTEM_NAMES or not message.isalnum():
        return ""
    return system if message in _READ_TYPES.get(system, ()) else f"{SYSTEM_NAMES[system]} {message}"


def _starts(version: float, lines: columns.Text) -> tuple[NDArray[np.int64], NDArray[np.str_]]:
    """The line at which each record begins, and its label. A line that begins none has none."""
    if version >= 4:
        marks = np.flatnonzero(lines[:, 0] == ord(">"))
        titles, places = np.unique(columns.words(lines[marks, :16]), return_inverse=True)
        return marks, np.array(["", *map(_label, titles)])[places + 1]
    labels = [c if c in LINES else SYSTEM_NAMES.get(c, "") for c in map(chr, range(256))]
    marks = np.flatnonzero(lines[:, 0] != columns.BLANK)
    return marks, np.array(labels)[lines[marks, 0]]


def read_navigation(data: bytes, name: object) -> Navigation:
    version, above, lines = _lines(data, name)
    marks, labels = _starts(version, lines)
    filled = np.flatnonzero(~columns.is_blank(lines))
    ends = np.append(marks, len(lines))[1:]
    last_filled = filled[np.searchsorted(filled, ends) - 1]
    lost = [filled[filled < marks.min(initial=len(lines))], marks[labels == ""]]
    skipped = Counter(labels[labels != ""].tolist())
    messages = {}
    for system, wanted in LINES.items():
        if skipped.pop(system, 0):
            of_system = labels == system
            begins = marks[of_system] + (version >= 4)
            # GLONASS gained a line in version 3.05, which some writers leave out.
            whole = (ends[of_system] - begins >= wanted) & (
                last_filled[of_system] - begins < wanted + (system == "R")
            )
            rows = np.minimum(begins[:, None] + np.arange(wanted), len(lines) - 1)
            records = Records(system, lines.take(rows, axis=0), whole, above + begins + 1)
            lost.append(begins[~records.named])
            if records.named.any():
                messages[system] = records.messages()
    return Navigation(messages, skipped, columns.lost_lines(name, above + np.concatenate(lost)))

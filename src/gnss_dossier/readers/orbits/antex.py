"""The satellites' antenna offsets in an ANTEX 1.x file. Receivers' antennas are passed over."""

import math
import re

import numpy as np

from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.precise import SIGNAL_PAIRS, AntennaOffset, Antennas, first_share
from gnss_dossier.readers.orbits.archives import corrupt

_LABELS = (
    b"START OF ANT",
    b"TYPE / SERIA",
    b"VALID FROM",
    b"VALID UNTIL",
    b"START OF FREQU",
    b"START OF FREQ RMS",
    b"NORTH / EAST",
    b"END OF ANT",
)


def read_antex(data: bytes, name: object) -> Antennas:
    lines = data.split(b"\n")
    if not data[:8].strip().startswith(b"1."):
        raise corrupt(name, 1, "only version 1 is read")
    offsets, satellite, frequency, opened = [], "", "", 0
    valid: dict[bytes, float] = {}
    by_frequency: dict[str, list[float]] = {}
    for number, line in enumerate(lines, 1):
        if not line.startswith(_LABELS, 60):
            continue
        label = line[60:].strip()
        try:
            if label == b"START OF ANTENNA":
                if opened:
                    break
                opened, valid, by_frequency = number, {}, {}
            elif label.startswith(b"TYPE"):
                satellite = line[20:40].strip().decode("latin-1")
            elif label.startswith(b"VALID"):
                year, month, day, hour, minute = map(int, line[:30].split())
                valid[label] = timescales.seconds(
                    year, month, day, hour, minute, float(line[30:43])
                )
            elif label.startswith(b"START"):
                frequency = "" if b"RMS" in label else line[3:6].decode("latin-1").replace(" ", "0")
            elif label.startswith(b"NORTH"):
                by_frequency[frequency] = [float(line[i : i + 10]) / 1e3 for i in (0, 10, 20)]
            else:
                opened, pair = 0, SIGNAL_PAIRS.get(satellite[:1], {})
                if re.fullmatch(r"[GREC]\d\d", satellite) and pair.keys() <= by_frequency.keys():
                    share = first_share(satellite[0])
                    x, y, z = np.dot([share, 1 - share], [by_frequency[key] for key in pair])
                    span = valid.get(b"VALID FROM", -math.inf), valid.get(b"VALID UNTIL", math.inf)
                    offsets.append(AntennaOffset(satellite, *span, (x, y, z)))
        except ValueError:
            raise corrupt(name, number, f"its {label.decode('latin-1')} cannot be read") from None
    if opened:
        raise corrupt(name, opened, "this antenna does not end")
    if not offsets:
        raise corrupt(name, len(lines), "it has no satellite")
    model = re.search(rb"\n(IGS\d\d).{55}SINEX CODE", data)
    return Antennas(model[1].decode() if model else "", offsets)

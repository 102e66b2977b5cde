"""SP3 precise orbits and clocks, versions a to d."""

import re

import numpy as np

from gnss_dossier.errors import quoted
from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.broadcast import LIGHT_M_S
from gnss_dossier.orbits.precise import Precise
from gnss_dossier.readers.archives import corrupt

MAX_SAMPLES = 2_000_000  # Epochs times satellites.
_ABSENT_CLOCK_US = 999_999.0


def _epoch_s(line: bytes) -> float:
    *whole, second = line[3:31].split()
    year, month, day, hour, minute = map(int, whole)
    return timescales.seconds(year, month, day, hour, minute, float(second))


def _timing(data: bytes, name: object) -> tuple[float, int, float]:
    """The first epoch in the file's own scale, the number of epochs, and their interval."""
    first, second, *_ = [*data[:300].split(b"\n"), b""]
    try:
        start_s, epochs, step_s = _epoch_s(first), int(first[32:39]), float(second[24:38])
    except ValueError:
        raise corrupt(name, 1, "the first two lines are not an SP3 header") from None
    if not (1 <= step_s <= timescales.DAY_S and 1 <= epochs <= MAX_SAMPLES):
        raise corrupt(name, 2, "the interval or the number of epochs is out of range")
    return start_s, epochs, step_s


def covered_days(data: bytes, name: object) -> list[int]:
    """From the GPS epoch. A closing epoch at midnight does not make another day."""
    start_s, epochs, step_s = _timing(data, name)
    last_s = max(start_s + (epochs - 1) * step_s - 1, start_s)
    if last_s - start_s > 400 * timescales.DAY_S:
        raise corrupt(name, 1, "it claims to span over 400 days")
    return list(range(int(start_s // timescales.DAY_S), int(last_s // timescales.DAY_S) + 1))


def read_sp3(data: bytes, name: object) -> Precise:
    start_s, epochs, step_s = _timing(data, name)
    header = data[: max(data.find(b"\n*"), 0)]
    scale = re.search(rb"\n%c .. .. (...)", header)
    scale_name = scale[1].decode("latin-1").replace("ccc", "GPS") if scale else "GPS"
    if scale_name not in timescales.SCALES:
        raise corrupt(
            name,
            header.count(b"\n", 0, scale.end() if scale else 0) + 1,
            f"the time system {quoted(scale_name)} is unknown",
        )
    columns: dict[bytes, int] = {}
    cells, values = [], []
    epoch, ended, number = -1, False, 0
    for number, line in enumerate(data.rstrip().split(b"\n"), 1):
        try:
            if ended and line.strip():
                raise ValueError
            if line[:1] == b"P" and epoch >= 0:
                if len(line.rstrip()) < 60 and len(line.rstrip()) != 46:
                    raise ValueError
                x, y, z = float(line[4:18]), float(line[18:32]), float(line[32:46])
                # A predicted value is no truth to judge a broadcast by.
                clock = float(line[46:60].strip() or "nan") if line[75:76] != b"P" else np.nan
                values.append((x, y, z, clock) if line[79:80] != b"P" else (0, 0, 0, clock))
                cells.append((epoch, columns.setdefault(_satellite(line[1:4]), len(columns))))
            elif line[:1] == b"*":
                place = (_epoch_s(line) - start_s) / step_s
                if not epoch < round(place) < epochs or abs(place - round(place)) > 1e-6:
                    raise corrupt(
                        name,
                        number,
                        "this epoch is out of order, or not one that the header announces",
                    )
                epoch = round(place)
            elif line.startswith(b"EOF"):
                ended = True
            elif epoch >= 0 and line.strip() and not line.startswith((b"V", b"EP", b"EV", b"/*")):
                raise ValueError
        except ValueError as error:
            if type(error) is not ValueError:
                raise
            raise corrupt(
                name, number, f"{quoted(line.decode('latin-1').strip())} cannot be read"
            ) from None
    if not ended:
        raise corrupt(name, number, "it ends without EOF")
    if not values or (epoch + 1) * len(columns) > MAX_SAMPLES:
        raise corrupt(name, number, f"it must hold 1 to {MAX_SAMPLES:,} positions")
    table = np.full((epoch + 1, len(columns), 4), np.nan)
    table[tuple(np.transpose(cells))] = values
    position, clock_us = table[..., :3] * 1e3, table[..., 3]
    position[(position == 0).all(axis=-1) | (np.abs(position) > 9.99e8).any(axis=-1)] = np.nan
    clock_m = np.where(np.abs(clock_us) < _ABSENT_CLOCK_US, clock_us, np.nan) * 1e-6 * LIGHT_M_S
    time_s = timescales.to_gps(start_s + step_s * np.arange(epoch + 1), scale_name)
    model = re.search(rb"PCV:(IGS\d\d)", header) or re.match(rb".{46}(IG[Sbc]\d\d)", header)
    model_name = f"IGS{model[1][3:].decode()}" if model else ""
    return Precise(
        [s.decode("latin-1") for s in columns], time_s, step_s, position, clock_m, model_name
    )


def _satellite(field: bytes) -> bytes:
    """As G08. Version a has no letter, and some writers no leading zero."""
    return b"%s%02d" % (field[:1].strip() or b"G", int(field[1:]))

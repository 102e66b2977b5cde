"""Write made-up orbits as RINEX and SP3 text."""

from datetime import timedelta

import numpy as np

from gnss_dossier.orbits.broadcast import LIGHT_M_S
from gnss_dossier.orbits.timescales import calendar


def _line(values):
    return "".join(f"{value:19.12E}" for value in values)


def rinex(messages, version=3, system="G", source=1, delays=(0, 0)):
    kind = "NAVIGATION DATA     " + "M" * (version > 2)
    lines = [f"{version:9.2f}{'':11}{kind:40}RINEX VERSION / TYPE", f"{'':60}END OF HEADER"]
    for i, prn in enumerate(messages.prn):
        t = calendar(messages.clock_s[i])
        epoch = f"{system}{prn:02} {t:%Y %m %d %H %M %S}"
        if version == 2:
            epoch = f"{prn:2} {t:%y} {t.month:2} {t.day:2} {t.hour:2} {t.minute:2} {t.second:4.1f}"
        health = 0 if messages.healthy[i] else 63
        rest = [
            1,
            *messages.orbit[i],
            source,
            0,
            0,
            messages.ura_m[i],
            health,
            *delays,
            messages.sent_s[i] % 604800,
            4,
        ]
        lines += [f"> EPH {system}{prn:02} LNAV"] * (version == 4) + [
            epoch + _line(messages.clock[i])
        ]
        lines += [
            " " * (3 if version == 2 else 4) + _line(rest[n : n + 4]) for n in range(0, 26, 4)
        ]
    return "\n".join(lines) + "\n"


def sp3(precise, version="c", scale="GPS", ahead_s=0):
    def epoch(time_s):
        t = calendar(time_s) + timedelta(seconds=ahead_s)
        return f"{t.year} {t.month:2} {t.day:2} {t.hour:2} {t.minute:2} {t.second:11.8f}"

    lines = [
        f"#{version}P{epoch(precise.time_s[0])} {precise.time_s.size:7} ORBIT MADEU FIT  UP",
        f"## 1043      0.00000000 {precise.step_s:14.8f} 51545 0.0000000000000",
        f"%c M  cc {scale} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
    ]
    for time_s, positions, clocks in zip(
        precise.time_s, precise.position_m, precise.clock_m, strict=True
    ):
        lines.append(f"*  {epoch(time_s)}")
        for name, position, clock in zip(precise.satellites, positions, clocks, strict=True):
            values = (
                *np.nan_to_num(position / 1e3),
                np.nan_to_num(clock / LIGHT_M_S * 1e6, nan=999999.999999),
            )
            label = f"{int(name[1:]):3}" if version == "a" else name
            lines.append(f"P{label}" + "".join(f"{value:14.6f}" for value in values))
    return "\n".join([*lines, "EOF\n"])

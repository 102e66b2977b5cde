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
            np.nan_to_num(messages.sent_s[i] % 604800, nan=0.9999e9),
            messages.fit_s[i] / 3600,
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


def clock_file(precise, version=3.0):
    """With a station among the satellites, and a sigma after each value."""
    wide = version >= 3.04
    lines = [
        f"{version:<21.2f}{'C':44}RINEX VERSION / TYPE"
        if wide
        else f"{version:9.2f}{'':11}{'C':40}RINEX VERSION / TYPE",
        f"{'':{65 if wide else 60}}END OF HEADER",
    ]
    for time_s, clocks in zip(precise.time_s, precise.clock_m, strict=True):
        t = calendar(time_s)
        epoch = f"{t.year} {t.month:2} {t.day:2} {t.hour:2} {t.minute:2} {t.second:9.6f}"
        for name, clock_m in [("ASPA", 1.0), *zip(precise.satellites, clocks, strict=True)]:
            if not np.isnan(clock_m):
                label = f"A{'R' if name == 'ASPA' else 'S'} {name:{9 if wide else 4}}"
                lines.append(f"{label} {epoch}  2   {clock_m / LIGHT_M_S:19.12E} {1e-11:19.12E}")
    return "\n".join(lines) + "\n"


def antex(offset_mm=0.0):
    """One made-up antenna, of G01."""
    lines = [("     1.4", "ANTEX VERSION / SYST"), ("", "START OF ANTENNA")]
    lines.append((f"{'MADE UP':20}G01", "TYPE / SERIAL NO"))
    for frequency in "G01", "G02":
        lines.append((f"   {frequency}", "START OF FREQUENCY"))
        lines.append((f"{0:10.2f}{0:10.2f}{offset_mm:10.2f}", "NORTH / EAST / UP"))
    return "".join(f"{text:60}{label}\n" for text, label in [*lines, ("", "END OF ANTENNA")])

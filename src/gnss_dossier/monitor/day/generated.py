"""A generated day of GPS orbits with planted faults. None of it is real."""

from dataclasses import replace

import numpy as np

from gnss_dossier.monitor.day.compare import compare
from gnss_dossier.monitor.day.products import products
from gnss_dossier.monitor.day.summary import Run, summarise
from gnss_dossier.orbits import timescales
from gnss_dossier.orbits.almanac import do229_constellation
from gnss_dossier.orbits.broadcast import LIGHT_M_S, Messages
from gnss_dossier.orbits.frames import EARTH_RATE_RAD_S
from gnss_dossier.orbits.kepler import SECONDS_PER_WEEK
from gnss_dossier.orbits.precise import AntennaOffset, Antennas, Precise

START_S = timescales.seconds(2000, 1, 2)  # The start of a GPS week.
PLANTED = (
    "a clock step of 25 m on G03 at 05:00, flagged unhealthy at 06:00",
    "a clock ramp of 20 m an hour on G07 from 09:00 to 11:00",
    "a wrong message on G12 from 14:00 to 16:00",
    "a step of 15 m on G18 to G20 from 19:00 to 19:45",
    "a wrong message on G22 from 02:00 to 04:00, while its precise clock is absent",
    "a copy of G10's message under G15 from 22:00",
)


def quiet_day(start_s: float = START_S, step_s: float = 300.0) -> tuple[Messages, Precise]:
    """The DO-229 constellation with a message every two hours, each off by about a metre."""
    almanac, rng = do229_constellation(), np.random.RandomState(6)
    since_s = start_s - START_S
    elapsed_s = np.arange(0, timescales.DAY_S, step_s)
    position_m = almanac.positions_m(since_s + elapsed_s)
    names = [f"G{prn:02.0f}" for prn in almanac.prn]
    clock_m = 0.1 * rng.standard_normal(position_m.shape[:2])
    flags = np.zeros(clock_m.shape, np.int8)
    precise = Precise(names, start_s + elapsed_s, step_s, position_m, clock_m, flags)

    slot, later_s = (
        x.ravel() for x in np.meshgrid(np.arange(24), since_s + np.arange(1, 13) * 7200.0)
    )
    motion = np.sqrt(3.986005e14) / almanac.root_axis[slot] ** 3
    orbit, clock = np.zeros((slot.size, 16)), np.zeros((slot.size, 3))
    orbit[:, 2] = almanac.mean_anomaly[slot] + motion * (later_s - almanac.reference_s[slot])
    orbit[:, 2] -= 2 * np.pi * (motion * since_s // (2 * np.pi))
    # A message counts its time and its node from the start of its own week.
    of_week_s = later_s % SECONDS_PER_WEEK
    node = almanac.node_at_week[slot] - EARTH_RATE_RAD_S * (later_s - of_week_s) % (2 * np.pi)
    orbit[:, [6, 7, 9, 11]] = np.column_stack(
        [almanac.root_axis[slot], of_week_s, node, almanac.inclination[slot]]
    )
    orbit[:, [0, 2, 8]] += rng.standard_normal((slot.size, 3)) * [0.3, 4e-8, 2e-8]
    clock[:, 0] = 0.6 * rng.standard_normal(slot.size) / LIGHT_M_S
    reference_s, everyone = (START_S + later_s).astype(float), np.ones(slot.size, bool)
    return Messages(
        prn=slot + 1,
        sent_s=reference_s - 7200,
        orbit_s=reference_s,
        clock_s=reference_s.copy(),
        clock=clock,
        orbit=orbit,
        ura_m=np.full(slot.size, 2.0),
        healthy=everyone.copy(),
        preferred=everyone,
        fit_s=np.full(slot.size, 4 * 3600.0),
        issue=np.ones(slot.size),
        file=np.zeros(slot.size, np.int64),
        line=3 + 8 * np.arange(slot.size),
    ), precise


def planted_day() -> tuple[Messages, Precise]:
    messages, precise = quiet_day()
    hour = (precise.time_s - START_S) / 3600

    def sent(prn: int, *hours: float) -> np.ndarray:
        return (messages.prn == prn) & np.isin((messages.sent_s - START_S) / 3600, hours)

    clock_m = precise.clock_m.copy()
    clock_m[(hour >= 5) & (hour < 8), 2] += 25
    messages.healthy[sent(3, 6)] = False
    clock_m[:, 6] += 20 * (hour - 9) * ((hour >= 9) & (hour < 11))
    messages.clock[sent(12, 14), 0] += 18 / LIGHT_M_S
    clock_m[(hour >= 19) & (hour < 19.75), 17:20] -= 15
    clock_m[(hour >= 2) & (hour < 4), 21] = np.nan
    messages.clock[sent(22, 2), 0] += 40 / LIGHT_M_S
    messages.orbit[sent(15, 22)] = messages.orbit[sent(10, 22)]
    return messages, replace(precise, clock_m=clock_m)


def generated_run() -> Run:
    messages, precise = planted_day()
    centred = Antennas(
        "", [AntennaOffset(name, 0, np.inf, (0, 0, 0)) for name in precise.satellites]
    )
    truth = products({"generated.sp3": precise}, {}, [centred])
    samples = compare({"G": messages}, truth, ["generated.rnx"])["G"]
    findings = summarise("G", [int(START_S // timescales.DAY_S)], lambda _: samples)
    return Run(1, True, {"gps": findings.summary}, [], [], {})

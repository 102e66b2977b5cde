"""Plant made-up faults and logging errors in a day of orbits, and see what the monitor finds."""

import copy
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from gnss_dossier.monitor.day.compare import compare
from gnss_dossier.monitor.day.generated import quiet_day
from gnss_dossier.monitor.day.products import products
from gnss_dossier.monitor.day.samples import THRESHOLD_SIGMAS
from gnss_dossier.monitor.day.screen import screen
from gnss_dossier.monitor.day.summary import summarise
from gnss_dossier.monitor.run import days
from gnss_dossier.orbits.broadcast import LIGHT_M_S, Messages
from gnss_dossier.readers.orbits.archives import Source


@dataclass
class Day:
    """Times of day are in hours."""

    messages: dict
    orbits: dict
    clocks: dict = field(default_factory=dict)
    antennas: list = field(default_factory=list)

    @classmethod
    def made_up(cls, step_s=300, start_s=None):
        messages, precise = quiet_day(*[start_s] * bool(start_s), step_s=step_s)
        return cls({"G": messages}, {"first": precise})

    @classmethod
    def real(cls, *paths):
        (job,), _ = days.plan([days.scan(Source(path)) for path in paths], 50)
        files = days.Files.of(job)
        return cls(files.joined(), files.orbits, files.clocks, files.antennas)

    @property
    def start_s(self):
        return (next(iter(self.orbits.values())).time_s[0] + 30) // 86400 * 86400

    @property
    def precise(self):
        return self.orbits["first"]

    def hours(self, time_s):
        return (time_s - self.start_s) / 3600

    def sent(self, prn, hour, system="G"):
        """The rows of the messages that were first sent at that hour."""
        own = self.messages[system]
        return np.flatnonzero((own.prn == prn) & (self.hours(own.sent_s) == hour))

    def add(self, rows, system="G", **changes):
        """Copy those messages, and give the copies."""
        own = self.messages[system]
        new = own[np.asarray(rows)]
        for name, value in changes.items():
            getattr(new, name)[:] = value
        self.messages[system] = joined = Messages.joined([own, new])
        return Messages(*(values[own.prn.size :] for values in vars(joined).values()))

    def drop(self, rows, system="G"):
        own = self.messages[system]
        self.messages[system] = own[np.delete(np.arange(own.prn.size), rows)]

    def move_clocks(self, names, begins, ends, metres, ramp=False, only=None):
        """The true clocks, in every product unless one is named."""
        for label, table in {**self.orbits, **self.clocks}.items():
            hour = self.hours(table.time_s)
            during = (hour >= begins - 1e-9) & (hour < ends - 1e-9)
            size = metres * ((hour[during] - begins) / (ends - begins) if ramp else 1)
            for column, name in enumerate(table.satellites):
                if name.startswith(names) and only in (None, label):
                    table.clock_m[during, column] += size

    def samples(self):
        truth = products(self.orbits, self.clocks, self.antennas)
        return compare(self.messages, truth, [f"station {n}" for n in range(20)])

    def found(self, system="G"):
        day = self.samples()[system]
        return summarise(system, [int(self.start_s // 86400)], lambda _: day)

    def faults(self, system="G"):
        """Each candidate's satellite, first and last hour, and scope."""
        return [
            (e.satellite, round(self.hours(e.first_s), 2), round(self.hours(e.last_s), 2), e.scope)
            for e in self.found(system).events
        ]


def spoil(day, system, rng):
    """One logging error of each kind, on satellites drawn at random."""
    own = day.messages[system]
    usable = np.flatnonzero(own.healthy & own.preferred & (np.abs(day.hours(own.sent_s) - 12) < 11))
    late, other, absurd, twin, early, damaged, lost = rng.choice(usable, 7, replace=False)
    sent_s, reference_s = own.sent_s, own.orbit_s
    day.add([late], system, orbit_s=reference_s[late] + 3, clock_s=reference_s[late] + 3)
    day.add(
        [other],
        system,
        prn=rng.choice(own.prn[own.prn != own.prn[other]]),
        sent_s=sent_s[other] + 900,
    )
    day.add([absurd], system, sent_s=sent_s[absurd] + 60).orbit[:] *= 1.5
    day.add([twin], system, sent_s=sent_s[twin] + 30).clock[:, 0] += 1e-6
    day.add([early], system, sent_s=sent_s[early] - 21 * 3600)
    own = day.messages[system]
    own.orbit[damaged] = np.nan
    own.sent_s[rng.choice(usable, usable.size // 20)] = np.nan
    day.drop(
        np.flatnonzero(
            (own.prn == own.prn[lost]) & (np.abs(own.orbit_s - own.orbit_s[lost]) < 5400)
        ),
        system,
    )


KINDS, SIZES, MINUTES = ("step", "ramp", "bad upload", "wide"), (1.5, 3, 10, 1000), (1, 10, 60)


def _plant(day, system, kind, name, begins, ends, metres):
    own = day.messages[system]
    if kind != "bad upload":
        day.move_clocks(system if kind == "wide" else name, begins, ends, metres, kind == "ramp")
        return
    # A new issue of the message in force is wrong, and so is each that follows until the end.
    hour = day.hours(own.sent_s)
    for preferred in True, False:
        stream = (
            (own.prn == int(name[1:])) & (own.preferred == preferred) & (screen(system, own) == "")
        )
        day.messages[system].clock[np.flatnonzero(stream & (hour > begins) & (hour < ends)), 0] += (
            metres / LIGHT_M_S
        )
        for at, size in (begins, metres), (ends, 0):
            if (before := np.flatnonzero(stream & (hour <= at))).size:
                row = before[np.argmax(hour[before])]
                new = day.add([row], system, sent_s=day.start_s + 3600 * at, issue=1000 + at)
                new.clock[:, 0] = own.clock[row, 0] + size / LIGHT_M_S


def trials(real_day, system, rounds, seed):
    """For each kind, size in thresholds and length: those planted in watched time, and those found.

    Also the candidates that are neither planted nor in the day already.
    """
    rng, tally, false = np.random.default_rng(seed), defaultdict(Counter), []
    known = {event.satellite for event in real_day.found(system).events}
    for number in range(rounds):
        day = copy.deepcopy(real_day)
        spoil(day, system, rng)
        quiet = day.samples()[system]
        hour = day.hours(quiet.time_s)
        planted, kind = [], KINDS[number % 4]
        columns = [c for c, name in enumerate(quiet.satellites) if name not in known]
        # Hours apart, so that no two are taken for one.
        for slot, column in enumerate(rng.choice(columns, 6, replace=False)):
            size, minutes = rng.choice(SIZES), rng.choice(MINUTES)
            begins = 1 + 3.5 * slot + rng.uniform(0, 1)
            ends, name = begins + minutes / 60, quiet.satellites[column]
            during = (hour >= begins - quiet.step_s / 3600) & (hour <= ends)
            watched = quiet.watched[during].all(axis=0)
            ura_m = np.nanmax(quiet.ura_m[during, column], initial=np.nanmin(quiet.ura_m))
            metres = size * THRESHOLD_SIGMAS[system] * ura_m * rng.choice([-1, 1])
            _plant(day, system, kind, name, begins, ends, metres)
            seen = watched.sum() > 1 if kind == "wide" else watched[column]
            planted.append((name, begins, ends, (kind, size, minutes), seen))
        events = [e for e in day.found(system).events if e.satellite not in known]
        for name, begins, ends, key, seen in planted:
            near = [
                e
                for e in events
                if begins - 0.6 <= day.hours(e.last_s) and day.hours(e.first_s) <= ends + 0.1
            ]
            hits = [e for e in near if (e.wide if kind == "wide" else e.satellite == name)]
            tally[key].update(planted=int(seen), found=int(seen and bool(hits)))
            events = [e for e in events if e not in (near if kind == "wide" else hits)]
        false += events
    return tally, false


def real_days(data):
    """Each with the constellations to try: merged and single stations, 15 minutes to 30 seconds."""
    antennas = data / "archive/igs20_2385_satellites.atx.gz"
    for folders, systems in [
        (["orbits/2009-04-01"], "G"),
        (["orbits/2023-01-01"], "GECR"),
        (["archive/2019-03-20"], "R"),
        (["archive/2021-07-01"], "E"),
        (["orbits/2020-06-25", "archive/2020-06-25"], "GE"),
    ]:
        day = Day.real(
            antennas, *(path for folder in folders for path in (data / folder).iterdir())
        )
        for system in systems:
            yield folders[0][-10:], system, replace(day, messages={system: day.messages[system]})

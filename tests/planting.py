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
from gnss_dossier.monitor.day.timeline import schedule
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

    def leads(self, system="G"):
        """Each lead's satellite, first and last hour, and doubt."""
        return [
            (e.satellite, round(self.hours(e.first_s), 2), round(self.hours(e.last_s), 2), e.doubt)
            for e in self.found(system).leads
        ]


def spoil(day, system, rng):
    """One logging error of each kind, on satellites drawn at random.

    Gives two that are to be left alone: one has a twin, and the other a copy elsewhere.
    """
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
    missing = (own.prn == own.prn[lost]) & (np.abs(own.orbit_s - own.orbit_s[lost]) < 5400)
    missing[other] = False  # Without its original, nothing may show that the copy is one.
    day.drop(np.flatnonzero(missing), system)
    return {f"{system}{prn:02}" for prn in own.prn[[twin, other]]}


SIZES, MINUTES = (1.5, 3, 10, 1000), (1, 10, 60)
# The first have one of those lengths. The others last for one message's turn, or as its validity.
TIMED = "step", "ramp", "bad upload", "wide", "outvoted upload", "one product of two"
KINDS = *TIMED, "logged late", "blank, then a warning", "blank, with a bad message", "no successor"


def _stream(day, system, name):
    own = day.messages[system]
    return (own.prn == int(name[1:])) & (screen(system, own) == "")


def _hours(day, system):
    """When each message was due, and when it was logged; or was due, if that is unknown."""
    own = day.messages[system]
    due = day.hours(own.orbit_s - schedule(system, own).lead_s)
    return due, np.where(np.isnan(own.sent_s), due, day.hours(own.sent_s))


def _upload(day, system, name, begins, ends, metres):
    """A new issue of the message in force is wrong, and so is each that follows until the end."""
    own = day.messages[system]
    hour, of_satellite = _hours(day, system)[1], _stream(day, system, name)
    for preferred in True, False:
        stream = of_satellite & (own.preferred == preferred)
        day.messages[system].clock[np.flatnonzero(stream & (hour > begins) & (hour < ends)), 0] += (
            metres / LIGHT_M_S
        )
        for at, size in (begins, metres), (ends, 0):
            if (before := np.flatnonzero(stream & (hour <= at))).size:
                row = before[np.argmax(hour[before])]
                new = day.add([row], system, sent_s=day.start_s + 3600 * at, issue=1000 + at)
                new.clock[:, 0] = own.clock[row, 0] + size / LIGHT_M_S


def _plant(day, system, kind, name, begins, ends, metres, rng):
    """Gives the hours in which the satellite is then faulted."""
    own, stream = day.messages[system], _stream(day, system, name)
    due, hour = _hours(day, system)
    before = np.flatnonzero(stream & (hour <= begins))
    if kind in ("step", "ramp", "wide"):
        day.move_clocks(system if kind == "wide" else name, begins, ends, metres, kind == "ramp")
    elif kind == "bad upload":
        _upload(day, system, name, begins, ends, metres)
    elif kind == "one product of two":
        day.move_clocks(name, begins, ends, metres, only="doubled")
    elif kind == "blank, then a warning":
        day.move_clocks(name, begins, 24, np.nan)
        own.healthy[stream & ~(hour < ends)] = False
        day.add(
            [np.argmax(np.where(stream & (hour < ends), own.orbit_s, 0))],
            system,
            sent_s=day.start_s + 3600 * ends,
            healthy=False,
        )
    elif before.size:
        held = stream & (own.orbit_s == own.orbit_s[before[np.argmax(hour[before])]])
        following = hour[stream & ~held & (hour > begins)].min(initial=np.inf)
        turn = min(hour[held].min(), due[held].min()), min(following, begins + 4)
        if kind == "outvoted upload":
            for file in 10, 11:
                day.add(np.flatnonzero(held), system, file=file)
            wrong = day.add(
                np.flatnonzero(held), system, sent_s=day.start_s + 3600 * begins, file=12
            )
            wrong.clock[:, 0] += metres / LIGHT_M_S
            return begins, ends
        if kind == "no successor":
            day.move_clocks(name, turn[1], 24, metres)
            day.drop(np.flatnonzero(stream & ~held & ~(hour <= begins)), system)
            # The other constellations' messages expire with their turn.
            return turn[1], turn[1] + 1 if system in "GE" else np.inf
        own.clock[held, 0] += metres / LIGHT_M_S
        if kind == "logged late":
            own.sent_s[held] = day.start_s + 3600 * rng.uniform(hour[held].min(), turn[1])
        else:
            day.move_clocks(name, turn[0] - 0.5, turn[1] + 0.5, np.nan)
        return turn
    return begins, ends


def _doubled(day):
    """Adds a product like the finest, but for a few centimetres, and so another witness."""
    tables = min(
        day.orbits, day.clocks or day.orbits, key=lambda t: min(v.step_s for v in t.values())
    )
    tables["doubled"] = other = copy.deepcopy(min(tables.values(), key=lambda table: table.step_s))
    other.clock_m[:] += np.resize([0.05, -0.05, 0], other.clock_m.shape[1])


def trials(real_day, system, rounds, seed):
    """For each kind, size in thresholds and length: those planted in monitored time, those that
    reach review, and those that are candidates. Also what reaches review though it was not planted.
    """
    rng, tally, false = np.random.default_rng(seed), defaultdict(Counter), []
    known = {event.satellite for event in real_day.found(system).events}
    for number in range(rounds):
        day, planted, kind = copy.deepcopy(real_day), [], KINDS[number % len(KINDS)]
        if kind == "one product of two":
            _doubled(day)
        spoilt = spoil(day, system, rng)
        quiet = day.samples()[system]
        hour = day.hours(quiet.time_s)
        columns = [c for c, name in enumerate(quiet.satellites) if name not in known | spoilt]
        # Hours apart, so that no two are taken for one.
        for slot, column in enumerate(rng.choice(columns, 6, replace=False)):
            size, minutes = rng.choice(SIZES), rng.choice(MINUTES) if kind in TIMED else 60
            begins, name = 1 + 3.5 * slot + rng.uniform(0, 1), quiet.satellites[column]
            ura_m = np.nanmax(
                quiet.ura_m[np.abs(hour - begins) < 2, column], initial=np.nanmin(quiet.ura_m)
            )
            metres = size * THRESHOLD_SIGMAS[system] * ura_m * rng.choice([-1, 1])
            begins, ends = _plant(
                day, system, kind, name, begins, begins + minutes / 60, metres, rng
            )
            watched = quiet.watched[(hour >= begins - quiet.step_s / 3600) & (hour <= ends)].all(
                axis=0
            )
            seen = 0 < begins < ends < 24 and (
                watched.sum() > 1 if kind == "wide" else watched[column]
            )
            planted.append((name, begins, ends, (kind, size, minutes), seen))
        found = day.found(system)
        left = [e for e in (*found.events, *found.leads) if e.satellite not in known]
        slack = 0.1 if kind in TIMED else 1  # A message may outlast its turn.
        for name, begins, ends, key, seen in planted:
            near = [
                e
                for e in left
                if begins - 0.6 <= day.hours(e.last_s) and day.hours(e.first_s) <= ends + slack
            ]
            hits = [
                e for e in near if (e.wide if kind == "wide" else e.satellite in (name, system))
            ]
            counted = any(not event.doubt for event in hits)
            tally[key].update(
                planted=int(seen), reviewed=int(seen and bool(hits)), found=int(seen and counted)
            )
            if seen and not hits:
                tally[key][f"missed {name} at {begins:.2f} h in round {number}"] = 1
        names = {system, *spoilt, *(name for name, *_ in planted)}
        false += [
            e
            for e in left
            if not (kind == "wide" and e.wide)
            and (e.satellite not in names if e.doubt else not _is_planted(day, e, planted))
        ]
    return tally, false


def _is_planted(day, event, planted):
    first, last = day.hours(event.first_s), day.hours(event.last_s)
    return any(
        name == event.satellite and a - 0.6 <= last and first <= b + 3 for name, a, b, *_ in planted
    )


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

"""Which files make up each day, and the work on one day. These functions run in the workers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from typing import TypeVar

import numpy as np

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.fingerprint import digest
from gnss_dossier.monitor.day.compare import compare
from gnss_dossier.monitor.day.products import products
from gnss_dossier.monitor.day.samples import CONSTELLATIONS, Level, Samples, Status
from gnss_dossier.monitor.run.problems import LOST_DAY, LOST_FILE, LOST_PART, NO_FILE, Problem
from gnss_dossier.orbits.broadcast import SYSTEM_NAMES, Messages
from gnss_dossier.orbits.precise import Antennas, Clocks, Precise
from gnss_dossier.orbits.timescales import DAY_S
from gnss_dossier.readers.notices import files as notice_files
from gnss_dossier.readers.notices import kinds as notice_kinds
from gnss_dossier.readers.orbits import antex, archives, clocks, rinex, sp3
from gnss_dossier.readers.orbits.archives import Source

Table = TypeVar("Table", Precise, Clocks)


@dataclass(frozen=True)
class Scan:
    source: Source
    kind: str | None = None
    sha256: str = ""  # Of the unpacked content.
    days: tuple[int, ...] = ()  # From the GPS epoch. For navigation, those that it is mainly about,
    other_days: tuple[int, ...] = ()  # and those that it touches.
    problem: str = ""

    @property
    def ignored(self) -> bool:
        """Whether the file is of no kind that the monitor reads."""
        return not (self.kind or self.problem)


@dataclass(frozen=True)
class DayJob:
    day: int
    files: tuple[Scan, ...]
    glonass_threshold_m: float
    carried: tuple[Level, ...] = ()  # From the days before and after.


@dataclass
class DayResult:
    samples: dict[str, Samples] = field(default_factory=dict)
    skipped: dict[str, Counter[str]] = field(default_factory=dict)  # By the file's hash.
    problems: list[Problem] = field(default_factory=list)


def scan(source: Source) -> Scan:
    """What a file is, and which days it covers. A bad file gives a problem, not an error."""
    try:
        data = archives.unpacked(source)
        found = Scan(
            source, archives.kind_of(data) or notice_kinds.kind_among_orbits(data), digest(data)
        )
        if found.kind in ("precise", "clocks"):
            reader = sp3 if found.kind == "precise" else clocks
            return replace(found, days=tuple(reader.covered_days(data, source)))
        if found.kind == "antennas":
            _antennas(found)
        if found.kind == "navigation":
            counts = rinex.record_days(data, source)
            main = {day for day, number in counts.items() if 3 * number >= max(counts.values())}
            near = {day + offset for day in counts for offset in (-1, 0, 1)}
            return replace(found, days=tuple(sorted(main)), other_days=tuple(sorted(near - main)))
    except InputError as error:
        kind = _of_many_notices(source)
        return Scan(source, kind, problem="" if kind else str(error))
    return found


def _of_many_notices(source: Source) -> str | None:
    """A zip of notices can have more members than one of orbits may."""
    with suppress(InputError):
        if not source.member:
            texts = (data for _, data in islice(notice_files.contents(source.path), 5))
            found = map(notice_kinds.kind_among_orbits, texts)
            return next((kind for kind in found if kind in notice_kinds.NOTICES), None)
    return None


def plan(scans: Iterable[Scan], glonass_threshold_m: float) -> tuple[list[DayJob], list[Problem]]:
    """A job for each day that has both kinds of file, and what is wrong with the rest."""
    by_day: dict[int, list[Scan]] = defaultdict(list)
    antennas, problems = [], []
    for found in sorted(
        {s.sha256 or str(s.source.path): s for s in scans}.values(),
        key=lambda s: (str(s.source), s.sha256),
    ):
        if found.problem:
            problems.append(Problem(LOST_FILE, found.problem))
        if found.kind == "antennas":
            antennas.append(found)
        for day in (*found.days, *found.other_days):
            by_day[day].append(found)
    jobs = []
    for day, files in sorted(by_day.items()):
        kinds = {found.kind for found in files if day in found.days}
        if kinds >= {"navigation", "precise"}:
            jobs.append(DayJob(day, (*files, *antennas), glonass_threshold_m))
        elif kinds:
            lacking = "navigation" if "precise" in kinds else "SP3"
            problems.append(Problem(LOST_DAY, f"Left out: no {lacking} file", day))
    known = {problem.day for problem in problems} | {job.day for job in jobs}
    between = range(jobs[0].day, jobs[-1].day) if jobs else ()
    problems += [Problem(NO_FILE, "No file was given", day) for day in between if day not in known]
    return jobs, problems


@lru_cache(maxsize=4)
def _antennas(found: Scan) -> Antennas:
    return antex.read_antex(archives.unpacked(found.source), found.source)


@lru_cache(maxsize=12)  # Each file serves its neighbouring days too.
def _navigation(found: Scan) -> rinex.Navigation:
    return rinex.read_navigation(archives.unpacked(found.source), found.source)


def _one_day(table: Table, day: int) -> Table:
    # The half minute keeps a file in TAI or UTC whole, although its midnight is not that of GPS.
    in_day = (table.time_s + (30 if table.step_s > 30 else 0)) // DAY_S == day
    arrays = {
        name: value[in_day] for name, value in vars(table).items() if isinstance(value, np.ndarray)
    }
    return replace(table, **arrays)


def _unique(name: str, taken: Sequence[str]) -> str:
    return _unique(f"{name}'", taken) if name in taken else name


@dataclass
class Files:
    """Those of one day, read. One that cannot be read costs only itself."""

    result: DayResult = field(default_factory=DayResult)
    antennas: list[Antennas] = field(default_factory=list)
    names: list[str] = field(default_factory=list)  # Of the navigation files.
    messages: dict[str, list[Messages]] = field(default_factory=lambda: defaultdict(list))
    orbits: dict[str, Precise] = field(default_factory=dict)
    clocks: dict[str, Clocks] = field(default_factory=dict)

    @classmethod
    def of(cls, job: DayJob) -> "Files":
        files = cls()
        for found in job.files:
            try:
                files._read(found, job.day)
            except InputError as error:
                files.result.problems.append(Problem(LOST_FILE, str(error)))
        return files

    def joined(self) -> dict[str, Messages]:
        return {system: Messages.joined(parts) for system, parts in self.messages.items()}

    def _read(self, found: Scan, day: int) -> None:
        remarks: list[str] = []
        name = _unique(str(found.source), [*self.names, *self.orbits, *self.clocks])
        if found.kind == "navigation":
            remarks = self._navigation(found, name, day)
        elif found.kind == "antennas":
            self.antennas.append(_antennas(found))
        elif found.kind == "precise":
            precise, remarks = sp3.read_sp3(archives.unpacked(found.source), found.source)
            if (precise := _one_day(precise, day)).time_s.size:
                self.orbits[name] = precise
        elif found.kind == "clocks":
            table, remarks = clocks.read_clocks(archives.unpacked(found.source), found.source)
            if (table := _one_day(table, day)).time_s.size:
                self.clocks[name] = table
        self.result.problems += [Problem(LOST_FILE, remark) for remark in remarks]

    def _navigation(self, found: Scan, name: str, day: int) -> list[str]:
        navigation, strays = _navigation(found), 0
        for system, messages in navigation.messages.items():
            self.messages[system].append(replace(messages, file=messages.file + len(self.names)))
            days = messages.orbit_s // DAY_S
            strays += int(((days < found.days[0] - 1) | (days > found.days[-1] + 1)).sum())
        self.names.append(name)
        if day in found.days:
            self.result.skipped[found.sha256] = navigation.skipped + Counter(
                {"of other days": strays}
            )
        return navigation.remarks


def run_day(job: DayJob) -> DayResult:
    """Read a day's files, and compare each constellation's messages with the products."""
    files = Files.of(job)
    result, messages = files.result, files.joined()
    truth = products(files.orbits, files.clocks, files.antennas)
    settings = job.glonass_threshold_m, job.carried
    compared = compare(messages, truth, files.names, *settings) if truth else {}
    result.samples = {CONSTELLATIONS[system]: day for system, day in compared.items()}

    lacks: dict[str, list[str]] = defaultdict(list)
    for system in CONSTELLATIONS:
        precise = any(name[0] == system for p in truth for name in p.clocks.satellites)
        sent = system in messages and (messages[system].orbit_s // DAY_S == job.day).any()
        if system not in compared and (precise or sent):
            lacks["navigation message" if precise else "precise product"].append(system)
        elif system in compared and (why := _why_unwatched(compared[system])):
            lacks[why].append(system)
    said = "; ".join(
        f"no {lacking} for {', '.join(SYSTEM_NAMES[system] for system in systems)}"
        for lacking, systems in lacks.items()
    )
    if all(map(_why_unwatched, compared.values())):
        text = f"No exposure: {said or 'the files cannot be read'}"
        result.problems.append(Problem(LOST_DAY, text, job.day))
    elif said:
        result.problems.append(Problem(LOST_PART, f"Partly monitored: {said}", job.day))
    return result


def _why_unwatched(day: Samples) -> str:
    """What a day without a sound sample lacks. Empty for one that has any, or only faults."""
    counts = np.bincount(day.status.ravel(), minlength=len(Status))
    reasons = {
        Status.NOMINAL: "",
        Status.COPIED_CLOCK: "precise clock but copies of the broadcast ones",
        Status.NO_CLOCK: "precise clock",
        Status.FAULT: "",
        Status.NO_ORBIT: "precise orbit",
    }
    found = (reason for status, reason in reasons.items() if counts[status])
    return next(found, "healthy message at the products' epochs")

"""Which files make up each day, and the work on one day. These functions run in the workers."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from gnss_dossier.errors import InputError
from gnss_dossier.fingerprint import digest
from gnss_dossier.monitor.compare import CONSTELLATIONS, Samples, compare
from gnss_dossier.orbits.broadcast import Messages
from gnss_dossier.orbits.precise import Antennas, Precise
from gnss_dossier.orbits.timescales import DAY_S, calendar
from gnss_dossier.readers import antex, archives, rinex, sp3
from gnss_dossier.readers.archives import Source

_WRONG_FILES_M = 1e5


@dataclass(frozen=True)
class Scan:
    source: Source
    kind: str | None = None
    sha256: str = ""  # Of the unpacked content.
    days: tuple[int, ...] = ()  # From the GPS epoch. For navigation, those that it is mainly about,
    other_days: tuple[int, ...] = ()  # and those that it touches.
    problem: str = ""


@dataclass(frozen=True)
class DayJob:
    day: int
    files: tuple[Scan, ...]
    glonass_threshold_m: float


@dataclass
class DayResult:
    samples: dict[str, Samples] = field(default_factory=dict)
    skipped: dict[str, Counter[str]] = field(default_factory=dict)  # By the file's hash.
    problems: list[str] = field(default_factory=list)


def day_name(day: int) -> str:
    return f"{calendar(day * DAY_S):%Y-%m-%d}"


def scan(source: Source) -> Scan:
    try:
        data = archives.unpacked(source)
        found = Scan(source, archives.kind_of(data), digest(data))
        if found.kind == "precise":
            return replace(found, days=tuple(sp3.covered_days(data, source)))
        if found.kind == "antennas":
            antex.read_antex(data, source)
        if found.kind == "navigation":
            counts = rinex.record_days(data, source)
            main = {day for day, number in counts.items() if 3 * number >= max(counts.values())}
            near = {day + offset for day in counts for offset in (-1, 0, 1)}
            return replace(found, days=tuple(sorted(main)), other_days=tuple(sorted(near - main)))
    except InputError as error:
        return Scan(source, problem=str(error))
    return found


def plan(scans: Iterable[Scan], glonass_threshold_m: float) -> tuple[list[DayJob], list[str]]:
    """A job for each day that has both kinds of file, and what is wrong with the rest."""
    by_day: dict[int, list[Scan]] = defaultdict(list)
    antennas, problems = [], []
    for found in sorted(
        {s.sha256 or str(s.source.path): s for s in scans}.values(),
        key=lambda s: (str(s.source), s.sha256),
    ):
        problems += [found.problem] * bool(found.problem)
        antennas += [found] * (found.kind == "antennas")
        for day in (*found.days, *found.other_days):
            by_day[day].append(found)
    jobs = []
    for day, files in sorted(by_day.items()):
        kinds = {found.kind for found in files if day in found.days}
        if len(kinds) == 2:
            jobs.append(DayJob(day, (*files, *antennas), glonass_threshold_m))
        elif kinds:
            lacking = "SP3" if kinds == {"navigation"} else "navigation"
            problems.append(f"{day_name(day)} is left out: it has no {lacking} file.")
    return jobs, problems


@lru_cache(maxsize=4)
def _antennas(found: Scan) -> Antennas:
    return antex.read_antex(archives.unpacked(found.source), found.source)


def _one_day(precise: Precise, day: int) -> Precise:
    # The half minute keeps a file in TAI or UTC whole, although its midnight is not that of GPS.
    own = (precise.time_s + 30 * (precise.step_s > 30)) // DAY_S == day
    return replace(
        precise,
        time_s=precise.time_s[own],
        position_m=precise.position_m[own],
        clock_m=precise.clock_m[own],
    )


def _coverage_s(precise: Precise, system: str) -> float:
    own = [name[0] == system for name in precise.satellites]
    return float(np.isfinite(precise.clock_m[:, own]).sum() * precise.step_s)


def run_day(job: DayJob) -> DayResult:
    """A day with a corrupt file has no samples, so that none of it counts as exposure."""
    result, name = DayResult(), day_name(job.day)
    messages: dict[str, list[Messages]] = defaultdict(list)
    products: dict[str, Precise] = {}
    for found in job.files:
        try:
            if found.kind == "navigation":
                navigation = rinex.read_navigation(archives.unpacked(found.source), found.source)
                result.skipped[found.sha256] = navigation.skipped
                for system, own in navigation.messages.items():
                    messages[system].append(own)
            elif found.kind == "precise":
                label = str(found.source) + "'" * sum(
                    key.startswith(str(found.source)) for key in products
                )
                products[label] = _one_day(
                    sp3.read_sp3(archives.unpacked(found.source), found.source), job.day
                )
        except InputError as error:
            if job.day in found.days:  # A neighbour's file only adds a few messages.
                return DayResult(problems=[f"{name} is left out: {error}"])
    models = [_antennas(found) for found in job.files if found.kind == "antennas"]
    for system, constellation in CONSTELLATIONS.items():
        rivals = [label for label, precise in products.items() if _coverage_s(precise, system)]
        if not (rivals and messages[system]):
            if rivals or (messages[system] and any(len(part.prn) for part in messages[system])):
                lacking = "navigation message" if rivals else "precise clock"
                result.problems.append(f"{name} has no {lacking} for {rinex.SYSTEM_NAMES[system]}.")
            continue
        # One product only, so that no hour counts twice: the most complete, and then the finest.
        chosen = max(
            rivals,
            key=lambda k: (round(_coverage_s(products[k], system) / 3600), -products[k].step_s),
        )
        precise = products[chosen]
        model = max(models, key=lambda m: (m.model == precise.antenna_model, m.model), default=None)
        samples = compare(
            system, Messages.joined(messages[system]), precise, model, job.glonass_threshold_m
        )
        if len(rivals) > 1:
            samples.notes.append(f"Of several precise products, only {chosen} was used.")
        if (
            samples.compared.sum() > 100
            and np.nanmedian(np.abs(samples.errors_m[..., 4])) > _WRONG_FILES_M
        ):
            result.problems.append(
                f"{name} is left out for {rinex.SYSTEM_NAMES[system]}: most orbits differ by over"
                " 100 km all day. Check that the files and their time systems belong together."
            )
        else:
            result.samples[constellation] = samples
    return result

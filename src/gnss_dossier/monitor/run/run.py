"""A run of the monitor, from paths to the files in its output folder."""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.executors import cores, end_with_parent, executor, processes
from gnss_dossier._support.files import locked, write_whole
from gnss_dossier._support.fingerprint import digest, sha256
from gnss_dossier._support.progress import progress
from gnss_dossier.monitor.day.samples import CONSTELLATIONS, Samples
from gnss_dossier.monitor.day.summary import Findings, Origin, Run, summarise
from gnss_dossier.monitor.fetch import record
from gnss_dossier.monitor.run import carry, days, outputs, problems, review, sets
from gnss_dossier.monitor.run.days import DayJob
from gnss_dossier.monitor.run.problems import LOST_DAY, NO_FILE, Problem
from gnss_dossier.monitor.run.store import DayStore
from gnss_dossier.orbits.timescales import seconds, to_gps
from gnss_dossier.readers.notices import kinds
from gnss_dossier.readers.orbits import archives

if TYPE_CHECKING:
    from gnss_dossier.rates.outages import Outage

Job = TypeVar("Job")
Result = TypeVar("Result")
Outages = dict[str, list["Outage"]]  # The unscheduled ones, by constellation.

_WORK, _WRITTEN, _BASES, _FACTS = ".monitor", "written.json", "sets.json", "review.json"
_OUTPUTS = (*outputs.NAMES, *sets.NAMES)  # All but the review.
_FEW_FILES = 8  # For so few, starting processes costs more than it saves.


@dataclass(frozen=True)
class Outcome:
    run: Run
    findings: dict[str, Findings]
    problems: list[str]  # Those of the run, and the files that are of no kind that is read.
    rows: list[review.Row]
    spared: Counter[str]  # The outages that the review does not ask about, by the reason.
    resumed: int
    written: list[str]


def _find(paths: Sequence[Path], out: Path) -> list[archives.Source]:
    files = []
    for path in paths:
        if not path.exists():
            raise InputError(f"{path} does not exist. Check the path.")
        found = (
            [Path(top, name) for top, _, names in os.walk(path) for name in names]
            if path.is_dir()
            else [path]
        )
        files += [file.absolute() for file in found]
    written = {out.absolute() / name for name in (*_OUTPUTS, review.NAME)}
    kept = sorted({file for file in files if not {_WORK, record.WORK} & {*file.parts}} - written)
    return [source for file in kept for source in archives.sources(file)]


def _stored(path: Path, default: Any) -> Any:
    return json.loads(path.read_bytes()) if path.exists() else default


def _edited_sets(out: Path) -> dict[str, sets.Edited]:
    """By constellation. Any other file that the user wrote or edited would be lost: refuse it."""
    known, edited = _stored(out / _WORK / _WRITTEN, []), {}
    for path in (out / name for name in _OUTPUTS):
        if not path.exists() or sha256(path) in known:
            continue
        if known and path.name in sets.NAMES:
            constellation, found = sets.read(path, _stored(out / _WORK / _BASES, {}))
            if constellation not in edited and path.name in (sets.FIRST, sets.name(constellation)):
                edited[constellation] = found
                continue
        raise InputError(
            f"{path} is yours, or was edited, and would be lost. Move it, or choose another --out."
        )
    return edited


def _keep_copy(path: Path) -> None:
    content = path.read_bytes()
    write_whole(path.parent / _WORK / f"{path.stem}-{digest(content)[:8]}{path.suffix}", content)


def _write_outputs(out: Path, files: dict[str, bytes], ours: dict[str, sets.Values]) -> list[str]:
    """The files and the sets. Returns their names."""
    edited = _edited_sets(out)
    made, bases = sets.contents(ours, edited)
    files, theirs = files | made, {found.file for found in edited.values()}
    old = [out / n for n in _OUTPUTS if (out / n).exists() and n not in theirs]
    # Recorded first, old and new together, so that an interruption leaves no file unknown.
    contents = [*map(Path.read_bytes, old), *(v for k, v in files.items() if k not in theirs)]
    write_whole(out / _WORK / _WRITTEN, json.dumps(list(map(digest, contents))).encode())
    for path in old:
        path.unlink()
    for name, content in files.items():
        if name in theirs:
            _keep_copy(out / name)
        write_whole(out / name, content)
    write_whole(out / _WORK / _BASES, json.dumps(bases).encode())
    return list(files)


def _read_review(out: Path) -> review.Sheet:
    return review.read(out / review.NAME, out / _WORK / _FACTS)


def _write_review(out: Path, old: review.Sheet, new: review.Sheet) -> None:
    path = out / review.NAME
    if not (path.exists() and old.cells() == new.cells()):
        if path.exists():
            _keep_copy(path)
        write_whole(path, outputs.as_csv(new.cells()))
    write_whole(out / _WORK / _FACTS, new.facts())


def _notices(
    scans: Sequence[days.Scan], out: Path, troubles: list[Problem]
) -> tuple[dict[str, sets.Values], dict[str, bytes], Outages]:
    """Each set's keys for notices and metadata, any copies of those, and the outages in them."""
    edited = _edited_sets(out)
    given = any(scan.kind in (*kinds.NOTICES, kinds.SINEX) for scan in scans)
    if not (given or any(sets.outages_of(found.theirs) for found in edited.values())):
        return {}, {}, {}
    from gnss_dossier.monitor.run.notices import Found

    found, keys, outages = Found(out, out / _WORK, problems=troubles), {}, {}
    metadata = found.metadata(scans)
    for name in CONSTELLATIONS.values():
        named = {"outages": found.notices(scans, name), "satellite_metadata": metadata}
        keys[name] = ours = {key: value for key, value in named.items() if value}
        paths = sets.outages_of(edited[name].merged(ours) if name in edited else ours)
        if paths and name in outputs.NOTICES:
            outages[name] = found.unscheduled(paths, name)
    return keys, found.copies, outages


def _each(
    pool: Executor, work: Callable[[Job], Result], jobs: Sequence[Job], unit: str, few: bool
) -> Iterator[tuple[Job, Result]]:
    futures = {pool.submit(work, job): job for job in jobs}
    done = as_completed(futures)
    for future in done if few or not jobs else progress(done, f"{unit}s", len(futures), unit):
        yield futures.pop(future), future.result()


def _local_pool(few: bool, jobs: int | None) -> Executor:
    if few or jobs == 1:
        return ThreadPoolExecutor(jobs or cores())
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    return ProcessPoolExecutor(
        processes(jobs), multiprocessing.get_context("spawn"), end_with_parent
    )


def monitor(
    paths: Sequence[Path],
    out: Path,
    glonass_threshold_m: float,
    jobs: int | None,
    scheduler: str | None,
) -> Outcome:
    sources = _find(paths, out)
    _edited_sets(out)  # A mistake in these should not wait for the end of a long run.
    _read_review(out)
    with locked(out / _WORK, "monitor"):
        store, few = DayStore(out / _WORK), len(sources) <= _FEW_FILES
        with executor(partial(_local_pool, few, jobs), scheduler) as pool:
            by_source = dict(_each(pool, days.scan, sources, "file", few))
            scans = [by_source[source] for source in sources]
            planned, troubles = days.plan(scans, glonass_threshold_m)
            waiting = [job for job in planned if not store.has(job)]
            for job, result in _each(pool, days.run_day, waiting, "day", few):
                store.save(job, result)
        keys, copies, outages = _notices(scans, out, troubles)
        origins, wanted = _fetched(scans)
        levelled = carry.with_levels(planned, store)
        findings, skipped = _gather(levelled, store, troubles, outages, wanted)
        ignored = [str(s.source) for s in scans if s.ignored and s.source.path.name != record.NAME]
        remarks = problems.merged(troubles)
        shown = [*remarks, *problems.ignoring(ignored)]
        if not any(found.exposure for found in findings.values()):
            advice = (
                " ".join(shown[:5])
                or "Give a RINEX navigation file and an SP3 file for the same day."
            )
            raise InputError(f"No day could be compared. {advice}")
        used = sorted({(str(found.source), found.sha256) for job in planned for found in job.files})
        old = _read_review(out)
        sheet, spared = review.updated(old, outputs.for_review(findings)), list[list[str]]()
        for name in filter(outages.get, findings):
            from gnss_dossier.monitor.run.notices import with_outages

            sheet, unasked = with_outages(sheet, outages[name], findings[name])
            spared += unasked
        run = Run(
            1,
            False,
            {name: found.summary for name, found in findings.items()},
            used,
            remarks,
            skipped,
            len({trouble.day for trouble in troubles if trouble.rank == LOST_DAY}),
            glonass_threshold_m,
            {row["candidate"]: row["notice"] for row in sheet.rows if row.get("notice")},
            origins,
        )
        files = outputs.contents(findings, run, sheet, spared) | copies
        _write_review(out, old, sheet)
        written = _write_outputs(out, files, outputs.parameter_sets(findings, sheet, keys))
    reasons = Counter(why for *_, why in spared)
    return Outcome(run, findings, shown, sheet.rows, reasons, len(planned) - len(waiting), written)


def _fetched(scans: Sequence[days.Scan]) -> tuple[list[Origin], list[str]]:
    """Where the files came from; and the constellations to report, which `fetch` may have set."""
    folders = [scan.source.path.parent for scan in scans if scan.source.path.name == record.NAME]
    entries = {e.unpacked_sha256: e for folder in folders for e in record.read(folder).values()}
    known = (entries[scan.sha256] for scan in scans if scan.sha256 in entries)
    origins = sorted({(e.unpacked_sha256, e.address, e.mirror, e.time) for e in known if e.address})
    wanted = [name for folder in folders for name in record.constellations(folder)]
    if not wanted or any(s.kind == "precise" and s.sha256 not in entries for s in scans):
        wanted += CONSTELLATIONS.values()
    return origins, list(dict.fromkeys(wanted))


def _gather(
    planned: Sequence[DayJob],
    store: DayStore,
    troubles: list[Problem],
    outages: Outages,
    wanted: Sequence[str],
) -> tuple[dict[str, Findings], dict[str, int]]:
    """Each constellation's findings, and the records skipped. Each day's problems are added."""
    skipped: dict[str, Counter[str]] = {}
    jobs: dict[str, dict[int, DayJob]] = {name: {} for name in CONSTELLATIONS.values()}
    for job in planned:
        names, day_skipped, day_problems = store.outline(job)
        skipped |= day_skipped
        troubles += day_problems
        for name in names:
            jobs[name][job.day] = job
    if others := [name for name in jobs if jobs[name] and name not in wanted]:
        said = f"Not reported, as fetch was not asked for them: {', '.join(others)}."
        troubles.append(Problem(NO_FILE, said))

    @lru_cache(maxsize=12)  # Close-ups come back to the same few days.
    def samples(name: str, day: int) -> Samples:
        return store.samples(jobs[name][day], name)

    def starts(name: str) -> list[tuple[str, float]]:
        return [
            (outage.satellite, float(to_gps(seconds(*outage.start.timetuple()[:6]), "UTC")))
            for outage in outages.get(name, ())
        ]

    systems = {name: system for system, name in CONSTELLATIONS.items()}
    findings = {
        name: summarise(systems[name], list(jobs[name]), partial(samples, name), starts(name))
        for name in wanted
        if jobs[name]
    }
    return findings, dict(sorted(sum(skipped.values(), Counter()).items()))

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

from filelock import FileLock, Timeout

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.executors import cores, end_with_parent, executor, processes
from gnss_dossier._support.files import write_whole
from gnss_dossier._support.fingerprint import digest, sha256
from gnss_dossier._support.progress import progress
from gnss_dossier.monitor.day.samples import CONSTELLATIONS, Samples
from gnss_dossier.monitor.day.summary import Findings, Run, summarise
from gnss_dossier.monitor.run import carry, days, outputs, problems, review, sets
from gnss_dossier.monitor.run.days import DayJob
from gnss_dossier.monitor.run.problems import LOST_DAY, Problem
from gnss_dossier.monitor.run.store import DayStore
from gnss_dossier.orbits.timescales import seconds, to_gps
from gnss_dossier.readers.notices import kinds
from gnss_dossier.readers.orbits import archives

if TYPE_CHECKING:
    from gnss_dossier.rates.outages import Outage

Job = TypeVar("Job")
Result = TypeVar("Result")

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
    kept = sorted({file for file in files if _WORK not in file.parts} - written)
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
) -> tuple[sets.Values, dict[str, bytes], list["Outage"]]:
    """The keys that name notices and metadata, any copies of those, and the unscheduled outages."""
    edited = _edited_sets(out).get("gps")
    given = any(scan.kind in (kinds.NANU, kinds.OUTAGE_FILE, kinds.SINEX) for scan in scans)
    if not (given or (edited and sets.outages_of(edited.theirs))):
        return {}, {}, []
    from gnss_dossier.monitor.run.notices import Found

    found = Found(out, out / _WORK, problems=troubles)
    found.take_notices(scans)
    found.take_metadata(scans)
    named = sets.outages_of(edited.merged(found.keys) if edited else found.keys)
    return found.keys, found.copies, found.unscheduled(named)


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
    try:
        (out / _WORK).mkdir(parents=True, exist_ok=True)
        lock = FileLock(out / _WORK / "lock").acquire(timeout=0)
    except Timeout:
        raise InputError(f"Another monitor is writing to {out}. Wait for it.") from None
    except OSError as error:
        raise InputError(
            f"{out} cannot be written to: {error.strerror}. Choose another --out."
        ) from None
    with lock:
        store, few = DayStore(out / _WORK), len(sources) <= _FEW_FILES
        with executor(partial(_local_pool, few, jobs), scheduler) as pool:
            by_source = dict(_each(pool, days.scan, sources, "file", few))
            scans = [by_source[source] for source in sources]
            planned, troubles = days.plan(scans, glonass_threshold_m)
            waiting = [job for job in planned if not store.has(job)]
            for job, result in _each(pool, days.run_day, waiting, "day", few):
                store.save(job, result)
        keys, copies, outages = _notices(scans, out, troubles)
        findings, skipped = _gather(carry.with_levels(planned, store), store, troubles, outages)
        ignored = [str(scan.source) for scan in scans if scan.ignored]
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
        if outages and "gps" in findings:
            from gnss_dossier.monitor.run.notices import with_outages

            sheet, spared = with_outages(sheet, outages, findings["gps"])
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
        )
        files = outputs.contents(findings, run, sheet, spared) | copies
        _write_review(out, old, sheet)
        written = _write_outputs(out, files, outputs.parameter_sets(findings, sheet, keys))
    reasons = Counter(why for *_, why in spared)
    return Outcome(run, findings, shown, sheet.rows, reasons, len(planned) - len(waiting), written)


def _gather(
    planned: Sequence[DayJob], store: DayStore, troubles: list[Problem], outages: list["Outage"]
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

    @lru_cache(maxsize=12)  # Close-ups come back to the same few days.
    def samples(name: str, day: int) -> Samples:
        return store.samples(jobs[name][day], name)

    starts = [
        (outage.satellite, float(to_gps(seconds(*outage.start.timetuple()[:6]), "UTC")))
        for outage in outages
    ]
    findings = {
        name: summarise(
            system, list(jobs[name]), partial(samples, name), starts if system == "G" else ()
        )
        for system, name in CONSTELLATIONS.items()
        if jobs[name]
    }
    return findings, dict(sorted(sum(skipped.values(), Counter()).items()))

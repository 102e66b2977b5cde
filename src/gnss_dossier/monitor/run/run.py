"""A run of the monitor, from paths to the files in its output folder."""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.executors import cores, end_with_parent, executor, processes
from gnss_dossier._support.files import write_whole
from gnss_dossier._support.fingerprint import digest, sha256
from gnss_dossier._support.progress import progress
from gnss_dossier.monitor.day.samples import CONSTELLATIONS, Samples
from gnss_dossier.monitor.day.summary import Findings, Run, summarise
from gnss_dossier.monitor.run import carry, days, outputs, problems, review
from gnss_dossier.monitor.run.days import DayJob
from gnss_dossier.monitor.run.problems import LOST_DAY, Problem
from gnss_dossier.monitor.run.store import DayStore
from gnss_dossier.readers.orbits import archives

Job = TypeVar("Job")
Result = TypeVar("Result")

_WORK, _WRITTEN = ".monitor", "written.json"
_FEW_FILES = 8  # For so few, starting processes costs more than it saves.


@dataclass(frozen=True)
class Outcome:
    run: Run
    findings: dict[str, Findings]
    problems: list[str]  # Those of the run, and the files that are of no kind that is read.
    verdicts: dict[str, str]  # By candidate.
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
    written = {out.absolute() / name for name in (*outputs.NAMES, review.NAME)}
    kept = sorted({file for file in files if _WORK not in file.parts} - written)
    return [source for file in kept for source in archives.sources(file)]


def _check_outputs(out: Path) -> None:
    """Refuse to overwrite a file that this command did not write, or that was edited since."""
    record = out / _WORK / _WRITTEN
    known = json.loads(record.read_bytes()) if record.exists() else []
    for path in (out / name for name in outputs.NAMES):
        if path.exists() and sha256(path) not in known:
            raise InputError(
                f"{path} is yours, or was edited, and would be lost. Move it, or choose another"
                " --out."
            )


def _write_outputs(out: Path, files: dict[str, bytes]) -> None:
    _check_outputs(out)
    old = [path for path in (out / name for name in outputs.NAMES) if path.exists()]
    # Recorded first, old and new together, so that an interruption leaves no file unknown.
    hashes = [digest(content) for content in [*map(Path.read_bytes, old), *files.values()]]
    write_whole(out / _WORK / _WRITTEN, json.dumps(hashes).encode())
    for path in old:
        path.unlink()
    for name, content in files.items():
        write_whole(out / name, content)


def _write_review(out: Path, old: review.Sheet, new: review.Sheet) -> None:
    path = out / review.NAME
    if path.exists():
        if old.cells() == new.cells():
            return
        content = path.read_bytes()
        write_whole(out / _WORK / f"review-{digest(content)[:8]}.csv", content)
    write_whole(path, outputs.as_csv(new.cells()))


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
    _check_outputs(out)
    review.read(out / review.NAME)  # A mistake in it should not wait for the end of a long run.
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
            scans = dict(_each(pool, days.scan, sources, "file", few))
            planned, troubles = days.plan(
                (scans[source] for source in sources), glonass_threshold_m
            )
            waiting = [job for job in planned if not store.has(job)]
            for job, result in _each(pool, days.run_day, waiting, "day", few):
                store.save(job, result)
        findings, skipped = _gather(carry.with_levels(planned, store), store, troubles)
        ignored = [
            str(scanned.source) for scanned in map(scans.__getitem__, sources) if scanned.ignored
        ]
        remarks = problems.merged(troubles)
        shown = [*remarks, *problems.ignoring(ignored)]
        if not any(found.exposure for found in findings.values()):
            advice = (
                " ".join(shown[:5])
                or "Give a RINEX navigation file and an SP3 file for the same day."
            )
            raise InputError(f"No day could be compared. {advice}")
        used = sorted({(str(found.source), found.sha256) for job in planned for found in job.files})
        run = Run(
            1,
            False,
            {name: found.summary for name, found in findings.items()},
            used,
            remarks,
            skipped,
            len({trouble.day for trouble in troubles if trouble.rank == LOST_DAY}),
        )
        old = review.read(out / review.NAME)
        sheet = review.updated(old, outputs.candidates(findings))
        files = outputs.contents(findings, run, sheet.verdicts, glonass_threshold_m)
        _write_review(out, old, sheet)
        _write_outputs(out, files)
    return Outcome(run, findings, shown, sheet.verdicts, len(planned) - len(waiting), list(files))


def _gather(
    planned: Sequence[DayJob], store: DayStore, troubles: list[Problem]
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

    findings = {
        name: summarise(system, list(jobs[name]), partial(samples, name))
        for system, name in CONSTELLATIONS.items()
        if jobs[name]
    }
    return findings, dict(sorted(sum(skipped.values(), Counter()).items()))

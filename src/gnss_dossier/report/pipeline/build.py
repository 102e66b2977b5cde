"""Build a dossier for each combination. One that fails does not stop the others."""

import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from datetime import datetime
from functools import partial
from itertools import chain, pairwise
from pathlib import Path

from gnss_dossier._support.errors import BuildError, InputError
from gnss_dossier._support.executors import cores, executor
from gnss_dossier.params.sweep import Combination
from gnss_dossier.report.execution.cache import NotebookCache
from gnss_dossier.report.execution.runner import Runner, Started
from gnss_dossier.report.pipeline import folder
from gnss_dossier.report.pipeline.dossier import Options, Plan, plan, write_dossier
from gnss_dossier.report.pipeline.outcome import Outcome, outcome_of

# Past this the notebooks are too few to share out, and each kernel only costs memory.
_MOST_DEFAULT_JOBS = 8


def local_pool(jobs: int | None) -> Executor:
    """Threads suffice, since each only talks to a kernel in a process of its own."""
    # Two to a core, because a kernel spends much of its short life waiting for messages.
    return ThreadPoolExecutor(jobs or min(2 * cores(), _MOST_DEFAULT_JOBS))


def build_all(
    combinations: Sequence[Combination],
    out: Path,
    built: datetime,
    cache_folder: Path | None,
    jobs: int | None,
    scheduler: str | None,
    options: Options,
) -> Iterator[Outcome]:
    """The outcome of each, as soon as its folder is whole or it has failed."""
    folder.clear_abandoned(out)
    cache = NotebookCache(cache_folder) if cache_folder else None
    with executor(partial(local_pool, jobs), scheduler) as pool:
        runner = Runner(pool, cache)
        begun = (_begin(combination, runner, options, built) for combination in combinations)
        # Each is begun a turn early, so that its notebooks run while the one before is typeset.
        for combination, (current, _) in zip(
            combinations, pairwise(chain(begun, [None])), strict=True
        ):
            assert current
            try:
                if isinstance(current, Exception):
                    raise current
                planned, started = current
                with folder.replacing(out / combination.name) as staging:
                    executed = runner.finish(started, combination.name)
                    dossier = write_dossier(planned, executed, staging, built)
                yield outcome_of(combination, dossier)
            except (InputError, BuildError) as error:
                yield Outcome(combination, error)
    if cache:
        cache.prune()
    if runner.run < runner.asked:
        print(
            f"Ran {runner.run} of {runner.asked} notebooks; the rest were unchanged.",
            file=sys.stderr,
        )


def _begin(
    combination: Combination, runner: Runner, options: Options, built: datetime
) -> tuple[Plan, Started] | Exception:
    try:
        planned = plan(combination.load(), options, built)
    except (InputError, BuildError) as error:
        return error
    return planned, runner.start(planned.jobs)

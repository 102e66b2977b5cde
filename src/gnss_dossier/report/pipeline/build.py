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
from gnss_dossier.report.pipeline.dossier import Plan, plan, write_dossier
from gnss_dossier.report.pipeline.outcome import Options, Outcome, outcome_of
from gnss_dossier.report.pipeline.unchanged import Receipt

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
    cache: NotebookCache | None,
    jobs: int | None,
    scheduler: str | None,
    options: Options,
) -> Iterator[Outcome]:
    """The outcome of each, as soon as its folder is whole or it has failed."""
    with executor(partial(local_pool, jobs), scheduler) as pool:
        runner = Runner(pool, cache)

        def begin(combination: Combination) -> tuple[Plan, Started, Receipt | None] | Exception:
            try:
                loaded = combination.load()
                planned = plan(loaded, options, built)
            except (InputError, BuildError) as error:
                return error
            receipt = Receipt(cache, loaded, planned.files, options.pdfs, built) if cache else None
            return planned, runner.start(planned.jobs), receipt

        # Each is begun a turn early, so that its notebooks run while the one before is typeset.
        begun = pairwise(chain(map(begin, combinations), [None]))
        for combination, (current, _) in zip(combinations, begun, strict=True):
            assert current
            try:
                if isinstance(current, Exception):
                    raise current
                planned, started, receipt = current
                with folder.replacing(out / combination.name) as staging:
                    executed = runner.finish(started, combination.name)
                    dossier = write_dossier(planned, executed, staging, built)
                    outcome = outcome_of(combination, dossier)
                    if receipt:
                        receipt.keep(staging, outcome)
                yield outcome
            except (InputError, BuildError) as error:
                yield Outcome(combination, error)
    if cache:
        cache.prune()
    if runner.run < runner.asked:
        print(
            f"Ran {runner.run} of {runner.asked} notebooks; the rest were unchanged.",
            file=sys.stderr,
        )

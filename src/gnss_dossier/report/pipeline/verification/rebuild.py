"""Build a stored dossier again from its own inputs, with the installed notebooks."""

import json
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from gnss_dossier._support.errors import BuildError
from gnss_dossier._support.executors import executor
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.report.execution import forking
from gnss_dossier.report.execution.runner import Runner
from gnss_dossier.report.pipeline import inputs
from gnss_dossier.report.pipeline.build import local_pool
from gnss_dossier.report.pipeline.dossier import plan, write_dossier
from gnss_dossier.report.pipeline.outcome import Options
from gnss_dossier.report.pipeline.results import read_executed
from gnss_dossier.report.pipeline.verification.differences import Results


@dataclass(frozen=True)
class Stored:
    """A dossier that is being checked."""

    folder: Path
    built: datetime
    run_sections: bool  # Whether the code of its own sections may be run.


def rebuilt_results(loaded: LoadedSet, into: Path, stored: Stored) -> Results:
    _rebuild(loaded, into, stored)
    return json.loads((into / "results.json").read_bytes())


def _rebuild(loaded: LoadedSet, into: Path, stored: Stored) -> None:
    forking.start_server()
    since = stored.folder / inputs.FOLDER / inputs.SINCE
    last_issue = since.read_bytes() if since.exists() else None
    options = Options((stored.folder / "dossier.pdf").exists(), last_issue)
    planned = plan(loaded, options, stored.built)
    jobs = [job for job in planned.jobs if stored.run_sections or not job.own]
    with executor(partial(local_pool, None), None) as pool:
        runner = Runner(pool, cache=None)
        executed = runner.finish(runner.start(jobs), "rebuilding")
    taken = [job.notebook for job in planned.jobs if job.notebook not in executed]
    try:
        executed |= {name: read_executed(stored.folder, name) for name in taken}
        write_dossier(planned, executed, into, stored.built)
    except (ValueError, LookupError, TypeError, AttributeError, FileNotFoundError) as error:
        if not taken:
            raise
        raise BuildError(f"The stored output of its own sections is damaged: {error!r}") from None

"""Build a stored dossier again from its own inputs, with the installed notebooks."""

import json
from datetime import datetime
from functools import partial
from pathlib import Path

from gnss_dossier.execution import forking
from gnss_dossier.execution.runner import Runner
from gnss_dossier.executors import executor
from gnss_dossier.params.loading import LoadedSet
from gnss_dossier.pipeline.build import local_pool
from gnss_dossier.pipeline.dossier import plan, write_dossier
from gnss_dossier.pipeline.verification.corrections import Results


def rebuilt_results(loaded: LoadedSet, into: Path, built: datetime) -> Results:
    _rebuild(loaded, into, built)
    return json.loads((into / "results.json").read_bytes())


def _rebuild(loaded: LoadedSet, into: Path, built: datetime) -> None:
    forking.start_server()
    planned = plan(loaded)
    with executor(partial(local_pool, None), None) as pool:
        runner = Runner(pool, cache=None)
        executed = runner.finish(runner.start(planned.jobs), "rebuilding")
    write_dossier(planned, executed, into, built)

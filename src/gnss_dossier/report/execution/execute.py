"""Run one notebook with papermill."""

import json
import logging
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import papermill
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import Engine, papermill_engines
from papermill.translators import PythonTranslator, papermill_translators

from gnss_dossier._support import scratch
from gnss_dossier._support.errors import BuildError
from gnss_dossier.report.execution.kernels import kernel

_ENGINE = "gnss-dossier"
_CELL_TIMEOUT_S = 1800
_QUIET = logging.getLogger(__name__)  # Failures are raised, and reported once.
_QUIET.disabled = True
logging.getLogger("papermill").setLevel(logging.ERROR)  # It warns of each key that a cell lacks.


class _OwnKernelEngine(Engine):
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        with kernel(options["folder"], own=options["own"]) as manager:
            client = PapermillNotebookClient(
                nb_man,
                km=manager,
                timeout=_CELL_TIMEOUT_S,
                record_timing=False,
                log=_QUIET,
                coalesce_streams=True,
            )
            try:
                client.execute()
            finally:
                if client.kc:
                    client.kc.stop_channels()


class _Unformatted(PythonTranslator):
    """Papermill would format the injected cell wherever black is installed."""

    @classmethod
    def codify(cls, parameters: Mapping[str, Any], comment: str = "Parameters") -> str:
        return super(PythonTranslator, cls).codify(parameters, comment)


papermill_engines.register(_ENGINE, _OwnKernelEngine)
papermill_translators.register("python", _Unformatted)


@dataclass(frozen=True)
class Job:
    """All that a notebook is given. So it can run on any machine, and be cached by its content."""

    notebook: str  # Its path below notebooks/.
    source: str
    values: dict[str, Any]
    files: dict[str, bytes]  # Those that it may read, by their paths in the dossier.
    own: bool = False  # Whether the user wrote it.


def _failure(job: Job, error: papermill.PapermillExecutionError) -> str:
    cause = re.sub(r"\x1b\[[0-9;]*m", "", f"{error.ename}: {error.evalue}")
    sources = [cell.source for cell in nbformat.v4.reads(job.source).cells]
    # Papermill counts the cell that it injected, too.
    index = error.cell_index - (sources[error.cell_index : error.cell_index + 1] != [error.source])
    first_line = [*error.source.strip().splitlines(), ""][0]
    if job.own and error.ename in ("FileNotFoundError", "ModuleNotFoundError"):
        cause += ". A file that it reads must be listed under its 'needs' in the parameter set."
    return f"{job.notebook} failed in cell {index + 1}, which begins `{first_line}`: {cause}"


def run_notebook(job: Job) -> str:
    """The executed notebook, free of timings and paths, so that it is the same on every run."""
    try:
        with scratch.folder() as root:
            folder = Path(root, "notebooks", job.notebook).parent
            folder.mkdir(parents=True)
            for name, content in job.files.items():
                Path(root, name).parent.mkdir(parents=True, exist_ok=True)
                Path(root, name).write_bytes(content)
            executed = papermill.execute_notebook(
                nbformat.v4.reads(job.source),
                None,
                job.values,
                engine_name=_ENGINE,
                progress_bar=False,
                folder=folder,
                own=job.own,
            )
    except papermill.PapermillExecutionError as error:
        raise BuildError(_failure(job, error)) from None
    except (RuntimeError, TimeoutError, ValueError, SyntaxError) as error:
        raise BuildError(f"{job.notebook} could not be run: {error}") from None
    del executed.metadata["papermill"]
    executed.metadata.language_info = {"name": "python"}
    for number, cell in enumerate(executed.cells):
        cell.id = f"cell-{number}"
        cell.metadata.pop("papermill", None)
    return json.dumps(executed)

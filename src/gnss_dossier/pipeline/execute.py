"""Run notebooks with papermill, several at once."""

import ast
import logging
import re
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor, as_completed, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbformat import NotebookNode
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import Engine, papermill_engines

from gnss_dossier import bundled
from gnss_dossier.errors import BuildError
from gnss_dossier.pipeline.kernels import kernel
from gnss_dossier.progress import progress

_ENGINE = "gnss-dossier"
_CELL_TIMEOUT_S = 1800
_QUIET = logging.getLogger(__name__)  # Failures are raised, and reported once.
_QUIET.disabled = True


class _OwnKernelEngine(Engine):
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        with kernel(options["folder"]) as manager:
            client = PapermillNotebookClient(
                nb_man, km=manager, timeout=_CELL_TIMEOUT_S, record_timing=False, log=_QUIET
            )
            try:
                client.execute()
            finally:
                if client.kc:
                    client.kc.stop_channels()


papermill_engines.register(_ENGINE, _OwnKernelEngine)


@dataclass(frozen=True)
class Job:
    notebook: str  # Its path below notebooks/.
    values: Mapping[str, Any]  # It is given those that its parameters cell declares.
    folder: Path  # Where its kernel works.


def read_notebook(name: str) -> NotebookNode:
    return nbformat.read(bundled.NOTEBOOKS / name, as_version=4)


def declared_parameters(notebook: NotebookNode) -> dict[str, Any]:
    """The names and plain values in the cell tagged `parameters`."""
    return {
        ast.unparse(statement.targets[0]): ast.literal_eval(statement.value)
        for cell in notebook.cells
        if "parameters" in cell.metadata.get("tags", [])
        for statement in ast.parse(cell.source).body
        if isinstance(statement, ast.Assign)
    }


def run_notebook(job: Job) -> NotebookNode:
    """The executed notebook, free of timings and paths, so that it is the same on every run."""
    try:
        notebook = read_notebook(job.notebook)
        executed = papermill.execute_notebook(
            notebook,
            None,
            {name: job.values.get(name) for name in declared_parameters(notebook)},
            engine_name=_ENGINE,
            progress_bar=False,
            folder=job.folder,
        )
    except papermill.PapermillExecutionError as error:
        cause = re.sub(r"\x1b\[[0-9;]*m", "", f"{error.ename}: {error.evalue}")
        first_line = error.source.strip().splitlines()[0]
        raise BuildError(
            f"{job.notebook} failed in the cell that begins `{first_line}`: {cause}"
        ) from None
    except (RuntimeError, TimeoutError, ValueError, SyntaxError) as error:
        raise BuildError(f"{job.notebook} could not be run: {error}") from None
    del executed.metadata["papermill"]
    executed.metadata.language_info = {"name": "python"}
    for number, cell in enumerate(executed.cells):
        cell.id = f"cell-{number}"
        cell.metadata.pop("papermill", None)
    return executed


def run_all(jobs: Sequence[Job], executor: Executor, label: str) -> dict[str, NotebookNode]:
    """Each job's executed notebook. The first failure cancels the jobs not yet begun."""
    futures = {job.notebook: executor.submit(run_notebook, job) for job in jobs}
    try:
        for future in progress(as_completed(futures.values()), label, len(jobs), "notebook"):
            future.result()
    finally:
        for future in futures.values():
            future.cancel()
        wait(futures.values())  # Their folder is about to be removed.
    return {name: future.result() for name, future in futures.items()}

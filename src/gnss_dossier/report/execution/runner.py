"""Get each job's executed notebook: from the cache, from a twin under way, or by running it."""

from collections.abc import Sequence
from concurrent.futures import Executor, Future, as_completed
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from gnss_dossier._support.progress import progress
from gnss_dossier.report.execution.cache import NotebookCache
from gnss_dossier.report.execution.execute import Job, run_notebook

Started = dict[str, Future[str]]  # By notebook.


class Runner:
    def __init__(self, executor: Executor, cache: NotebookCache | None) -> None:
        self._executor, self._cache = executor, cache
        self._unsaved: dict[Path, Future[str]] = {}
        self.asked = self.run = 0

    def start(self, jobs: Sequence[Job]) -> Started:
        self.asked += len(jobs)
        return {job.notebook: self._start(job) for job in jobs}

    def _start(self, job: Job) -> Future[str]:
        if self._cache is None:
            return self._submit(job)
        path = self._cache.path(job)
        if path not in self._unsaved:
            if (text := self._cache.read(path)) is not None:
                stored: Future[str] = Future()
                stored.set_result(text)
                return stored
            self._unsaved[path] = self._submit(job)
        return self._unsaved[path]

    def _submit(self, job: Job) -> Future[str]:
        self.run += 1
        return self._executor.submit(run_notebook, job)

    def finish(self, started: Started, label: str) -> dict[str, NotebookNode]:
        """Wait for them all, or for the first that fails."""
        try:
            for future in progress(as_completed(started.values()), label, len(started), "notebook"):
                future.result()
        finally:
            self._save()
        return {name: nbformat.v4.reads(future.result()) for name, future in started.items()}

    def _save(self) -> None:
        if self._cache:
            good = [
                path
                for path, future in self._unsaved.items()
                if future.done() and not future.cancelled() and not future.exception()
            ]
            self._cache.write({path: self._unsaved.pop(path).result() for path in good})

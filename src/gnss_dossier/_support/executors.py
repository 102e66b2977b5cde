"""Where work runs: in a local pool, or on a Dask cluster. Each is a concurrent.futures Executor."""

import logging
import os
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from functools import cache
from typing import Any

from gnss_dossier._support import fingerprint
from gnss_dossier._support.errors import BuildError, InputError, quoted

_CONNECT_S = 10


def cores() -> int:
    """How many this process may use, which can be fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def processes(jobs: int | None) -> int:
    """Windows cannot wait on more than 61."""
    return min(jobs or cores(), 61 if sys.platform == "win32" else 256)


@contextmanager
def executor(local: Callable[[], Executor], scheduler: str | None) -> Iterator[Executor]:
    """The pool that `local` makes, or the cluster of that scheduler."""
    if scheduler is None:
        pool = local()
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install the extra: pip install '.[cluster]'."
        ) from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # We report its failures.
    try:
        client = Client(scheduler, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {quoted(scheduler)}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_S)
        except TimeoutError:
            raise InputError(
                f"The scheduler at {quoted(scheduler)} has no worker. Start one."
            ) from None
        try:
            yield _SameSoftware(client.get_executor(pure=False))
        except (CancelledError, KilledWorker):
            raise BuildError(
                f"The cluster at {quoted(scheduler)} dropped the work: its scheduler is gone, or"
                " its workers keep dying. What was finished is kept; run the command again."
            ) from None


class _SameSoftware(Executor):
    """Each task checks its worker, since workers may join at any time."""

    def __init__(self, cluster: Executor) -> None:
        self._cluster, self._versions = cluster, fingerprint.versions()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._cluster.submit(_run_checked, self._versions, fn, *args, **kwargs)


_versions_when_loaded = cache(fingerprint.versions)


def _run_checked(
    wanted: dict[str, str], work: Callable[..., Any], *args: Any, **kwargs: Any
) -> Any:
    for found in _versions_when_loaded(), fingerprint.versions():
        if differing := [name for name in wanted if found.get(name) != wanted[name]]:
            raise BuildError(
                f"A worker's software differs from this machine's in: {', '.join(differing)}."
                " Install the same versions there, and restart the worker."
            )
    return work(*args, **kwargs)


def end_with_parent() -> None:
    """Make this child process end when its parent does, however that ends."""

    import multiprocessing

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()

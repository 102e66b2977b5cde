"""Where work runs: in a local pool, or on a Dask cluster. Each is a concurrent.futures Executor."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from gnss_dossier.errors import InputError, quoted

_CONNECT_S = 10


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install the extra: pip install '.[cluster]'."
        ) from None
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
        yield client.get_executor(pure=False)


def end_with_parent() -> None:
    """Make this child process end when its parent does, however that ends."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()

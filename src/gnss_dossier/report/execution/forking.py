"""The fork server, from which each notebook gets a new kernel with the imports already done.

This module is light, so that the server can start while the caller imports papermill.
"""

import multiprocessing
import os
import signal
import sys
from multiprocessing.process import BaseProcess

from gnss_dossier._support import scratch
from gnss_dossier._support.executors import end_with_parent


def available() -> bool:
    # macOS has fork, but its system libraries are not safe across one.
    wanted = sys.platform == "linux" and not os.environ.get("GNSS_DOSSIER_NO_FORK")
    if not wanted or multiprocessing.current_process().daemon:  # A daemon may not fork.
        return False
    return len(os.fsencode(scratch.root())) <= scratch.LONGEST_SOCKET_FOLDER


def start_server() -> None:
    """Begin the preloading in the background, unless it has begun."""
    if available():
        from multiprocessing import forkserver, resource_tracker

        # Its socket goes where the next build will find it, should this one be killed.
        getattr(multiprocessing.current_process(), "_config", {}).setdefault(
            "tempdir", str(scratch.root())
        )
        forkserver.set_forkserver_preload(["gnss_dossier.report.execution.preload"])
        # The server inherits the mask, so Ctrl-C during its imports gives no traceback. The tracker
        # is started first, since that clears the mask.
        resource_tracker.ensure_running()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            forkserver.ensure_running()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def fork_kernel(arguments: list[str], folder: str, environment: dict[str, str]) -> BaseProcess:
    start_server()
    context = multiprocessing.get_context("forkserver")
    process = context.Process(target=_run_kernel, args=(arguments, folder, environment))
    process.start()
    return process


def _run_kernel(arguments: list[str], folder: str, environment: dict[str, str]) -> None:
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()  # Ctrl-C is for the build, which then stops its kernels.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Drops one that is pending.
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # A kernel prints how to connect to it.
    os.chdir(folder)
    os.environ.update(environment)
    end_with_parent()
    IPKernelApp.launch_instance(arguments)

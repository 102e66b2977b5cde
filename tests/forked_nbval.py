"""Give nbval the build's forked kernels, which spare each notebook seconds of imports.

`pytest notebooks` does not load this, and so uses nbval's own.
"""

from contextlib import ExitStack

import nbval.kernel
from jupyter_core.utils import run_sync

from gnss_dossier.report.execution.kernels import kernel


class Manager:
    def __init__(self, folder):
        self._stack = ExitStack()
        self._manager = self._stack.enter_context(kernel(folder, vector_figures=False))
        self.client = self._manager.blocking_client()
        self.is_alive = run_sync(self._manager.is_alive)
        self.interrupt_kernel = run_sync(self._manager.interrupt_kernel)

    def shutdown_kernel(self, now):
        self._stack.close()


def start_new_kernel(startup_timeout, cwd, **_):
    manager = Manager(cwd)
    manager.client.start_channels()
    manager.client.wait_for_ready(timeout=startup_timeout)
    return manager, manager.client


def install():
    nbval.kernel.start_new_kernel = start_new_kernel

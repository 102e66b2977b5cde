"""Kernels of this very Python, forked where the system allows and started as usual elsewhere."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning.local_provisioner import LocalProvisioner
from jupyter_core.utils import run_sync

from gnss_dossier._support import scratch
from gnss_dossier._support.payload import VECTOR_FIGURES
from gnss_dossier.report.execution import forking

# multiprocessing reads a child's exit status from a pipe, which two threads must not do at once.
_PROCESSES = threading.Lock()


class _ForkedProcess:
    """The little of `subprocess.Popen` that a provisioner uses."""

    stdin = stdout = stderr = None

    def __init__(self, process: BaseProcess) -> None:
        self._process = process

    def poll(self) -> int | None:
        with _PROCESSES:
            return self._process.exitcode

    def wait(self) -> int | None:
        return self.poll()  # Only called once `poll` has seen the end.

    def send_signal(self, number: int) -> None:
        if self._process.pid and self.poll() is None:
            os.kill(self._process.pid, number)

    def kill(self) -> None:
        self._process.kill()


class _ForkProvisioner(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        with _PROCESSES:
            process = forking.fork_kernel(cmd[cmd.index("-f") :], kwargs["cwd"], kwargs["env"])
        self.process, self.pid = _ForkedProcess(process), process.pid  # type: ignore[assignment]
        return self.connection_info


class _Manager(AsyncKernelManager):
    """Ignores installed kernel specs: a user's own `python3` may be another environment."""

    own = False

    @property
    def kernel_spec(self) -> KernelSpec:
        options = ["--HistoryManager.enabled=False", "--log-level=ERROR"]
        if self.own:
            options.append("--InteractiveShellApp.extra_extensions=gnss_dossier.display.ordinary")
        launcher = [sys.executable, "-Xfrozen_modules=off", "-m", "ipykernel_launcher"]
        return KernelSpec(argv=[*launcher, "-f", "{connection_file}", *options], language="python")


@contextmanager
def kernel(
    folder: Path, vector_figures: bool = True, own: bool = False
) -> Iterator[AsyncKernelManager]:
    """A new kernel in `folder`, which is killed afterwards. `own` is for a user's section."""
    with scratch.folder() as private:
        manager = _Manager(connection_file=str(private / "connection.json"))
        manager.own = own
        if os.name == "posix" and len(os.fsencode(private)) <= scratch.LONGEST_SOCKET_FOLDER:
            manager.transport, manager.ip, manager.cache_ports = "ipc", f"{private}/s", False
        if forking.available():
            manager.provisioner = _ForkProvisioner(kernel_spec=manager.kernel_spec, parent=manager)
        # An empty IPython folder keeps a user's start-up scripts out of the dossier.
        environment = {
            **os.environ,
            "IPYTHONDIR": str(private),
            VECTOR_FIGURES: "1" if vector_figures else "",
        }
        run_sync(manager.start_kernel)(cwd=str(folder), env=environment, stdout=subprocess.DEVNULL)
        try:
            yield manager
        finally:
            run_sync(manager.shutdown_kernel)(now=True)

"""A real JupyterLab on the loopback address, in a browser."""

import json
import os
import secrets
import socket
import subprocess
from contextlib import contextmanager, suppress

import psutil
import pytest
from helpers import CHROMIUM, ROOT
from playwright.sync_api import sync_playwright

JUPYTER_LAB = ROOT / ".venv-lab/bin/jupyter-lab"
PATIENCE_MS = 120_000

needs_lab = pytest.mark.skipif(
    CHROMIUM is None or not JUPYTER_LAB.exists(),
    reason="needs Chromium on PATH, and JupyterLab: run `make .venv-lab/.ready`",
)


def address_of(server, runtime, log):
    """The server's address, which it writes to a file shortly before it listens."""
    for _ in range(PATIENCE_MS // 100):
        for path in runtime.glob("jpserver-*.json"):
            with suppress(json.JSONDecodeError, ConnectionError):
                written = json.loads(path.read_text())
                socket.create_connection(("127.0.0.1", written["port"])).close()
                return written["url"]
        with suppress(subprocess.TimeoutExpired):
            server.wait(0.1)
            break
    pytest.fail(f"JupyterLab did not start:\n{log.read_text()}")


def stop(server):
    """Kernels are in process groups of their own, so they are found before the server goes."""
    kernels = psutil.Process(server.pid).children(recursive=True) if server.poll() is None else []
    server.terminate()
    with suppress(subprocess.TimeoutExpired):
        server.wait(10)
    for process in server, *kernels:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    server.wait()


@contextmanager
def lab(folder, arguments, path="", height=900):
    """A page of the JupyterLab that `arguments` start in `folder`, with no user's settings."""
    log, token = folder / "server.log", secrets.token_hex()
    names = [f"JUPYTER_{name}_DIR" for name in ("CONFIG", "DATA", "RUNTIME")]
    names += ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR"]
    apart = {name: str(folder / name) for name in names} | {"JUPYTER_TOKEN": token}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with log.open("w") as output:
        server = subprocess.Popen(
            [JUPYTER_LAB, *arguments, *options, *offline],
            cwd=folder,
            env=os.environ | apart,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        address = address_of(server, folder / "JUPYTER_RUNTIME_DIR", log)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM)
            page = browser.new_page(viewport={"width": 1200, "height": height})
            page.set_default_timeout(PATIENCE_MS)
            page.goto(f"{address}{path}?token={token}")
            yield page
    finally:
        stop(server)


def run_all(page):
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()

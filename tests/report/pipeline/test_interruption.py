"""Builds that are killed, or that race for one folder."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest
from helpers import results

from gnss_dossier._support import executors, fingerprint
from gnss_dossier._support.errors import BuildError
from gnss_dossier.report.pipeline import folder, manifest


def start(out, temporary, *changes, stderr=subprocess.DEVNULL):
    arguments = ["build", "gps", "--out", out, "--set=parts=araim_probabilities", *changes]
    return psutil.Popen(
        [sys.executable, "-m", "gnss_dossier", *arguments],
        stderr=stderr,
        start_new_session=True,
        # A shell's background job would pass on that it ignores Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        env=os.environ | {"TMPDIR": str(temporary)},
    )


def is_whole(built):
    found = fingerprint.hashes(built)
    del found["manifest.json"]
    return found == manifest.read(built)["sha256"]


@pytest.fixture
def temporary():
    """Short, as pytest's own folders are not, so that the build can fork."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.mark.slow
def test_a_killed_build_and_then_two_at_once(dossier, tmp_path, temporary):
    target = shutil.copytree(dossier("gps"), tmp_path / "gps")
    (tmp_path / ".other.building").mkdir()
    killed = start(tmp_path, temporary)
    while len(family := killed.children(recursive=True)) < 3:  # Until a kernel runs.
        assert killed.poll() is None
        time.sleep(0.05)
    killed.kill()
    _, alive = psutil.wait_procs(family, timeout=20, callback=None)
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []
    assert fingerprint.hashes(target) == fingerprint.hashes(dossier("gps"))

    assert any(temporary.iterdir())

    rivals = [start(tmp_path, temporary, f"--set=title={title}") for title in "AB"]
    assert [rival.wait() for rival in rivals] == [0, 0]
    assert is_whole(target)
    assert results(target)["title"] in "AB"
    assert {path.name for path in tmp_path.iterdir() if path.is_dir()} == {"gps", ".cache"}
    assert list(temporary.iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize("children", [2, 4], ids=["while it starts", "while kernels run"])
def test_ctrl_c_prints_one_line(tmp_path, temporary, children):
    build = start(tmp_path, temporary, "--no-cache", stderr=subprocess.PIPE)
    while len(build.children(recursive=True)) < children:
        assert build.poll() is None
        time.sleep(0.05)
    time.sleep(0.3)
    os.killpg(build.pid, signal.SIGINT)  # As a terminal does.
    said = build.communicate(timeout=60)[1].decode().splitlines()
    assert [line for line in said if line and "%|" not in line] == ["gnss-dossier: interrupted."]
    assert build.returncode in (130, -signal.SIGINT)  # A shell reports both as 130.


def test_a_refused_rename_fails_that_dossier_and_leaves_it_whole(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    (target := tmp_path / "gps").mkdir()
    monkeypatch.setattr(folder, "_exchange", lambda *_: False)
    monkeypatch.setattr(Path, "rename", refuse)
    with (
        pytest.raises(BuildError, match="Access is denied"),
        folder.replacing(target) as new,
    ):
        (new / "index.html").touch()
    assert [path for path in tmp_path.iterdir() if path.is_dir()] == [target]


def test_the_workers_keep_to_the_limit_of_windows(monkeypatch):
    assert executors.processes(100) == 100 - 39 * (sys.platform == "win32")
    monkeypatch.setattr(sys, "platform", "win32")
    assert executors.processes(100) == 61

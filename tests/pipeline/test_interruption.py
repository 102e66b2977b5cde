"""Builds that are killed, or that race for one folder."""

import shutil
import subprocess
import sys
import time

import psutil
from helpers import results

from gnss_dossier import fingerprint
from gnss_dossier.pipeline import manifest


def start(out, *changes):
    arguments = ["build", "gps", "--out", out, "--set=parts=araim_probabilities", *changes]
    return psutil.Popen(
        [sys.executable, "-m", "gnss_dossier", *arguments], stderr=subprocess.DEVNULL
    )


def is_whole(folder):
    found = fingerprint.hashes(folder)
    del found["manifest.json"]
    return found == manifest.read(folder)["sha256"]


def test_a_killed_build_and_then_two_at_once(dossier, tmp_path):
    target = shutil.copytree(dossier("gps"), tmp_path / "gps")
    killed = start(tmp_path)
    while len(family := killed.children(recursive=True)) < 3:  # Until a kernel runs.
        assert killed.poll() is None
        time.sleep(0.05)
    killed.kill()
    _, alive = psutil.wait_procs(family, timeout=20, callback=None)
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []
    assert fingerprint.hashes(target) == fingerprint.hashes(dossier("gps"))

    rivals = [start(tmp_path, f"--set=title={title}") for title in "AB"]
    assert [rival.wait() for rival in rivals] == [0, 0]
    assert is_whole(target)
    assert results(target)["title"] in "AB"
    assert {path.name for path in tmp_path.iterdir() if path.is_dir()} == {"gps", ".cache"}

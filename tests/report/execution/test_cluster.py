"""build and monitor on a real Dask scheduler with two workers, all on loopback."""

import contextlib
import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from gnss_dossier._support import executors, fingerprint
from gnss_dossier._support.errors import BuildError
from gnss_dossier.commands.cli import main

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder, processes = tmp_path_factory.mktemp("cluster"), []

    def start(*arguments):
        words = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", "s.json"]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)}
        processes.append(
            psutil.Popen(words, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
        )
        return processes[-1]

    def address():
        with contextlib.suppress(OSError, ValueError):
            return json.loads((folder / "s.json").read_text())["address"]

    try:
        start("scheduler", "--port", "0")
        # Under a nanny a worker is a daemon, which starts its kernels without forking.
        workers = [start("worker", "--nthreads", "2", nanny) for nanny in ("--nanny", "--no-nanny")]
        from distributed import Client

        with Client(wait_for(address), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address(), workers
    finally:
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                for member in [process, *process.children(recursive=True)]:
                    member.kill()
            process.wait()


def test_the_monitor_gives_the_local_files(cluster, three_days, tmp_path):
    for name, where in ("here", []), ("there", ["--scheduler", cluster[0]]):
        assert main(["monitor", str(three_days), "--out", str(tmp_path / name), *where]) == 0
    here, there = (
        {path.name: path.read_bytes() for path in (tmp_path / name).glob("[!.]*")}
        for name in ("here", "there")
    )
    assert b"G05" in here["faults.csv"]
    assert here == there


def test_a_worker_with_other_software_is_refused(cluster, monkeypatch):
    other = fingerprint.versions() | {"scipy": "0.1"}
    monkeypatch.setattr(fingerprint, "versions", lambda: other)
    with executors.executor(None, cluster[0]) as pool, pytest.raises(BuildError, match="in: scipy"):
        pool.submit(abs, -1).result()


@pytest.mark.slow
def test_a_build_outlives_a_worker_and_equals_the_local_one(cluster, command, tmp_path):
    address, (doomed, _) = cluster

    def build(name, *where):
        arguments = "build", "gps", "--set=parts=araim_probabilities", "--out", tmp_path / name
        done = command(*arguments, *where, SOURCE_DATE_EPOCH="1700000000")
        assert done.returncode == 0, done.stderr
        return fingerprint.hashes(tmp_path / name / "gps")

    def kernels():
        with contextlib.suppress(psutil.Error):
            return [
                p for p in doomed.children(recursive=True) if "ipykernel_launcher" in p.cmdline()
            ]

    with ThreadPoolExecutor(1) as background:
        remote = background.submit(build, "there", "--scheduler", address, "--no-cache")
        wait_for(kernels)
        for process in [doomed, *doomed.children()]:
            process.kill()
        assert remote.result() == build("here")


def test_an_address_that_is_none(capsys, tmp_path):
    assert main(["build", "gps", "--out", str(tmp_path), "--scheduler", "nonsense://"]) == 2
    assert "No Dask scheduler answers" in capsys.readouterr().err


def test_a_trade_study_is_the_same_on_the_cluster(cluster, capsys):
    study = ["araim", "--operation", "lpv-250", "--sweep", "ura_m=1.5,2.4", "--json"]
    found = []
    for where in [], ["--scheduler", cluster[0]]:
        assert main([*study, *where]) == 0
        found.append(json.loads(capsys.readouterr().out))
    assert found[0] == found[1]
    assert 0 < found[0]["mean_availability"] < 1

import os
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def command():
    """Run gnss-dossier as a user would, in a process of its own."""

    def run(*arguments, cwd=None, **environment):
        return subprocess.run(
            [sys.executable, "-m", "gnss_dossier", *map(str, arguments)],
            cwd=cwd,
            env=os.environ | environment,
            capture_output=True,
            text=True,
            check=False,
        )

    return run


@pytest.fixture(scope="session")
def dossier(tmp_path_factory, command, worker_id):
    """The dossier of a bundled set, built once for all tests. Copy it before changing it."""
    out = tmp_path_factory.getbasetemp()
    out = (out if worker_id == "master" else out.parent) / "bundled"

    def built(name):
        with FileLock(out.with_name(f"{name}.lock")):
            if not (out / name).exists():
                done = command("build", name, "--out", out, SOURCE_DATE_EPOCH="1700000000")
                assert done.returncode == 0, done.stderr
                assert "left out" not in done.stderr
        return out / name

    return built


@pytest.fixture
def field_data():
    folder = os.environ.get("GNSS_DOSSIER_TEST_DATA")
    if not folder:
        pytest.skip("GNSS_DOSSIER_TEST_DATA is not set")
    return Path(folder)

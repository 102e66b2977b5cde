import gzip
import os
import subprocess
import sys
from datetime import date, datetime
from pathlib import Path

import forked_nbval
import numpy as np
import pytest
from filelock import FileLock
from hypothesis import settings
from orbit_files import rinex, sp3

from gnss_dossier.monitor.day.generated import START_S, quiet_day
from gnss_dossier.rates.history import Period
from gnss_dossier.readers.tables.fault_log import Context, read_fault_log
from gnss_dossier.readers.tables.layout import ReadOptions

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")
forked_nbval.install()


@pytest.fixture(scope="session")
def common_folder(tmp_path_factory, worker_id):
    """One for all the processes of a run."""
    own = tmp_path_factory.getbasetemp()
    return own if worker_id == "master" else own.parent


@pytest.fixture(scope="session")
def command(common_folder):
    """Run gnss-dossier as a user would, in a process of its own."""

    def run(*arguments, cwd=None, **environment):
        return subprocess.run(
            [sys.executable, "-m", "gnss_dossier", *map(str, arguments)],
            cwd=cwd,
            env=os.environ | {"GNSS_DOSSIER_CACHE": str(common_folder / "cache")} | environment,
            capture_output=True,
            text=True,
            check=False,
        )

    return run


@pytest.fixture(scope="session")
def dossier(common_folder, command):
    """The dossier of a bundled set, built once for all tests. Copy it before changing it."""
    out = common_folder / "bundled"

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


@pytest.fixture
def three_days(tmp_path):
    """Made-up orbit files: a fault on G05 from 23:30 to 00:45, with no precise clock at 00:15."""
    (folder := tmp_path / "orbits").mkdir()
    for day in range(3):
        messages, precise = quiet_day(START_S + day * 86400, 900)
        hour = (precise.time_s - START_S) / 3600
        precise.clock_m[(hour >= 23.5) & (hour < 24.75), 4] += 30
        precise.clock_m[hour == 24.25, 4] = np.nan
        (folder / f"{day}.nav").write_text(rinex(messages))
        (folder / f"{day}.gz").write_bytes(gzip.compress(sp3(precise).encode()))
    return folder


@pytest.fixture
def read_log(tmp_path):
    """The records and the readings of a GPS log from 2010 to 2024, given as text or bytes."""

    def read(content, **options):
        path = tmp_path / "log.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        period = Period(date(2010, 1, 1), date(2024, 12, 31))
        return read_fault_log(
            path, ReadOptions(**options), Context("gps", period, datetime(2026, 1, 1))
        )

    return read


@pytest.fixture
def read(read_log):
    return lambda content, **options: read_log(content, **options)[0]

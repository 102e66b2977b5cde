"""The package as a user gets it: read-only, with no extras, in a folder with an awkward name."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml
from helpers import ROOT, results

from gnss_dossier import __version__
from gnss_dossier._support import fingerprint

installing = pytest.mark.skipif(
    not os.environ.get("GNSS_DOSSIER_TEST_INSTALL"),
    reason="GNSS_DOSSIER_TEST_INSTALL is not set, and installing needs the network",
)
UV = Path(sys.executable).with_name("uv")
# Root could write in spite of the permissions.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override"] * (os.geteuid() == 0)


def run(*words, cwd=None):
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def install(environment, *what):
    run(UV, "venv", "--allow-existing", "--python", sys.executable, environment)
    # Copies, so that changing their permissions leaves uv's cache alone.
    options = "--link-mode=copy", "--compile-bytecode", "--constraints", "constraints.txt"
    run(UV, "pip", "install", "--python", environment / "bin/python", *options, *what, cwd=ROOT)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built through a source archive, from a clone in which ignored files lie about."""
    clone = tmp_path_factory.mktemp("wheel") / "clone"
    run("git", "clone", "--quiet", ROOT, clone)
    for name in (
        "notebooks/summary/.ipynb_checkpoints/a.ipynb",
        "src/gnss_dossier/__pycache__/a.pyc",
    ):
        (clone / name).parent.mkdir()
        (clone / name).touch()
    run(UV, "build", cwd=clone)
    (built,) = (clone / "dist").glob("*.whl")
    return built


@installing
def test_the_wheel_holds_the_tracked_files_and_no_other(wheel):
    tracked = run("git", "ls-files", "src", "notebooks", "params", cwd=wheel.parents[1]).split()
    expected = {n[4:] if n.startswith("src/") else f"gnss_dossier/bundled/{n}" for n in tracked}
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected


@installing
def test_every_command_from_the_wheel_and_then_from_git(wheel, three_days, dossier, tmp_path):
    (home := tmp_path / "my {new} étude").mkdir()
    environment = home / "env"
    install(environment, wheel)
    command = [*UNPRIVILEGED, environment / "bin/gnss-dossier"]

    def use(words):
        return run(*command, *words.split(), cwd=home)

    run("chmod", "-R", "a-w", environment)
    try:
        assert subprocess.run(
            [*UNPRIVILEGED, "touch", environment / "x"], capture_output=True
        ).returncode
        use("build gps")
        assert results(home / "reports/gps") == results(dossier("gps"))
        assert "differ" in use("check")
        use("init study --notebooks")
        assert (home / "study/notebooks/course/explorer.ipynb").is_file()
        assert "P_sat" in use(
            "rates study/faults.csv --start 2000-01-01 --end 2025-12-31 --satellites 24"
        )
        assert json.loads(use("availability --at 50,0 --json"))["geometries"] == 288
        shutil.move(three_days, home / "orbits")
        use("monitor orbits --out found")
        use("build found/params.yml --set parts=monitoring --sweep monitoring.b_nom_m=0.5,1")
        assert "byte for byte" in use("verify reports/params_monitoring.b_nom_m-1")
        lacking = subprocess.run(
            [*command, "build", "gps", "--scheduler=x"], cwd=home, capture_output=True
        )
        assert (lacking.returncode, b"needs Dask" in lacking.stderr) == (2, True)
    finally:
        run("chmod", "-R", "u+w", environment)

    (package,) = environment.glob("lib/*/site-packages/gnss_dossier")
    from_wheel = fingerprint.hashes(package)
    install(environment, "--reinstall-package=gnss-dossier", f"git+{wheel.parents[1].as_uri()}")
    assert "vcs_info" in next(package.parent.glob("gnss_dossier-*/direct_url.json")).read_text()
    assert fingerprint.hashes(package) == from_wheel


def test_the_citation_has_the_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == __version__

"""The `araim` command as a whole process, beside sidereon on a sample of the same skies.

sidereon is installed apart: set SIDEREON_PYTHON to the interpreter of its environment.
"""

import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from _measure import BIN, measured, timed

from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.araim.scenario import Case, Constellation, Scenario, Support
from gnss_dossier.orbits.frames import local_axes

VALUES = {"ura_m": 1.5, "ure_m": 1, "b_nom_m": 0.75, "p_sat": 1e-5, "p_const": 1e-4}


def command(constellations: int, grid_deg: float, **changes: object) -> list[object]:
    flags = {"grid_deg": grid_deg, **VALUES, **changes}
    almanacs = [f"--almanac={key}" for key in NOMINAL][:constellations]
    values = [f"--{key.replace('_', '-')}={value}" for key, value in flags.items()]
    return [BIN / "gnss-dossier", "araim", *almanacs, *values]


def sample(constellations: int, size: int) -> list[dict[str, object]]:
    own = tuple(Constellation(key, NOMINAL[key].almanac, 0) for key in NOMINAL)[:constellations]
    support = Support(**VALUES, mfd_sat_hours=1, mfd_const_hours=1)
    scenario, case = Scenario(own), Case((support,) * len(own), OPERATIONS["lpv-200"], False)
    skies = []
    for index, (lat, lon) in enumerate(
        np.random.default_rng(1).uniform(-1, 1, (size, 2)) * [90, 180]
    ):
        sky, _ = scenario.sky(case, lat, lon, index % scenario.epochs)
        sight = sky.line_of_sight
        columns = sky.events.system, sight @ local_axes(lat, lon), np.arcsin(sight[:, 2])
        rows = list(zip(*(column.tolist() for column in columns), strict=True))
        skies.append({"lat_deg": lat, "lon_deg": lon, "rows": rows})
    return skies


def sidereon_seconds(constellations: int, size: int, **changes: float) -> float:
    given = {**VALUES, **changes, "constellations": constellations}
    with tempfile.TemporaryDirectory() as folder:
        skies = Path(folder, "skies.json")
        skies.write_text(json.dumps(given | {"skies": sample(constellations, size)}))
        script = Path(__file__).with_name("_sidereon.py")
        return float(subprocess.check_output([os.environ["SIDEREON_PYTHON"], script, skies]))


def report(name: str, constellations: int, grid_deg: int, size: int, **changes: float) -> None:
    geometries = (180 // grid_deg + 1) * (360 // grid_deg) * 288
    seconds = min(timed(*command(constellations, grid_deg, **changes)) for _ in range(3))
    print(f"{name}: {geometries:,} geometries in {seconds:.1f} s", end="")
    if "SIDEREON_PYTHON" in os.environ:
        peer = min(sidereon_seconds(constellations, size, **changes) for _ in range(3))
        print(
            f"; sidereon {peer * 1e6:,.0f} µs each: {peer * geometries / seconds:.0f} times", end=""
        )
    print()


def rnp_over_lpv(name: str, lpv: list[object], rnp: list[object]) -> None:
    """In turns, so that a busy machine slows both. Without the start-up, the ratio is harsher."""
    runs = [[*own, f"--grid-deg={grid}"] for own in (lpv, rnp) for grid in (2, 90)]
    lpv_s, lpv_start, rnp_s, rnp_start = np.min([[timed(*r) for r in runs] for _ in range(3)], 0)
    print(
        f"RNP 0.1 with exclusion, {name}: {rnp_s:.1f} s against {lpv_s:.1f} s for LPV-200. A"
        f" geometry costs {(rnp_s - rnp_start) / (lpv_s - lpv_start):.1f} times as much (limit 4)"
    )


os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its byte code.
timed(*command(2, 30))  # The first run ever compiles.
report("Two constellations (target 100, goal 300)", 2, 1, 3000)
report("The same on a coarser grid (target 300)", 2, 2, 3000)
rnp = ["--operation=rnp-0.1"]
rnp_over_lpv("two constellations", command(2, 2), command(2, 2, p_const=1e-5) + rnp)
for systems in ["gps", "galileo"], ["gps"]:
    default = [BIN / "gnss-dossier", "araim", *(f"--almanac={key}" for key in systems)]
    rnp_over_lpv(f"{' and '.join(systems)} on default values", default, default + rnp)
report("Four constellations with pairs", 4, 2, 100, p_sat=1e-4)
sweeps = [
    f"--sweep=p_const={','.join(map(str, np.geomspace(1e-8, 1e-4, 15)))}",
    f"--sweep=ura_m={','.join(map(str, np.linspace(0.75, 3, 20)))}",
]
one, all_ = timed(*command(2, 10)), timed(*command(2, 10), *sweeps)
print(f"A trade study of 300 maps: {all_:.1f} s, {all_ / one:.0f} times one map")
with tempfile.TemporaryDirectory() as out:
    finest = measured(*command(2, 0.25, step_s=3600), "--json", "--out", out)
print(f"The finest grid, with its files: {finest.peak_mb:.0f} MB (limit 1000)")
with tempfile.TemporaryDirectory() as out:
    os.environ.pop("GNSS_DOSSIER_CACHE", None)
    os.environ["NUMBA_CACHE_DIR"] = f"{out}/compiled"  # Empty, so that the kernel compiles.
    build = [BIN / "gnss-dossier", "build", "gps", "--out"]
    without = timed(*build, f"{out}/a", "--set=parts=[bayesian_rates,araim_probabilities]")
    whole = timed(*build, f"{out}/b")
print(f"A first build of gps: {whole:.0f} s, {without:.0f} s without the part (limit 20 s more)")

"""Where numba's internals have changed, the kernel runs on plain numbers and says so."""

import os
import subprocess
import sys

import numpy as np

BREAKS = {
    "import": "import sys; sys.modules['gnss_dossier.araim.vectors'] = None",
    "compile": "from gnss_dossier.araim import vectors; vectors.cgutils = None",
}
WORK = """
import numpy as np
from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.araim.scenario import Case, Constellation, Scenario, Support
from gnss_dossier.araim.survey import day_of_levels, survey

scenario = Scenario(tuple(Constellation(k, NOMINAL[k].almanac, 0) for k in NOMINAL), 50_000)
told, lat = (Support(1e-6, 1, 1e-6, 1, 1.5, 1, 0.75),) * 4, np.arange(-80, 90, 32)
cases = [Case(told, OPERATIONS["lpv-200"], False), Case(told, OPERATIONS["rnp-0.1"], True)]
found = [day_of_levels(scenario, case, lat, 9).ravel() for case in cases]
found = np.hstack(found + [own.shares for own in survey(scenario, cases, lat, 9, maps=2)])
"""


def run(script, cache):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    done = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True
    )
    assert done.stderr.count("so a slower one gives the same results") == 1
    return done.stdout


def test_vectors_that_cannot_be_imported_are_replaced(tmp_path):
    script = f"{BREAKS['import']}\nfrom gnss_dossier.araim import batches\nprint(batches.WIDTH)"
    assert run(script, tmp_path) == "1\n"


def test_vectors_that_cannot_be_compiled_are_replaced_and_the_results_stay(tmp_path):
    from gnss_dossier.araim import lanes

    assert lanes.WIDTH == 8  # The installed versions need no fallback.
    exec(WORK, usual := {})
    slower = run(f"{BREAKS['compile']}\n{WORK}\nprint(*found)", tmp_path)
    assert np.isfinite(usual["found"]).mean() > 0.5
    np.testing.assert_allclose(np.array(slower.split(), float), usual["found"], rtol=1e-6)

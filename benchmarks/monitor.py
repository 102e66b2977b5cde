"""Reading and monitoring a real day, beside georinex and RTKLIB.

Usage: python benchmarks/monitor.py [NAVIGATION SP3]. Without files, it looks for a day under
GNSS_DOSSIER_TEST_DATA. georinex is installed apart: set GEORINEX_PYTHON to its interpreter.
"""

import os
import sys
import tempfile
import timeit
from pathlib import Path

import pyrtklib
from _measure import BIN, measured, timed

from gnss_dossier.readers import archives, rinex

day = Path(os.environ.get("GNSS_DOSSIER_TEST_DATA", "."), "orbits/2023-01-01")
files = [Path(name) for name in sys.argv[1:]] or [*day.glob("BRDC*"), *day.glob("COD*")]
if len(files) != 2:
    print("monitor: skipped, for want of a navigation file and an SP3 file.")
    sys.exit()

with tempfile.TemporaryDirectory() as temporary:
    navigation, precise = Path(temporary, "day.rnx"), Path(temporary, "day.sp3")
    for plain, packed in zip((navigation, precise), files, strict=True):
        plain.write_bytes(archives.unpacked(archives.Source(packed)))

    def rtklib() -> None:
        nav = pyrtklib.nav_t()
        pyrtklib.readrnx(str(navigation), 1, "", pyrtklib.obs_t(), nav, pyrtklib.sta_t())
        pyrtklib.readsp3(str(precise), nav, 0)

    monitor = [BIN / "gnss-dossier", "monitor", navigation, precise, "--out"]
    runs = [
        (timed(*monitor, Path(temporary, str(i))), timeit.timeit(rtklib, number=1))
        for i in range(5)
    ]
    ours, bare = (min(times) for times in zip(*runs, strict=True))
    peak_mb = measured(*monitor, Path(temporary, "memory")).peak_mb
    print(
        f"monitor, as a process {ours:.2f} s in {peak_mb:.0f} MB; RTKLIB's reading {bare:.2f} s:"
        f" {ours / bare:.1f} times (limit 10)"
    )

    reading = min(
        timeit.repeat(lambda: rinex.read_navigation(navigation.read_bytes(), ""), number=1)
    )
    print(f"reading {navigation.stat().st_size / 1e6:.1f} MB: {reading:.2f} s")
    if python := os.environ.get("GEORINEX_PYTHON"):
        theirs = timed(python, "-c", "import georinex, sys; georinex.load(sys.argv[1])", navigation)
        theirs -= timed(python, "-c", "import georinex")
        print(f"georinex {theirs:.0f} s: {theirs / reading:.0f} times (target 20)")

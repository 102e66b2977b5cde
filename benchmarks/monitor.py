"""`monitor` on real days, beside RTKLIB's reading of the same files, and georinex's.

Usage: python benchmarks/monitor.py [NAVIGATION SP3 [CLOCKS]]. Without files, it looks for two days
under GNSS_DOSSIER_TEST_DATA. georinex is installed apart: set GEORINEX_PYTHON to its interpreter.
"""

import compileall
import os
import sys
import tempfile
import timeit
from pathlib import Path
from statistics import median

from _measure import BIN, measured, timed

from gnss_dossier._support.bundled import PACKAGE
from gnss_dossier.readers.orbits import archives, rinex

try:
    import pyrtklib
except ImportError:
    print("monitor: skipped, for want of pyrtklib.")
    sys.exit()

data = Path(os.environ.get("GNSS_DOSSIER_TEST_DATA", "."))
PATTERNS = [
    ["orbits/2023-01-01/BRDC*", "orbits/2023-01-01/COD*"],
    ["orbits/2020-06-25/ESBC*", "orbits/2020-06-25/GRG*", "archive/2020-06-25/GRG*"],
]


def rtklib(navigation: Path, precise: Path, clocks: Path | None = None) -> None:
    nav = pyrtklib.nav_t()
    pyrtklib.readrnx(str(navigation), 1, "", pyrtklib.obs_t(), nav, pyrtklib.sta_t())
    pyrtklib.readsp3(str(precise), nav, 0)
    if clocks:
        pyrtklib.readrnxc(str(clocks), nav)


def compare(packed: list[Path], folder: Path) -> None:
    files = [folder / name for name in ("day.rnx", "day.sp3", "day.clk")[: len(packed)]]
    for plain, source in zip(files, packed, strict=True):
        plain.write_bytes(archives.unpacked(archives.Source(source)))
    monitor = [BIN / "gnss-dossier", "monitor", *files, "--out"]
    runs = [
        (timed(*monitor, folder / str(i)), timeit.timeit(lambda: rtklib(*files), number=1))
        for i in range(9)
    ]
    ours, bare = map(median, zip(*runs, strict=True))
    peak_mb, clocks = measured(*monitor, folder / "memory").peak_mb, len(files) > 2
    print(
        f"monitor{' with clocks' * clocks}, as a process {ours:.2f} s in {peak_mb:.0f} MB; RTKLIB's"
        f" reading {bare:.2f} s: {ours / bare:.1f} times (limit {2.5 if clocks else 4})"
    )
    if (python := os.environ.get("GEORINEX_PYTHON")) and not clocks:
        text = files[0].read_bytes()
        reading = min(timeit.repeat(lambda: rinex.read_navigation(text, ""), number=1))
        theirs = timed(python, "-c", "import georinex, sys; georinex.load(sys.argv[1])", files[0])
        theirs -= timed(python, "-c", "import georinex")
        print(f"reading {reading:.2f} s; georinex {theirs:.0f} s: {theirs / reading:.0f} times")


found = [[path for pattern in day for path in data.glob(pattern)] for day in PATTERNS]
days = [list(map(Path, sys.argv[1:]))] if sys.argv[2:] else [day for day in found if day[1:]]
if not days:
    print("monitor: skipped, for want of a navigation file and an SP3 file.")
compileall.compile_dir(PACKAGE, quiet=1)  # As an install does. An edit may have undone it.
for day in days:
    with tempfile.TemporaryDirectory() as temporary:
        compare(day, Path(temporary))

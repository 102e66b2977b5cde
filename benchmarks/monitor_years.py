"""`monitor` over 365 and 3,650 generated days of GPS, and the dossier of the longer run.

The days are made up, with a fault on every 20th and a logging error on every 5th. Usage:
python benchmarks/monitor_years.py [FOLDER], which is kept if it is given.
"""

import gzip
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from _measure import BIN, measured
from pypdf import PdfReader

from gnss_dossier.monitor.day.generated import START_S, quiet_day

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from orbit_files import rinex, sp3

SHORT, LONG = 365, 3650


def write_day(number: int, folder: Path) -> None:
    messages, precise = quiet_day(START_S + number * 86400, 900)
    if number % 20 == 7:
        precise.clock_m[40 : 41 + number % 3, number % 23] += 30
    if number % 5 == 0:
        messages.orbit[number % 288, 6] = 0
    folder.mkdir(parents=True, exist_ok=True)
    for suffix, text in ("nav", rinex(messages)), ("sp3", sp3(precise)):
        (folder / f"{number}.{suffix}.gz").write_bytes(gzip.compress(text.encode(), 1))


with tempfile.TemporaryDirectory() as temporary:
    top = Path(sys.argv[1] if sys.argv[1:] else temporary)
    folders = (top / "days" / ("first" if number < SHORT else "later") for number in range(LONG))
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        list(pool.map(write_day, range(LONG), folders, chunksize=50))
    program = BIN / "gnss-dossier"
    short = measured(program, "monitor", top / "days/first", "--out", top / "short")
    long = measured(program, "monitor", top / "days", "--out", top / "long")
    print(
        f"monitor: {SHORT} days {short.seconds:.0f} s in {short.peak_mb:.0f} MB; {LONG:,} days"
        f" {long.seconds:.0f} s in {long.peak_mb:.0f} MB (limit 1000):"
        f" {long.seconds / short.seconds:.1f} times"
    )
    build = measured(program, "build", top / "long/params.yml", "--out", top)
    pages = len(PdfReader(top / "params/dossier.pdf").pages)
    print(f"its dossier: {build.seconds:.0f} s in {build.peak_mb:.0f} MB; {pages} pages")

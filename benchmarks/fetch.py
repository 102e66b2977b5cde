"""`fetch` of ten made-up years from a folder that serves as a mirror, and the same again."""

import gzip
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from _measure import BIN, measured

from gnss_dossier.monitor.day.generated import START_S, quiet_day
from gnss_dossier.monitor.fetch import record, sources

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from orbit_files import rinex, sp3

FIRST, DAYS = date(2000, 1, 2), 3650
PRODUCTS = sources.read_sources(None, [])


def write_day(number: int, mirror: Path) -> None:
    messages, precise = quiet_day(START_S + number * 86400, 900)
    texts = {"messages": rinex(messages), "orbits": sp3(precise)}
    for want in sources.daily(PRODUCTS, FIRST + timedelta(number), ["gps"], clocks=False):
        content = gzip.compress(texts[want.kind].encode(), 1)
        for first_choice, *_ in want.products[: want.number]:
            path = mirror / first_choice.partition("://")[2]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


with tempfile.TemporaryDirectory() as temporary:
    mirror, out = Path(temporary, "mirror"), Path(temporary, "files")
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        list(pool.map(partial(write_day, mirror=mirror), range(DAYS), chunksize=50))
    period = "--start", FIRST, "--end", FIRST + timedelta(DAYS - 1)
    command = BIN / "gnss-dossier", "fetch", *period, "--mirror", mirror, "--out", out
    first, again = measured(*command), measured(*command)
    print(
        f"fetch: {len(record.read(out)):,} files in {first.seconds:.0f} s and {first.peak_mb:.0f}"
        f" MB; again in {again.seconds:.1f} s: {again.seconds / first.seconds:.2f} of the first"
    )

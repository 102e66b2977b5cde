"""The `rates` command beside importing pandas and scipy.special, and logs of growing length."""

import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from _measure import BIN, measured, timed
from pypdf import PdfReader

from gnss_dossier._support import bundled

PERIOD = ["--start", "2008-01-01", "--end", "2018-12-31", "--satellites", "30"]
rates = [BIN / "gnss-dossier", "rates", bundled.PARAMS / "gps-faults.csv", *PERIOD]
imports = [sys.executable, "-c", "import pandas, scipy.special"]
pairs = [(timed(*rates), timed(*imports)) for _ in range(9)]
ours, theirs = (min(times) for times in zip(*pairs, strict=True))
print(f"rates {ours:.2f} s, imports {theirs:.2f} s: {ours / theirs:.2f} times (limit 1.5)")

with tempfile.TemporaryDirectory() as temporary:
    log = Path(temporary, "made-up.csv")
    for rows in 10_000, 100_000:
        step = timedelta(days=4000) / rows
        lines = (
            f"{datetime(2008, 1, 1) + i * step},G{i % 30 + 1:02},5,made up" for i in range(rows)
        )
        log.write_text("\n".join(["onset,satellite,duration_min,remark", *lines]))
        read = measured(BIN / "gnss-dossier", "rates", log, *PERIOD)
        built = measured(
            BIN / "gnss-dossier", "build", "gps", "--no-cache", "--out", temporary,
            f"--set=faults={log}",
        )  # fmt: skip
        pages = len(PdfReader(Path(temporary, "gps/dossier.pdf")).pages)
        print(
            f"{rows:,} rows: rates {read.seconds:.1f} s in {read.peak_mb:.0f} MB; build "
            f"{built.seconds:.0f} s in {built.peak_mb:.0f} MB, {pages} pages"
        )

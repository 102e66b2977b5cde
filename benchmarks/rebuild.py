"""A rebuild with nothing changed, and one after a new row in the log, beside the first build."""

import shutil
import tempfile
from pathlib import Path

from _measure import BIN, timed

from gnss_dossier._support import bundled

for name, log in ("published", "gps-faults.csv"), ("gps", "gps-dated-faults.csv"):
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(shutil.copytree(bundled.PARAMS, Path(temporary, "study")))
        build = BIN / "gnss-dossier", "build", f"{name}.yml"
        first, unchanged = timed(*build, cwd=folder), timed(*build, cwd=folder)
        with (folder / log).open("a", encoding="utf-8") as file:
            file.write("2016-03-01,G07,48,IIR-M,made up\n")
        after_a_row = timed(*build, cwd=folder)
    print(f"{name}: first build {first:.1f} s")
    print(f"  nothing changed {unchanged:.1f} s: {unchanged / first:.2f} of it (limit 0.1)")
    print(f"  after a new row {after_a_row:.1f} s: {after_a_row / first:.2f} of it")

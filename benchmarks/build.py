"""The build, PDF included, beside a loop of the papermill and nbconvert commands."""

import tempfile
from pathlib import Path
from statistics import median

from _measure import BIN, measured, timed

from gnss_dossier._support import bundled

with tempfile.TemporaryDirectory() as temporary:
    out = Path(temporary)
    build = [BIN / "gnss-dossier", "build", "published", "--no-cache", "--out", out]
    peak_mb = measured(*build).peak_mb  # Apart, since watching the memory takes time.
    notebooks = sorted((out / "published/notebooks").glob("*/*.ipynb"))
    loop, builds = 0.0, []
    for number, path in enumerate(notebooks):
        if number % 20 == 5:  # Spread over the loop, since the speed of a shared machine drifts.
            builds.append(timed(*build))
        source = bundled.NOTEBOOKS / path.parent.name / path.name
        loop += timed(BIN / "papermill", source, out / "one.ipynb", "--cwd", source.parent)
        loop += timed(BIN / "jupyter", "nbconvert", "--to", "html", out / "one.ipynb")

seconds = median(builds)
print(f"{len(notebooks)} notebooks: build {seconds:.1f} s, plain loop {loop:.1f} s")
print(f"{loop / seconds:.1f} times faster (target 10), in {peak_mb:.0f} MB (limit 1500)")

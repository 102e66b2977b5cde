"""A sweep of the seven priors beside seven separate builds. Each starts with an empty cache."""

import os
import tempfile
from pathlib import Path

from _measure import BIN, timed

from gnss_dossier.rates.priors import PRIORS

os.environ.pop("GNSS_DOSSIER_CACHE", None)
with tempfile.TemporaryDirectory() as temporary:
    out = Path(temporary)
    build = [BIN / "gnss-dossier", "build", "gps", "--out"]
    apart = sum(timed(*build, out / name, f"--set=prior={name}") for name in PRIORS)
    swept = timed(*build, out / "sweep", f"--sweep=prior={','.join(PRIORS)}")

print(f"{len(PRIORS)} priors: sweep {swept:.0f} s, separate builds {apart:.0f} s")
print(f"{swept / apart:.2f} of the cost (limit 0.5)")

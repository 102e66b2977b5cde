"""The `availability` command beside a NumPy loop, and beside the paper's method as built here."""

import timeit

import numpy as np
from _measure import BIN, measured, timed

from gnss_dossier.orbits.frames import geometry_matrix
from gnss_dossier.params.parts.fmea_raim import AvailabilityBlock
from gnss_dossier.raim import vertical_protection_level

scenario = AvailabilityBlock().scenario()
skies = [scenario.sky(lat, 0, epoch) for lat in range(-60, 61, 20) for epoch in range(288)]
# The loop is given its matrices ready made, and works out no level.
matrices = [
    geometry_matrix(azimuth, elevation) / sigma[:, None] for azimuth, elevation, sigma in skies
]


def numpy_loop() -> None:
    for matrix in matrices:
        inverse = np.linalg.pinv(matrix)
        np.max(np.abs(inverse[2]) / np.sqrt(1 - np.diag(matrix @ inverse)))


def papers_method() -> None:
    for sky in skies[::100]:
        vertical_protection_level(*sky, p_fa=8e-6, p_md=1e-3, method="gaussian")


command = [BIN / "gnss-dossier", "availability", "--grid-deg", "1", "--step-s", "300"]
geometries = 181 * 360 * 288
timed(BIN / "gnss-dossier", "availability", "--at", "0,0")  # The first run ever compiles.
runs = [(timed(*command), timeit.timeit(numpy_loop, number=1) / len(skies)) for _ in range(4)]
seconds, loop = np.min(runs, axis=0)
paper = timeit.timeit(papers_method, number=1) / len(skies[::100])
ours = seconds / geometries
print(f"{geometries:,} geometries in {seconds:.1f} s, {ours * 1e9:.0f} ns each")
print(f"NumPy loop {loop * 1e6:.0f} µs each: {loop / ours:.0f} times (target 150)")
print(f"paper's method {paper * 1e3:.0f} ms each: {paper / ours:,.0f} times")
peaks = [measured(*command[:-1], step).peak_mb for step in (300, 60)]
print(f"peak memory {peaks[0]:.0f} MB at 288 epochs, {peaks[1]:.0f} MB at 1440 (limit 1000)")

"""A batch of optimal bounds beside a loop over SciPy's root finder, and the seven cases."""

import sys
import timeit

import numpy as np
from _measure import measured
from scipy import optimize, special

from gnss_dossier import sbas

K = 5.33
rng = np.random.default_rng(0)
alpha, gamma = rng.uniform(2, 4, (200_000, 14)), rng.uniform(0.1, 2, (200_000, 14))


def one_case(a: np.ndarray, g: np.ndarray) -> float:
    low, high = (np.max(a * g * factor - K * a**2) for factor in (1, np.sqrt(a.size + 1)))
    phi = optimize.brentq(lambda phi: np.sum((a * g / (K * a**2 + phi)) ** 2) - 1, low, high)
    x = g / (K * a**2 + phi)
    right = special.ndtr(-(K * np.linalg.norm(x * a) - x @ g) / np.linalg.norm(x))
    return right + min(right, special.ndtr(-K * a.min()))


def loop() -> list[float]:
    return [one_case(a, g) for a, g in zip(alpha[:2000], gamma[:2000], strict=True)]


def batch() -> np.ndarray:
    return sbas.exceedance_probability(alpha, gamma, K)


np.testing.assert_allclose(batch()[:2000], loop(), rtol=1e-8)
pairs = [
    (timeit.timeit(batch, number=1) / len(alpha), timeit.timeit(loop, number=1) / 2000)
    for _ in range(7)
]
ours, theirs = np.min(pairs, axis=0)
print(
    f"per case: batch {ours * 1e6:.2f} µs, loop {theirs * 1e6:.0f} µs: {theirs / ours:.0f} times"
    " (target 100)"
)

cost = measured(
    sys.executable,
    "-c",
    "from gnss_dossier.params.parts.geo_biases import GeoBlock\n"
    "from gnss_dossier.sbas.analysis import CASES, OPERATIONS\n"
    "analysis = GeoBlock.model_validate({}).analysis()\n"
    "[analysis.risk(case, operation) for case in CASES for operation in OPERATIONS]",
)
print(f"seven cases, three operations, as a process: {cost.seconds:.1f} s in {cost.peak_mb:.0f} MB")

"""The "ideal" protection level, from simulated range errors."""

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.raim.model import Sky, threshold


def simulate(
    sky: Sky, errors: FloatArray, satellite: int, bias: float
) -> tuple[FloatArray, FloatArray]:
    """Vertical errors and test statistics. `errors` are in sigmas; `bias` is a length in parity."""
    fault = np.zeros(errors.shape[1])
    fault[satellite] = np.copysign(bias / sky.visibility[satellite], sky.vertical_m[satellite])
    parity = errors @ sky.parity.T + sky.parity @ fault
    return errors @ sky.vertical_m + sky.vertical_m @ fault, np.sqrt(
        np.einsum("ij,ij->i", parity, parity)
    )


def ideal_level_m(
    sky: Sky, p_fa: float, p_md: float, draws: int, true_ratio: FloatArray | None = None
) -> float:
    """The level that a share `p_md` of the draws exceeds without an alarm, at the worst bias."""
    errors = np.random.RandomState(0).standard_normal((draws, sky.vertical_m.size))
    limit, allowed = float(threshold(sky.freedom, p_fa)), int(p_md * draws)
    satellites = [int(sky.slopes_m.argmax())]
    if true_ratio is not None:
        errors, satellites = errors * true_ratio, list(range(errors.shape[1]))
    worst = 0.0
    for satellite in satellites:
        error, test = simulate(sky, errors, satellite, 0.0)
        along = errors @ (sky.parity.T @ sky.parity[:, satellite]) / sky.visibility[satellite]
        along *= np.sign(sky.vertical_m[satellite])
        squares = test**2
        for bias in np.arange(0, limit + 8, 0.2):
            silent = squares + 2 * bias * along + bias**2 < limit**2
            if np.count_nonzero(silent) <= allowed:
                break
            size = np.abs(error + sky.slopes_m[satellite] * bias)
            missed = size[silent & (size > worst)]  # Only these can raise it.
            if missed.size > allowed:
                worst = float(np.partition(missed, -allowed - 1)[-allowed - 1])
    return worst

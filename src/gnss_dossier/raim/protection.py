"""The vertical protection level of weighted RAIM, by three methods."""

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.errors import suggestion
from gnss_dossier.raim.gaussian import gaussian_level_m
from gnss_dossier.raim.levels import conventional_level, exact_level
from gnss_dossier.raim.model import solve_sky

METHODS = ("conventional", "gaussian", "exact")


def vertical_protection_level(
    azimuth_deg: ArrayLike,
    elevation_deg: ArrayLike,
    sigma_m: ArrayLike,
    *,
    p_fa: float,
    p_md: float,
    method: str = "exact",
    true_sigma_m: ArrayLike | None = None,
) -> FloatArray:
    """Metres, with the satellites on the last axis; infinite where a fault cannot be detected.

    Milner and Ochieng (2008). `sigma_m` weights the solution and the test. If the errors really
    have other sigmas, give them as `true_sigma_m`; only the method 'gaussian' is valid then.
    """
    if method not in METHODS:
        raise ValueError(f"Unknown method {method!r}. {suggestion(str(method), METHODS)}")
    if true_sigma_m is not None and method != "gaussian":
        raise ValueError("true_sigma_m needs method='gaussian': the others assume matched weights")
    several = np.ndim(p_fa) or np.ndim(p_md)
    if several or domain.probability("p_fa", p_fa) + domain.probability("p_md", p_md) >= 1:
        raise ValueError("p_fa and p_md must be single probabilities that add up to less than 1")
    azimuth, elevation, sigma, true_sigma = np.broadcast_arrays(
        np.atleast_1d(domain.checked("azimuth_deg", azimuth_deg, np.isfinite, "finite")),
        domain.checked("elevation_deg", elevation_deg, lambda x: abs(x) <= 90, "from -90 to 90"),
        domain.positive("sigma_m", sigma_m),
        domain.positive("true_sigma_m", sigma_m if true_sigma_m is None else true_sigma_m),
    )
    levels, slopes = np.full(sigma.shape[:-1], np.inf), np.zeros(sigma.shape[:-1])
    for index in np.ndindex(levels.shape):
        if sky := solve_sky(azimuth[index], elevation[index], sigma[index]):
            if method == "gaussian":
                levels[index] = gaussian_level_m(sky, true_sigma[index] / sigma[index], p_fa, p_md)
            else:
                levels[index], slopes[index] = sky.sigma_m, sky.slopes_m.max() / sky.sigma_m
    if method != "gaussian" and (solved := np.isfinite(levels)).any():
        level = exact_level if method == "exact" else conventional_level
        levels[solved] *= level(slopes[solved], sigma.shape[-1] - 4, p_fa, p_md)
    return levels[()]

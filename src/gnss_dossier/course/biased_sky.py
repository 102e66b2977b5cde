"""What a bias on one satellite does to RAIM under one sky."""

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support.domain import FloatArray
from gnss_dossier.params.parts.fmea_raim import RaimBlock
from gnss_dossier.raim import model, vertical_protection_level

_SURE_TO_BE_SEEN = 40  # A bias in parity. SciPy's series is slow far beyond it.


class BiasedSky:
    """The example sky of the sections on RAIM, with a bias on one satellite, counted from 0."""

    def __init__(self, settings: RaimBlock) -> None:
        angles = settings.example_sky()
        sky = model.solve_sky(*angles) if angles else None
        if angles is None or sky is None:
            raise ValueError("No epoch has a geometry that RAIM can check. Lower 'mask_deg'.")
        self.azimuth_deg, self.elevation_deg, self.sigma_m = angles
        self.sky, self.p_md = sky, settings.p_md

    def level_m(self, p_fa: float) -> float:
        """The exact vertical protection level."""
        angles = self.azimuth_deg, self.elevation_deg
        return float(vertical_protection_level(*angles, self.sigma_m, p_fa=p_fa, p_md=self.p_md))

    def detectable_m(self, p_fa: float) -> FloatArray:
        """For each satellite, the bias that is missed with probability `p_md`."""
        in_parity = model.detectable_bias(self.sky.freedom, p_fa, self.p_md)
        return in_parity * self.sigma_m / self.sky.visibility

    def effect(
        self, bias_m: ArrayLike, satellite: int, p_fa: float
    ) -> tuple[FloatArray, FloatArray]:
        """The size of the mean vertical error in metres, and the probability of no alarm."""
        in_parity = np.abs(bias_m) / self.sigma_m[satellite] * self.sky.visibility[satellite]
        missed = model.undetected(np.minimum(in_parity, _SURE_TO_BE_SEEN), self.sky.freedom, p_fa)
        return in_parity * self.sky.slopes_m[satellite], missed

    def misleading(self, error_m: FloatArray, missed: FloatArray, level_m: float) -> FloatArray:
        """The probability of an error beyond the level with no alarm, for an `effect`."""
        return missed * model.beyond(level_m / self.sky.sigma_m, error_m / self.sky.sigma_m)

"""The values that Milner and Ochieng (2008) print, and ours beside them."""

import numpy as np

from gnss_dossier.params.parts.fmea_raim import RaimBlock
from gnss_dossier.raim import bias_model
from gnss_dossier.raim.bias_model import FailureMode

KEY = "milner2008"

# Eq. 7: 0.05 m/s, once in 1e5 hours. It passes 37 m long before it can be found.
EXAMPLE_RAMP = FailureMode("Example", "ramp", 1e-5, (0, 0), (180, 180), (1.5, 4))
MERIDIAN_DEG = np.arange(-90.0, 91, 5)


def recompute() -> dict[str, dict[str, float]]:
    settings = RaimBlock()
    major = bias_model.between(settings.bias_probabilities(), 30, 2000)
    ((conventional, exact),) = settings.scenario().availability(
        MERIDIAN_DEG, 0, [settings.alert_limit_m]
    )
    return {
        "Eq. 7": {
            "36 m to 37 m": bias_model.between(bias_model.bin_probabilities(EXAMPLE_RAMP), 36, 37)
        },
        "Section on the bias model": {"edges": bias_model.EDGES_M.size},
        "Eq. 14": {"30 m to 2000 m": major},
        "Eq. 15": {"with orbit errors": major},
        "Figure 11": {"gain in points": 100 * float(np.mean(exact - conventional))},
    }

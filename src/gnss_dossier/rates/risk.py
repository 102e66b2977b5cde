"""From a fault's probability to the integrity risk: Milner et al. (2016), eq. 1."""

import numpy as np
from numpy.typing import ArrayLike

from gnss_dossier._support import domain
from gnss_dossier._support.domain import FloatArray


def allowed_missed_detection(integrity_risk: ArrayLike, fault_probability: ArrayLike) -> FloatArray:
    """The largest probability of missed detection that keeps the risk; 1 if no monitor is due."""
    risk = domain.probability("integrity_risk", integrity_risk)
    return np.minimum(risk / domain.positive("fault_probability", fault_probability), 1.0)

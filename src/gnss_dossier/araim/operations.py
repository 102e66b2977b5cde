"""What each operation asks of ARAIM. docs/araim-method.md gives the sources."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from gnss_dossier._support.domain import FloatArray

LIMITS = ("vertical_limit_m", "horizontal_limit_m", "emt_limit_m", "accuracy_limit_m")


@dataclass(frozen=True)
class Operation:
    name: str
    vertical_limit_m: float = 35.0
    horizontal_limit_m: float = 40.0
    emt_limit_m: float = math.inf
    accuracy_limit_m: float = math.inf
    vertical_risk: float = 9.8e-8  # PHMI_V
    horizontal_risk: float = 2e-9  # PHMI_H
    vertical_false_alert: float = 3.9e-6
    horizontal_false_alert: float = 9e-8
    most_unmonitored: float = 8e-8  # P_THRES
    consolidation: float = 0.01  # F_C
    emt_prior: float = 1e-5
    exposure_hours: float = 150 / 3600
    samples: float = 25  # N_ES: the independent tests in one exposure.
    excludable_prior: float = 1  # A likelier constellation may have to be excluded.

    @property
    def risk(self) -> float:
        """The integrity risk, vertical and horizontal together."""
        return self.vertical_risk + self.horizontal_risk

    @property
    def is_vertical(self) -> bool:
        return math.isfinite(self.vertical_limit_m)

    @cached_property
    def limits_m(self) -> FloatArray:
        """On VPL, HPL, EMT and accuracy."""
        return np.array([getattr(self, name) for name in LIMITS], float)

    def limited_only_by(self, *kept: str) -> "Operation":
        """A nameless copy with every limit lifted but those named."""
        lifted: dict[str, Any] = {name: math.inf for name in LIMITS if name not in kept}
        return replace(self, name="", **lifted)

    def multipliers(self, modes: int) -> FloatArray:
        """Each threshold over the sigma of its separation: east, north and up."""
        level = self.horizontal_false_alert / 4
        tails = np.array([level, level, self.vertical_false_alert / 2])
        return -special.ndtri(tails / (max(modes, 1) * self.samples))

    def budgets(self, spare_risk: float) -> FloatArray:
        """That much of the integrity risk, shared among the samples and the three axes."""
        axes = np.array([self.horizontal_risk / 2, self.horizontal_risk / 2, self.vertical_risk])
        return axes * spare_risk / (self.risk * self.samples)

    def snapshot(self) -> "Operation":
        """The form of the ADD's versions 3.0 and 3.1: one instant, and no consolidation."""
        return replace(self, exposure_hours=0, samples=1, consolidation=0)


_RNP = Operation(
    "RNP 0.1",
    vertical_limit_m=math.inf,
    horizontal_limit_m=185,
    vertical_risk=1e-9,
    horizontal_risk=9.9e-8,
    vertical_false_alert=1e-9,
    horizontal_false_alert=5e-7,
    most_unmonitored=9e-8,
    consolidation=0.05,
    exposure_hours=1,
    samples=450,
    excludable_prior=9e-7,
)
OPERATIONS = {
    "lpv-200": Operation("LPV-200", emt_limit_m=15, accuracy_limit_m=1.87),
    "lpv-250": Operation("LPV-250", vertical_limit_m=50),
    "rnp-0.1": _RNP,
    "rnp-0.3": replace(_RNP, name="RNP 0.3", horizontal_limit_m=556),
}


def operation_key(name: object) -> str:
    """'RNP 0.1', 'rnp_0.1' and 'RNP0.1' are all 'rnp-0.1'."""
    bare = "".join(c for c in str(name).lower() if c not in " -_")
    for key in OPERATIONS:
        if key.replace("-", "") == bare:
            return key
    raise ValueError(f"{str(name)[:40]!r} is no operation. Use one of: {', '.join(OPERATIONS)}.")

"""What each assumed input of the GEO analysis costs, and the value at which a case would pass."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from gnss_dossier.params.parts.geo_biases import GeoBlock
from gnss_dossier.sbas.ranging import GIVE_VARIANCE

STEPS = 50
TOGETHER = "all together"
_LEAST = 0.001  # Of a sigma or a noise, in the schema.


@dataclass(frozen=True)
class Cost:
    case: str
    key: str  # In the parameter set; or TOGETHER, whose values are shares of the assumed ones.
    assumed: float
    powers_of_ten: float  # By which the vertical risk falls at the input's most favourable value.
    passes_at: float | None  # The nearest value that meets the allocation, with the rest unchanged.


def _easier_values(key: str, value: float) -> Sequence[float]:
    """From the assumed value to the most favourable one."""
    if key == "least_givei":
        return range(int(value), len(GIVE_VARIANCE))
    if key == "gps_satellites":
        return range(int(value), 0, -1)
    if key.endswith("prior_per_hour"):
        return [value / 10**power for power in range(7)]
    least = _LEAST if key.endswith(("sigma", "noise")) else 0
    return np.maximum(np.linspace(value, 0, STEPS + 1), least).tolist()


def with_values(settings: GeoBlock, changes: Mapping[str, float]) -> GeoBlock:
    """A validated copy, with the values at those dotted keys changed."""
    values: dict[str, Any] = settings.model_dump(exclude_none=True)
    for key, value in changes.items():
        *blocks, name = key.split(".")
        reduce(dict.__getitem__, blocks, values)[name] = value
    return GeoBlock.model_validate(values)


def costs(settings: GeoBlock, case: str) -> list[Cost]:
    """Of each assumed number that moves the case's risk, the dearest first, then of all at once."""
    allocation = settings.allocations[case].vertical

    def risk(changes: Mapping[str, float]) -> float:
        return max(with_values(settings, changes).analysis().risk(case, "vertical"), 1e-300)

    now = risk({})

    def cost(key: str, values: Sequence[float], changes: Sequence[Mapping[str, float]]) -> Cost:
        least, passes_at = risk(changes[-1]), None
        if least <= allocation:
            passes_at = values[bisect_left(changes, True, key=lambda c: risk(c) <= allocation)]
        return Cost(case, key, values[0], math.log10(now / least), passes_at)

    easier = {
        key: _easier_values(key, value)
        for key, value in settings.still_assumed().items()
        if not isinstance(value, str) and (not key.startswith("monitors.") or f".{case}." in key)
    }
    found = [cost(key, values, [{key: v} for v in values]) for key, values in easier.items()]
    found = [each for each in found if each.powers_of_ten >= 0.005]
    found.sort(key=lambda each: -round(each.powers_of_ten, 6))
    scaled = {key: values for key, values in easier.items() if len(values) == STEPS + 1}
    if len(scaled) > 1:
        changes = [{k: values[step] for k, values in scaled.items()} for step in range(STEPS + 1)]
        found.append(cost(TOGETHER, np.linspace(1, 0, STEPS + 1).tolist(), changes))
    return found

"""The values that an integrity support message can carry. Second-hand, from public decoders."""

import math
from collections.abc import Sequence

from gnss_dossier.araim.nominal import NOMINAL
from gnss_dossier.araim.scenario import Support

# Each probability, with the names of its rate per hour and its mean duration.
FAULTS = {"p_sat": ("r_sat", "mfd_sat_hours"), "p_const": ("r_const", "mfd_const_hours")}
MESSAGES = {"gps": "CNAV message type 40", "galileo": "I/NAV word 22"}


def _half_decades(first: float, count: int) -> list[float]:
    return [float(f"{10 ** (first + step / 2):.2e}") for step in range(count)]


_GPS_HOURS = (0.25, 0.5, 1, 2, 4, 6, 8)
STEPS: dict[str, dict[str, Sequence[float]]] = {
    "gps": {
        "r_sat": _half_decades(-8, 9),
        "mfd_sat_hours": _GPS_HOURS,
        "r_const": _half_decades(-9.5, 9),
        "mfd_const_hours": _GPS_HOURS,
    },
    "galileo": {
        # One decoder reads 2e-5 as 2.05e-5. Only the lower is sure to be covered.
        "p_sat": (
            1e-7, 3e-7, 6e-7, 1e-6, 2e-6, 3e-6, 5e-6, 7e-6,
            1e-5, 1.2e-5, 1.4e-5, 1.7e-5, 2e-5, 2.4e-5, 2.8e-5, 3e-5,
        ),
        "p_const": (
            1e-8, 1e-7, 1e-6, 3e-6, 6e-6, 8e-6, 1e-5, 2e-5,
            4e-5, 6e-5, 8e-5, 1e-4, 1.25e-4, 1.5e-4, 1.75e-4, 2e-4,
        ),
        "ura_m": (0.75, 1, 1.5, 2, 2.25, 2.5, 2.75, 3, 3.25, 3.5, 3.75, 4, 4.5, 5, 5.5, 6),
        "ure_m": [step / 4 for step in range(1, 17)],
        "b_nom_m": (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 0.85, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.4),
    },
}  # fmt: skip


def with_rates(support: Support) -> dict[str, float]:
    """The values by name, and each fault rate: its probability over its mean duration."""
    values = support._asdict()
    return values | {rate: values[p] / values[hours] for p, (rate, hours) in FAULTS.items()}


def steps(constellation: str, support: Support) -> dict[str, Sequence[float]]:
    """GPS sends no URA here, so none counts beyond the usual one of its navigation message."""
    if constellation != "gps":
        return STEPS.get(constellation, {})
    ura_m = min(support.ura_m, NOMINAL["gps"].ura_m)
    biases_m = [beta / 10 + gamma / 20 * ura_m for beta in range(16) for gamma in range(16)]
    too_high = {"ura_m": [ura_m]} if support.ura_m > ura_m else {}
    return STEPS["gps"] | too_high | {"b_nom_m": sorted(round(bias_m, 12) for bias_m in biases_m)}


def sent(constellation: str, support: Support) -> dict[str, float]:
    """Each value that its message has a field for, rounded up; infinite if it is past the last."""
    values = with_rates(support)
    return {
        name: float(next((step for step in field if values[name] <= step * (1 + 1e-9)), math.inf))
        for name, field in steps(constellation, support).items()
    }


def rounded_up(constellation: str, support: Support) -> Support:
    """As a receiver would get it. A value that cannot be sent stays: it is never cut down."""
    fitting = {k: v for k, v in sent(constellation, support).items() if math.isfinite(v)}
    values = with_rates(support) | fitting
    for p, (rate, hours) in FAULTS.items():
        if rate in fitting or hours in fitting:
            values[p] = min(float(f"{values[rate] * values[hours]:.12g}"), 1.0)
    return Support(*(values[name] for name in Support._fields))

"""The two worked examples of the ARAIM Algorithm Description Document (ADD), second-hand."""

import numpy as np

from gnss_dossier.araim.levels import Receiver, receiver
from gnss_dossier.araim.modes import Events
from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.araim.subsets import Sky
from gnss_dossier.published.printed import read_rows

KEY = "add"
VERSIONS = ("3.0", "3.1")
OPERATION = OPERATIONS["lpv-200"].snapshot()
_B_NOM_M, _P_SAT, _P_CONST = 0.5, 1e-5, 1e-4


def example_sky(version: str = VERSIONS[-1]) -> Sky:
    """Five satellites of each of two constellations. The versions differ in their variances."""
    rows = read_rows("add_example.csv")
    columns = {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}
    system = columns["system"].astype(int)
    probability = np.append(np.full(system.size, _P_SAT), [_P_CONST, _P_CONST])
    return Sky(
        np.stack([columns["east"], columns["north"], columns["up"]], axis=1),
        columns[f"integrity_m2_{version}"],
        columns[f"accuracy_m2_{version}"],
        np.full(system.size, _B_NOM_M),
        Events(system, probability, np.ones(probability.size)),
    )


def _cells(user: Receiver | None) -> dict[str, float]:
    assert user
    names = "VPL in m", "HPL in m", "EMT in m", "accuracy in m"
    return dict(zip(names, user.levels, strict=True)) | {"fault modes": len(user.modes.prior)}


def recompute() -> dict[str, dict[str, float]]:
    return {
        f"Example of version {v}": _cells(receiver(example_sky(v), OPERATION)) for v in VERSIONS
    }

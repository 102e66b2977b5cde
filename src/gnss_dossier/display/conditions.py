"""What must be said wherever a constellation's values are used."""

from collections.abc import Iterator

from gnss_dossier.params.commitments import resolve_commitment
from gnss_dossier.params.study import Study

MONITORED = dict.fromkeys(["GPS", "GLONASS"], "L1 and L2")
MONITORED |= {"Galileo": "E1 and E5a", "BeiDou": "B1I and B3I"}
PLACEHOLDER = (
    "BeiDou’s built-in commitment may be a placeholder. Zhang, Jiang and Yang (NAVIGATION 70(1))"
    " propose a P_sat of 8 × 10⁻⁵, eight times as high, and a P_const of 10⁻³."
)


def of_signals(name: str, alone: str = "") -> Iterator[str]:
    """Unless the monitor sees the signals of the service: the usual pair, or one `alone`."""
    if name in MONITORED and (alone or name != "Galileo"):
        yield (
            f"The monitor sees {name} on {MONITORED[name]}, while the service uses"
            f" {alone or 'L1 and L5'}. Its values hold on condition that errors and faults are no"
            " worse there."
        )


def of_study(study: Study, alone: str = "") -> Iterator[str]:
    """On the monitor's signals, and on a commitment that is in doubt."""
    if study.history.from_monitor or study.monitored:
        yield from of_signals(study.constellation, alone)
    used, usual = study.commitment, resolve_commitment("beidou", None, "")
    kept = used.rate_per_hour == usual.rate_per_hour or used.p_const == usual.p_const
    if study.constellation == "BeiDou" and kept:
        yield PLACEHOLDER

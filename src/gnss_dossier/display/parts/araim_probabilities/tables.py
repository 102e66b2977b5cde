"""The tables that both the assessment and its annex show."""

import pandas as pd

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column, Layout, bound, count
from gnss_dossier.params import Study
from gnss_dossier.rates.assumptions import BURST
from gnss_dossier.rates.estimator import mean_rate

SCOPE = Column("Faults", str.capitalize)
TIME_TO_NOTIFY = Column("Time to notify", words.duration, "hours")
TESTS: Layout = {
    "test": Column("Test", lambda test: test.replace(BURST, "burst").capitalize()),
    "faults": count("Faults tested"),
    "p_value": Column("*p*-value", words.up, "probability"),
    "verdict": "Verdict",
}
GROUPS: Layout = {
    "group": "Group",
    "faults": count("Faults"),
    "exposure_hours": count("Satellite-hours", "satellite-hours"),
    "mean_rate": bound("Mean rate"),
    "bound": bound("Bound at 95%"),
    "worst_window": bound(r"$P_\text{sat}$ of its worst window", "probability"),
}


def tests(study: Study) -> pd.DataFrame:
    return pd.DataFrame(
        {"test": name, "faults": test.faults, "p_value": test.p_value, "verdict": test.verdict}
        for name, test in study.recommendation.tests.items()
    )


def groups(study: Study) -> pd.DataFrame:
    """A worst window is given only where it is above the commitment."""
    advised = study.recommendation
    above = advised.reservations["narrow"].blocks
    return pd.DataFrame(
        {
            "group": group.name,
            "faults": group.faults,
            "exposure_hours": (hours := group.exposure_hours),
            "mean_rate": mean_rate(group.faults, hours) if hours else None,
            "worst_window": (spell := above.get(group.name))
            and spell.probability(advised.narrow.mttn_hours),
        }
        for group in study.groups
    )

"""The layouts of the tables of the LAAS priors."""

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column, Layout, bound, count
from gnss_dossier.laas.storms import LEVELS
from gnss_dossier.published.pullen2006 import DATABASE_DAYS

CHOICE_NAMES = {
    "years": "Years watched",
    "satellites": "Satellites in orbit",
    "in_view": "Satellites in view",
    "tail": "Tail",
}
_PRIOR = bound("Prior", "per approach")

MISSED_DETECTION: Layout = {
    "prior": Column("Prior per approach", words.tail, "per approach"),
    "p_pl_1": Column(r"$P_\text{PL}$ = 1", words.limit, "probability"),
    "p_pl_0.1": Column(r"$P_\text{PL}$ = 0.1", words.limit, "probability"),
}
SERVICE_FAILURES: Layout = {
    "basis": "Basis",
    "per_hour": bound("Per hour", digits=3),
    "per_approach": bound("Per approach", "per approach", 3),
    "factor": Column("Times the promise", words.number, "ratio"),
}
CHOICES: Layout = {
    "choice": "Choice",
    "used": Column("Used", words.exact),
    "alternative": Column("Alternative", words.exact),
    "prior": _PRIOR,
    "cost": Column("Cost", words.number, "ratio"),
}
THREE_PAPERS: Layout = {
    "method": "Method",
    "probability": bound("Probability", "per approach"),
    "ratio": Column("Relative to the classical bound", words.number, "ratio"),
}
STORM_SHARES: Layout = {
    "level": "Storm",
    "days": count(f"Days, of {DATABASE_DAYS:,}", "days"),
    "database": Column("The paper's database", "{:.5f}".format, "share of days"),
    "noaa": Column("NOAA's cycle", "{:.5f}".format, "share of days"),
    "waas": Column("WAAS model", "{:.4f}".format, "share of days"),
}
KP_COUNTS: Layout = {
    "level": "Storm",
    "minus_counts": count("Record, 7− as 7", "days"),
    "minus_does_not": count("Record, 7− as 6", "days"),
    "paper": count("The paper", "days"),
}
KP_CYCLES: Layout = {
    "cycle": "Cycle",
    "period": "Counted",
    "days": count("Days", "days"),
    **{f"kp_{level}": count(f"Kp {level}", "days") for level in LEVELS},
}
CREDIT_CHAIN: Layout = {
    "step": "Step",
    "condition": "Condition",
    "credit": Column("Credit", words.number, "probability"),
    "probability": bound("Probability so far", "probability", 3),
    "specific_risk": "Under specific risk",
}
SPECIFIC_RISK: Layout = {
    "view": "View",
    "credits": "Credits taken",
    "prior": _PRIOR,
    "missed_detection": Column(r"Largest $P_\text{md}$", words.limit, "probability"),
}

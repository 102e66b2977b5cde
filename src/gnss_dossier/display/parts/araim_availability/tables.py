"""The layouts of the tables on ARAIM availability."""

import math

from gnss_dossier.display import columns, words
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.display.parts.araim_availability.support_words import QUANTITIES, amount
from gnss_dossier.display.prose import typeset

RECEIVERS = {"detection only": False, "with exclusion": True}
OUTLOOKS = {
    "committed": "Committed",
    "recommended": "Recommended",
    "one_more_narrow": "One more narrow fault",
    "one_more_wide": "One more wide fault",
}


def _quantity(key: str) -> str:
    name, unit = QUANTITIES[key]
    return typeset(f"{name} ({unit})" if unit else name)


def _metres(heading: str) -> Column:
    return Column(f"{heading} (m)", "{:.2f}".format, "m")


def _level(heading: str) -> Column:
    return Column(f"{heading} (m)", lambda level: words.up(level, 3), "m")


def _limit(heading: str) -> Column:
    return Column(heading, lambda m: f"{m:g}" if math.isfinite(m) else "–", "m")


def _probability(heading: str) -> Column:
    return Column(
        heading, lambda p: words.bound(p) if p > 1e-20 else f"< {words.power(-20)}", "probability"
    )


def _available(heading: str, unit: str = "share of the day") -> Column:
    return Column(heading, words.availability, unit)


# The stored words are those of earlier releases.
_FATES = {"as it is": "unchanged", "no steps known": "resolution unknown"}
QUANTITY_NAMES = {key: _quantity(key) for key in QUANTITIES}
SUPPORT: Layout = {
    "quantity": Column("Quantity", columns.markdown),
    "needed": Column("Value", amount),
    "source": "From",
    "used": Column("Used", amount),
    "broadcast": Column("In the message", lambda fate: _FATES.get(fate, fate)),
}
COST: Layout = {
    "operation": "Operation",
    "measure": Column("Measure", str.capitalize),
    **{key: _available(label, "share") for key, label in OUTLOOKS.items()},
}
OPERATIONS: Layout = {
    "name": "Operation",
    "vertical_limit_m": _limit("VPL (m)"),
    "horizontal_limit_m": _limit("HPL (m)"),
    "emt_limit_m": _limit("EMT (m)"),
    "accuracy_limit_m": _limit("Accuracy (m)"),
    "vertical_risk": Column("Vertical risk", words.exact, "probability"),
    "horizontal_risk": Column("Horizontal risk", words.exact, "probability"),
}
MODES: Layout = {
    "deleted": "Left out",
    "prior": Column("Prior", lambda p: "–" if p > 1 else words.bound(p), "probability"),
    "sigma_m": _metres(r"$\sigma_k$"),
    "threshold_m": _metres("$T_k$"),
    "bias_m": _metres("$b_k$"),
    "risk": _probability("Risk at the VPL"),
}
LEVELS: Layout = {
    "receiver": Column("Receiver", str.capitalize),
    "vpl_m": _level("VPL"),
    "hpl_m": _level("HPL"),
    "emt_m": _level("EMT"),
    "sigma_acc_m": _level("Accuracy"),
}
SIMULATED: Layout = {
    "receiver": LEVELS["receiver"],
    "axis": Column("Axis", str.capitalize),
    "level_m": _level("Level"),
    "allowed": Column("Allowed", lambda p: words.scientific(p, 2), "probability"),
    "simulated": _probability("Simulated"),
    "used": Column("Share used", words.share, "share"),
}
SAMPLING: Layout = {
    "step_s": Column("Step (s)", words.whole, "s"),
    "epochs": columns.count("Epochs", ""),
    "availability": _available("Availability"),
    "coverage": _available("Coverage", "share of the world"),
}
TRADE: Layout = {
    "varied": Column("Varied", columns.markdown),
    "value": Column("Value", amount),
    "others": "The rest as",
    "availability": _available("Availability"),
    "coverage": _available("Coverage", "share of the world"),
}

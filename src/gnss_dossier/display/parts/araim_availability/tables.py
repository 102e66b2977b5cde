"""The layouts that several sections on ARAIM availability, or the assessment, share."""

from gnss_dossier.display import columns, words
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.display.parts.araim_availability.support_words import QUANTITIES, amount
from gnss_dossier.display.prose import typeset

RECEIVERS = {"detection only": False, "with exclusion": True}


def risk(heading: str) -> Column:
    """Rounded up, unless it is too small to matter."""
    tiny = f"< {words.power(-20)}"
    return Column(heading, lambda p: words.bound(p) if p > 1e-20 else tiny, "probability")


# The stored words are those of earlier releases.
_FATES = {"as it is": "unchanged", "no steps known": "resolution unknown"}
QUANTITY_NAMES = {k: typeset(f"{n} ({u})" if u else n) for k, (n, u) in QUANTITIES.items()}
SUPPORT: Layout = {
    "quantity": Column("Quantity", columns.markdown),
    "needed": Column("Value", amount),
    "source": "From",
    "used": Column("Used", amount),
    "broadcast": Column("In the message", lambda fate: _FATES.get(fate, fate)),
}
RECEIVER = Column("Receiver", str.capitalize)
AVAILABILITY = columns.available("Availability")
COVERAGE = Column("Coverage", words.availability, "share of the world")

"""The columns that several tables on RAIM share."""

from gnss_dossier.display import words
from gnss_dossier.display.columns import Column


def level(heading: str) -> Column:
    """A protection level, rounded up."""
    return Column(f"{heading} (m)", lambda level_m: words.up(level_m, 3), "m")


def available(heading: str) -> Column:
    """A share of the day, rounded down."""
    return Column(heading, words.availability, "share of the day")

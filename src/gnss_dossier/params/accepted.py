"""The key `accepted`: the open items that a signer closes, each with a reason."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from gnss_dossier.params.fields import among, lowered

# Their fixed names. notebooks/assessment/open_items.ipynb says when each is open.
OPEN_ITEMS = (
    "hypothetical", "overdue", "time_to_notify", "p_sat", "p_const", "durations", "last_year",
    "block", "untested", "scope", "candidates", "leads", "outages", "reading", "notices",
    "sources", "spacecraft", "exposure", "signals", "broadcast", "defaults", "service",
    "commitment",
)  # fmt: skip

OpenItem = Annotated[str, BeforeValidator(lowered), among(OPEN_ITEMS, "an open item")]
Accepted = dict[OpenItem, Annotated[str, Field(min_length=1, max_length=1000)]]

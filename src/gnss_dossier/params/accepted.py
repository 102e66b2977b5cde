"""The key `accepted`: the open items that a signer closes, each with a reason."""

from typing import Annotated

from pydantic import AfterValidator, Field

from gnss_dossier._support.errors import quoted, suggestion

# Their fixed names. notebooks/assessment/open_items.ipynb says when each is open.
OPEN_ITEMS = (
    "hypothetical", "overdue", "time_to_notify", "p_sat", "p_const", "durations", "last_year",
    "block", "untested", "scope", "candidates", "leads", "outages", "reading", "notices",
    "sources", "spacecraft", "exposure", "signals", "broadcast", "defaults", "service",
    "commitment",
)  # fmt: skip


def _open_item(name: str) -> str:
    if name.lower() not in OPEN_ITEMS:
        raise ValueError(f"{quoted(name)} is not an open item. {suggestion(name, OPEN_ITEMS)}")
    return name.lower()


Accepted = dict[
    Annotated[str, AfterValidator(_open_item)], Annotated[str, Field(min_length=1, max_length=1000)]
]

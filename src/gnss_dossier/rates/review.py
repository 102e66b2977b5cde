"""The user's review of a log of candidates. One that is not reviewed counts as a fault."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from gnss_dossier.rates.history import Decision, Record

CONFIRM, DISMISS, NARROW, WIDE = "confirm", "dismiss", "narrow", "wide"
DISMISSED = "dismissed in review"


def as_decided(records: Sequence[Record], decisions: Sequence[Decision | None]) -> list[Record]:
    """The rows with the scopes that the review gives them, and without the dismissed ones."""
    verdicts = [decision.verdict if decision else "" for decision in decisions]
    before: dict[str, set[str]] = defaultdict(set)
    after: dict[str, set[str]] = defaultdict(set)
    for record, verdict in zip(records, verdicts, strict=True):
        before[record.event].add(record.satellite)
        if verdict not in (DISMISS, NARROW):
            after[record.event].add(record.satellite)
    found = []
    for record, verdict in zip(records, verdicts, strict=True):
        # With the others gone, one satellite has nothing left to share a cause with.
        alone = record.event and len(after[record.event]) == 1 < len(before[record.event])
        if verdict == WIDE:
            found.append(replace(record, wide=True, either=False))
        elif verdict == NARROW or (alone and verdict != DISMISS):
            found.append(replace(record, wide=False, either=False, event=""))
        elif verdict != DISMISS:
            found.append(record)
    return found

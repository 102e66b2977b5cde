"""In words: how far a log of candidates was reviewed, and what the dismissed ones would change."""

from dataclasses import replace

from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_probabilities.advice import SYMBOLS
from gnss_dossier.params import Study
from gnss_dossier.rates.history import Review
from gnss_dossier.rates.review import DISMISS


def counts(review: Review) -> dict[str, int]:
    dismissed = sum(decision.verdict == DISMISS for decision in review.decisions)
    return {
        "unreviewed": review.unreviewed,
        "confirmed": len(review.decisions) - dismissed,
        "dismissed": dismissed,
    }


def state(review: Review) -> list[str]:
    """Sentences, with the counts first."""
    found = counts(review)
    said = ["The monitor found no candidate for a fault."]
    if total := sum(found.values()):
        parts = words.listing(f"{number:,} {what}" for what, number in found.items())
        said = [f"The monitor found {words.counted(total, 'candidate')}: {parts}."]
    if review.unreviewed:
        said.append("An unreviewed candidate counts as a fault, though nobody has looked at it.")
    if review.unsettled:
        said.append(
            f"Of those that count, {review.unsettled:,} merely overlap another. Until the review"
            " says narrow or wide, each is a narrow fault, and each overlap a wide fault besides."
        )
    if changed := [decision.candidate for decision in review.decisions if decision.changed]:
        said.append(f"Decided before new files changed the candidate: {_first(changed)}.")
    if review.unmatched:
        names = [decision.candidate for decision in review.unmatched]
        said.append(f"Decisions that match no row of the log, and have no effect: {_first(names)}.")
    return said


def _first(names: list[str]) -> str:
    more = f" and {len(names) - 3:,} more" if names[3:] else ""
    return ", ".join(names[:3]) + more


def with_dismissed(study: Study) -> Study | None:
    """The study as it would be if the dismissed candidates were faults."""
    history = study.history.review and study.history.review.with_dismissed
    return replace(study, history=history) if history else None


def dismissed_sentence(study: Study, other: Study) -> str:
    values = words.listing(
        f"{SYMBOLS[scope]} = {words.bound(p.recommended)} ({p.status}: {p.reason})"
        for scope, p in other.recommendation.by_scope.items()
    )
    faults = words.counted(other.history.counts.total, "fault")
    said = f"With the dismissed candidates, the history would have {faults}, and give {values}."
    pairs = zip(
        study.recommendation.by_scope.values(), other.recommendation.by_scope.values(), strict=True
    )
    if any(
        new.recommended < old.recommended and new.mttn_hours < old.mttn_hours for old, new in pairs
    ):
        said += " A value can be lower with them, since short faults lower the mean duration."
    return said

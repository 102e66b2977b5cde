"""In words: how far the review has come, what it could change, and the monitor's cautions."""

import re
from collections.abc import Iterator
from dataclasses import replace

from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_probabilities.advice import SYMBOLS
from gnss_dossier.monitor.day.candidates import CANDIDATE, DISMISS, LEAD
from gnss_dossier.params import Study
from gnss_dossier.rates.history import History, Review

# Earlier releases wrote the cautions into the set's note.
_FORMER_NOTE = re.compile(
    r"(Found by comparing broadcast with precise orbits|In the time that the files cover, "
    r"|Over the whole period, and at the same|The files of [\d,]+\sdays? could not).*?\.(\s+|$)"
)
_FORMER_THRESHOLD = re.compile(r"A fault is an error above [\d.]+ m\.")


def counts(review: Review, listed_as: str = CANDIDATE) -> dict[str, int]:
    verdicts = [row.verdict for row in review.decisions if row.listed_as == listed_as]
    return {
        "unreviewed": review.leads if listed_as == LEAD else review.unreviewed,
        "confirmed": len(verdicts) - verdicts.count(DISMISS),
        "dismissed": verdicts.count(DISMISS),
    }


def _tally(found: dict[str, int], noun: str) -> str:
    parts = words.listing(f"{number:,} {what}" for what, number in found.items())
    return f"{words.counted(sum(found.values()), noun)}: {parts}"


def state(history: History) -> Iterator[str]:
    """Sentences, with the counts first."""
    if not (review := history.review):
        return
    if history.from_monitor:
        found = counts(review)
        total = _tally(found, "candidate") if any(found.values()) else "no candidate for a fault"
        yield f"The monitor found {total}."
    if review.unreviewed:
        yield "An unreviewed candidate counts as a fault, though nobody has looked at it."
    if any((leads := counts(review, LEAD)).values()):
        yield f"The review has {_tally(leads, 'lead')}. A lead is a fault only once confirmed."
    if review.unsettled:
        yield (
            f"Of those that count, {review.unsettled:,} merely overlap another. Until the review"
            " says narrow or wide, each is a narrow fault, and each overlap a wide fault besides."
        )
    changed = [row for row in review.decisions if row.cell("changed")]
    for what, rows in [
        ("Decided before new files changed the row", changed),
        ("Confirmed, but the same fault as another, and so counted once", review.repeated),
        ("Dismissals that match nothing, and have no effect", review.unmatched),
    ]:
        if rows:
            yield f"{what}: {words.first_few([row.candidate for row in rows])}."
    if review.added:
        yield added(review)


def added(review: Review) -> str:
    if not (names := [row.candidate for row in review.added]):
        return ""
    return f"Confirmed in review, and counted though the log lacks it: {words.first_few(names)}."


def note(study: Study) -> str:
    """The monitor's cautions, from its run; then the user's own note."""
    written, summary = study.parameters.faults.note or "", study.monitored
    if not summary:
        if study.history.from_monitor and not _FORMER_NOTE.search(written):
            return (
                "The log is the monitor’s, but the set does not name its run in monitoring.results."
                " So the sampling interval, the share of hours not monitored and any leads are"
                f" missing here. {written}"
            ).strip()
        return written
    run, share = study.parameters.monitoring.run, summary.unwatched_share
    said = [
        f"The monitor compared broadcast with precise orbits every {summary.step_s:g} s or less,"
        " so a shorter fault can be missed. In the time that its files cover,"
        f" {words.share(share)} of the healthy satellite-hours were not monitored."
    ]
    days = summary.days[-1] - summary.days[0] + 1
    if summary.covered_hours and (covered := summary.covered_hours / (24 * days)) < 0.999:
        said.append(
            "From its first day to its last, at the same number of satellites, that share is"
            f" {words.share(1 - covered * (1 - share))}."
        )
    if run.lost_days:
        said.append(f"The files of {words.counted(run.lost_days, 'day')} could not be used.")
    if summary.open_ended:
        said.append(
            f"The start or the end of {words.counted(summary.open_ended, 'candidate')} was not"
            " seen, so the duration may be longer than is counted."
        )
    elif summary.events and summary.leads is not None:  # An older run did not check that.
        said.append("Each candidate’s duration is the longest that the samples allow.")
    if summary.system == "R" and run.glonass_threshold_m:
        said.append(f"A fault is an error above {run.glonass_threshold_m:g} m.")
        written = _FORMER_THRESHOLD.sub("", written)
    return " ".join([*said, _FORMER_NOTE.sub("", written)]).strip()


def what_if(study: Study) -> dict[str, Study]:
    """The study as it would be if the leads, or the dismissed candidates, were faults."""
    review = study.history.review
    others = {"leads": review.with_leads, "dismissed": review.with_dismissed} if review else {}
    return {name: replace(study, history=history) for name, history in others.items() if history}


def what_if_sentence(study: Study, name: str, other: Study) -> str:
    values = words.listing(
        f"{SYMBOLS[scope]} = {words.bound(p.recommended)} ({p.status}: {p.reason})"
        for scope, p in other.recommendation.by_scope.items()
    )
    faults = words.counted(other.history.counts.total, "fault")
    case = "With the dismissed candidates"
    if name == "leads":
        case = "If every unreviewed lead were a fault"
    said = f"{case}, the history would have {faults}, and give {values}."
    pairs = zip(
        study.recommendation.by_scope.values(), other.recommendation.by_scope.values(), strict=True
    )
    if any(
        new.recommended < old.recommended and new.mttn_hours < old.mttn_hours for old, new in pairs
    ):
        said += " A value can be lower with them, since short faults lower the mean duration."
    return said

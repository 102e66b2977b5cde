"""From a log of candidates and the file of decisions on them to a reviewed history."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.monitor.day.candidates import candidate_name
from gnss_dossier.rates.history import History, Record, Review
from gnss_dossier.rates.review import DISMISS, DISMISSED, as_decided
from gnss_dossier.readers.tables.review import read_review


def reviewed(
    path: Path, records: Sequence[Record], history_of: Callable[[Sequence[Record]], History]
) -> History:
    listed, table = read_review(path)
    by_name = {decision.candidate: decision for decision in listed if decision.verdict}
    decisions = [by_name.get(candidate_name(r.satellite, r.onset)) for r in records]
    by_place = {record.place: decision for record, decision in zip(records, decisions, strict=True)}
    retained = [None if d and d.verdict == DISMISS else d for d in decisions]
    everything = history_of(as_decided(records, retained))
    counted = {r.place: r for fault in everything.faults or () for r in fault.records}
    dismissed = [r for r in counted.values() if (d := by_place[r.place]) and d.verdict == DISMISS]
    # A dismissed row of another period or constellation is still set aside as that.
    others = [
        d if r.place in counted else k for r, d, k in zip(records, decisions, retained, strict=True)
    ]
    history = history_of(as_decided(records, others))

    # What is set aside gives no exposure.
    exposure = history.exposure.without(
        [(history.period.hours_to(r.onset), r.duration_hours or 0) for r in dismissed]
    )
    if exposure.total_hours < 1:
        raise InputError(f"{path}: without the dismissed candidates, no exposure is left.")
    known = {decision.candidate for decision in decisions if decision}
    review = Review(
        decisions=tuple(d for place in counted if (d := by_place[place])),
        unreviewed=sum(by_place[place] is None for place in counted),
        unsettled=sum(f.records[0].either for f in history.faults or () if not f.wide),
        unmatched=tuple(d for name, d in by_name.items() if name not in known),
        with_dismissed=everything if dismissed else None,
    )
    return replace(
        history,
        exposure=exposure,
        discrete_exposure_hours=min(history.discrete_exposure_hours, exposure.total_hours),
        set_aside=(*history.set_aside, *((record, DISMISSED) for record in dismissed)),
        cautions=(*history.cautions, *table.cautions),
        review=review,
    )

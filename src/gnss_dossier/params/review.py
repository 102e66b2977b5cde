"""From a log, the monitor's leads and the file of decisions to a reviewed history."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

from gnss_dossier._support.errors import InputError
from gnss_dossier.monitor.day.candidates import (
    ADDED,
    CANDIDATE,
    CONFIRM,
    DISMISS,
    LEAD,
    OUTAGE,
    Name,
    minutes_cell,
)
from gnss_dossier.monitor.day.samples import CONSTELLATIONS
from gnss_dossier.monitor.day.summary import Run
from gnss_dossier.orbits.timescales import utc
from gnss_dossier.rates.history import Decision, History, Record, Review
from gnss_dossier.rates.review import DISMISSED, SHEET, as_decided, with_added
from gnss_dossier.readers.tables.review import read_review


def listed_rows(
    path: Path | None, candidates: Sequence[Record], run: Run | None, outages: Collection[str]
) -> tuple[list[Decision], list[str]]:
    """The file's rows, and cautions. What was deleted from it comes back from the log and the run.

    `outages` are the names that rows of outages would have.
    """
    written, table = read_review(path) if path else ([], None)
    known = {}
    for summary in run.constellations.values() if run else ():
        for lead in reversed(summary.leads or ()):
            cells = {"duration_min": minutes_cell(lead.longest_s), "found": lead.doubt}
            row = Decision(Name(lead.satellite, utc(lead.first_s)), "", LEAD, lead.longest_s / 3600)
            known[row.candidate] = replace(row, cells=cells)
    for record in candidates:
        row = Decision(Name(record.satellite, record.onset), listed_as=CANDIDATE)
        known[row.candidate] = row
    rows = []
    for row in written:
        listed_as = row.listed_as or (OUTAGE if row.candidate in outages else ADDED)
        now = known.pop(row.candidate, replace(row, listed_as=listed_as))
        lapsed = (row.verdict, row.listed_as, now.listed_as) == (DISMISS, LEAD, CANDIDATE)
        hours = now.duration_hours if row.duration_hours is None else row.duration_hours
        cells = {**now.cells, **row.cells}
        rows.append(
            Decision(row.name, "" if lapsed else row.verdict, now.listed_as, hours, cells, row.row)
        )
    noticed = run.noticed if run else {}
    return [
        replace(row, cells={"notice": noticed[row.candidate], **row.cells})
        if row.candidate in noticed
        else row
        for row in [*rows, *reversed(known.values())]
    ], table.cautions if table else []


def reviewed(
    rows: Sequence[Decision],
    logged: Sequence[Record],
    history_of: Callable[[Sequence[Record]], History],
    constellation: str,
) -> History:
    records, decisions = with_added(logged, rows)
    by_place = {record.place: decision for record, decision in zip(records, decisions, strict=True)}
    retained = [
        None if d and d.verdict == DISMISS and r.sheet != SHEET else d
        for r, d in zip(records, decisions, strict=True)
    ]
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
        raise InputError("faults.review: without the dismissed candidates, no exposure is left.")
    history = replace(
        history,
        exposure=exposure,
        discrete_exposure_hours=min(history.discrete_exposure_hours, exposure.total_hours),
    )
    of_log = {d.candidate for d in decisions[: len(logged)] if d}
    taken = {d.candidate for d in decisions if d}
    here = [
        row
        for row in rows
        if row.name.onset in history.period
        and constellation in ("", CONSTELLATIONS.get(row.name.satellite[:1]))
    ]
    rest = [row for row in here if row.candidate not in of_log]
    # A row that somebody added and left undecided is a doubt like any other.
    leads = {row.candidate for row in rest if not row.verdict and row.listed_as in (LEAD, ADDED)}
    confirmed = [row for row in rest if row.verdict not in ("", DISMISS)]
    idle = [row for row in rest if row.verdict == DISMISS and row.listed_as in (CANDIDATE, ADDED)]
    with_leads = None
    if leads:
        harsh = [replace(r, verdict=CONFIRM) if r.candidate in leads else r for r in rows]
        worst = history_of(as_decided(*with_added(logged, harsh)))
        with_leads = replace(history, counts=worst.counts, faults=worst.faults)
    review = Review(
        rows=tuple(rows),
        decisions=tuple(row for row in here if row.verdict and row not in idle),
        unreviewed=sum(
            row.listed_as == CANDIDATE and not row.verdict and row.candidate in of_log
            for row in here
        ),
        leads=len(leads),
        unsettled=sum(f.records[0].either for f in history.faults or () if not f.wide),
        added=tuple(row for row in confirmed if row.candidate in taken),
        repeated=tuple(row for row in confirmed if row.candidate not in taken),
        unmatched=tuple(idle),
        with_dismissed=everything if dismissed else None,
        with_leads=with_leads,
    )
    set_aside = (*history.set_aside, *((record, DISMISSED) for record in dismissed))
    return replace(history, set_aside=set_aside, review=review)

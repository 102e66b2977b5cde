"""What a review makes of a log. Unreviewed, a candidate counts as a fault and a lead does not."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from gnss_dossier.monitor.day.candidates import (
    ADDED,
    CONFIRM,
    CONFIRMING,
    DISMISS,
    NARROW,
    OUTAGE,
    WIDE,
    candidate_name,
)
from gnss_dossier.monitor.day.samples import CONSTELLATIONS
from gnss_dossier.rates.history import HOUR, Decision, Record

DISMISSED, SHEET = "dismissed in review", "review.csv"
# A notice's start is neither a fault's onset nor the time of its flag, but is within hours of both.
NEAR = timedelta(hours=12)


def span(record: Record) -> tuple[datetime, datetime]:
    """A fault known only to its day takes the whole day."""
    hours = min(record.duration_hours or 0, 24) + (0 if record.timed else 24)
    return record.onset, record.onset + hours * HOUR


def _overlap(one: Record, other: Record, slack: timedelta) -> bool:
    (first, last), (begins, ends) = span(one), span(other)
    return first <= ends + slack and begins <= last + slack


def _record(row: Decision) -> Record:
    satellite, scope = row.name.satellite, row.cell("scope").lower()
    return Record(
        row.row,
        row.name.onset,
        row.name.timed,
        satellite if satellite[1:] else "",
        CONSTELLATIONS[satellite[0]],
        wide=scope in (WIDE, "either"),
        either=scope == "either",
        duration_hours=row.duration_hours,
        remarks={"remark": f"confirmed in review as {row.candidate}; not in the log"},
        sheet=SHEET,
    )


def with_added(
    logged: Sequence[Record], rows: Sequence[Decision]
) -> tuple[list[Record], list[Decision | None]]:
    """The log, then each confirmed fault that it lacks; and for each, its row of the review."""
    by_name, records = {row.candidate: row for row in rows}, list(logged)
    names = [candidate_name(record.satellite, record.onset) for record in logged]
    decisions, known = [by_name.get(name) for name in names], set(names)
    places = defaultdict(list)
    for place, record in enumerate(logged):
        places[record.satellite].append(place)

    def same_fault(row: Decision, record: Record, place: int) -> bool:
        other, slack = decisions[place], NEAR if row.listed_as == OUTAGE else 0 * HOUR
        # The monitor has told its own rows apart, unless the review is older than the log.
        apart = other and other.row and row.listed_as not in (ADDED, OUTAGE)
        if apart or (other and other.verdict == DISMISS):
            return False
        return bool(record.satellite) and _overlap(record, records[place], slack)

    others = (row for row in rows if row.verdict and row.candidate not in known)
    for row in sorted(others, key=lambda r: (r.listed_as in (ADDED, OUTAGE), not r.name.timed)):
        record = _record(row)
        if row.verdict in CONFIRMING:
            host = next((p for p in places[record.satellite] if same_fault(row, record, p)), None)
            if host is not None:
                other = decisions[host]
                decisions[host] = other if other and other.verdict else row
                continue
        elif not record.wide:  # A dismissed part of a wide fault still bears on the other parts.
            continue
        places[record.satellite].append(len(records))
        records.append(record)
        many = row.verdict == CONFIRM and not record.satellite
        decisions.append(replace(row, verdict=WIDE) if many else row)
    return _with_events(records, decisions, len(logged)), decisions


def _with_events(
    records: list[Record], decisions: Sequence[Decision | None], logged: int
) -> list[Record]:
    """A wide fault stays one, however many of its rows the log has lost."""
    events = {
        row.cell("wide_fault"): record.event
        for record, row in zip(records, decisions, strict=True)
        if row and record.event
    }
    wide = [
        p for p, row in enumerate(decisions) if records[p].wide or (row and row.verdict == WIDE)
    ]
    for place, (record, row) in enumerate(zip(records, decisions, strict=True)):
        if not row or record.event:
            continue
        was_wide = row.verdict in (CONFIRM, WIDE) and row.cell("scope").lower() == WIDE
        if not (was_wide or (place >= logged and place in wide)):
            continue
        event = events.get(name, name) if (name := row.cell("wide_fault")) else ""
        if not event:
            host = next((p for p in wide if _overlap(record, records[p], HOUR)), place)
            event = records[host].event or candidate_name(records[host].satellite, record.onset)
            records[host] = replace(records[host], event=event, wide=True)
        records[place] = replace(record, event=event, wide=True)
    return records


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

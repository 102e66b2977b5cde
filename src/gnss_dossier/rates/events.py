"""From the rows of a log to the independent faults of one constellation and period."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import pairwise

from gnss_dossier._support.errors import named_rows, quoted
from gnss_dossier.rates.history import HOUR, Fault, Period, Record

# Rows further apart than this have no common cause: `event` was used as a description.
LONGEST_EVENT = timedelta(days=7)

OUTSIDE, FOREIGN, REPEATED = "outside the period", "of another constellation", "repeated"
_CAUTIONS = {
    "doubtful": "Rows with the onset and satellite of an earlier row: {}. They may be separate"
    " faults, so they count.",
    "together": "Rows within an hour of a fault on another satellite: {}. They count as narrow; if"
    " they share a cause, give them one event.",
    "merged": "Rows joined to another by their event alone: {}. Each such event counts as one wide"
    " fault.",
    "either": "Rows whose scope is not settled: {}. They count as narrow and as wide, so the total"
    " is on the high side.",
}


@dataclass
class Selection:
    """Every row is either in one of `faults` or in `set_aside`, with the reason."""

    faults: list[Fault] = field(default_factory=list)
    set_aside: list[tuple[Record, str]] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


def select_faults(records: Iterable[Record], constellation: str, period: Period) -> Selection:
    """Sort the rows into faults. `constellation` is empty if all rows are to count."""
    selection = Selection()
    events: dict[str | int, list[Record]] = defaultdict(list)
    first_seen: dict[tuple[object, ...], Record] = {}
    doubtful = []
    for index, record in enumerate(records):
        if constellation and record.constellation not in ("", constellation):
            selection.set_aside.append((record, FOREIGN))
            continue
        first = first_seen.setdefault((record.onset, record.satellite), record)
        if first is not record:
            if _is_copy(first, record):
                selection.set_aside.append((record, REPEATED))
                continue
            if record.onset in period:
                doubtful.append(record.place)
        events[_spelled(record.event) or index].append(record)
    for rows in events.values():
        rows.sort(key=lambda record: record.onset)
        wide = _is_wide(rows)
        inside = [record for record in rows if record.onset in period]
        selection.set_aside += [(record, OUTSIDE) for record in rows if record.onset not in period]
        groups = [inside] if wide and inside else [[record] for record in inside]
        selection.faults += [Fault(tuple(group), wide) for group in groups]
        selection.faults += [Fault((record,), False) for record in inside if record.either]
    selection.faults.sort(key=lambda fault: (fault.onset, fault.records[0].satellite))
    selection.set_aside.sort(key=lambda entry: (entry[0].sheet, entry[0].row))
    either = [f.records[0].place for f in selection.faults if f.records[0].either and not f.wide]
    together = [later.place for _, later in close_pairs(selection.faults)]
    merged = [r.place for f in selection.faults for r in f.records[1:] if not (r.wide or r.either)]
    found = {"doubtful": doubtful, "together": together, "merged": merged, "either": either}
    selection.cautions = [_CAUTIONS[k].format(named_rows(v)) for k, v in found.items() if v]
    return selection


def close_pairs(faults: Iterable[Fault]) -> list[tuple[Record, Record]]:
    """Narrow faults that began within an hour on two satellites, and so may share a cause."""
    narrow = (fault.records[0] for fault in faults if not (fault.wide or fault.records[0].either))
    return [
        (a, b)
        for a, b in pairwise(narrow)
        if b.onset - a.onset <= HOUR and (a.satellite != b.satellite or not a.satellite)
    ]


def _spelled(event: str) -> str:
    """'Upload 1' and 'upload-1' are one event."""
    return re.sub(r"[\s_-]+", " ", event.casefold())


def _is_copy(first: Record, later: Record) -> bool:
    """Only the same satellite at the same instant, with nothing else to tell them apart."""
    same = {**vars(first), "row": 0, "sheet": ""} == {**vars(later), "row": 0, "sheet": ""}
    return same and later.timed and bool(later.satellite)


def _is_wide(rows: Sequence[Record]) -> bool:
    satellites = {record.satellite or record.place for record in rows}
    if len(satellites) == 1 and not any(record.wide or record.either for record in rows):
        return False
    first, last = rows[0], rows[-1]
    if last.onset - first.onset > LONGEST_EVENT:
        raise ValueError(
            f"row {last.place}: it shares the event {quoted(last.event)} with row {first.place},"
            f" over {LONGEST_EVENT.days} days earlier. Rows that share an event count as one wide"
            " fault. If the column holds descriptions, declare it text in faults.columns."
        )
    for record in rows:
        if record.wide is False:
            raise ValueError(
                f"row {record.place}: it is narrow, but shares the event {quoted(record.event)} "
                "with another row, which makes one wide fault. Correct the scope or the event."
            )
    return True

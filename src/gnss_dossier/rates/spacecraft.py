"""Which spacecraft a fault was on. A PRN passes from one to another over the years."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from gnss_dossier._support.errors import named_rows
from gnss_dossier.rates.history import Fault, Record

_DOUBTS = {
    "unknown": (
        "The satellite metadata has no spacecraft for {} at that date. Repeats there are tested by"
        " the name in the log. Check the satellite and the date."
    ),
    "other": "For {}, the log’s SVN is not that of the satellite metadata, which is used.",
    "handover": (
        "On the day of {}, the PRN passed to another spacecraft. The earlier one is taken; give the"
        " time or the SVN to settle it."
    ),
    "later": "The satellite metadata is older than {}, and the PRN may have passed on since.",
}


class Assignment(NamedTuple):
    satellite: str  # As G08.
    svn: int
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Fleet:
    """Of one constellation."""

    assignments: tuple[Assignment, ...]  # In order of start.
    blocks: Mapping[int, str]  # By SVN.
    issued: datetime

    @cached_property
    def _by_satellite(self) -> dict[str, list[Assignment]]:
        found = defaultdict(list)
        for assignment in self.assignments:
            found[assignment.satellite].append(assignment)
        return found

    def holders(self, satellite: str, first: datetime, last: datetime) -> list[int]:
        """The SVNs that had that PRN at any time from `first` to `last`."""
        spans = self._by_satellite.get(satellite, ())
        return list(dict.fromkeys(o.svn for o in spans if o.start <= last and first < o.end))

    def _svn(self, record: Record) -> tuple[int | None, str]:
        """With the doubt about it, if any."""
        stated = record.svn
        last = record.onset + timedelta(seconds=0 if record.timed else 86399)
        if record.prn is None:
            spans = (assignment for assignment in self.assignments if assignment.svn == stated)
            flying = any(span.start <= last and record.onset < span.end for span in spans)
            return (stated, "") if flying else (None, "unknown")
        found = self.holders(record.satellite, record.onset, last)
        if not found:
            return None, "unknown"
        if stated in found:
            return stated, ""
        if stated or len(found) > 1:
            return found[0], "other" if stated else "handover"
        return found[0], "later" if record.onset > self.issued else ""

    def _identified(self, record: Record, rows_by_doubt: dict[str, dict[str, None]]) -> Record:
        svn, doubt = self._svn(record) if record.satellite or record.svn else (None, "")
        if doubt:
            rows_by_doubt[doubt][record.place] = None
        remarks = dict(record.remarks)
        for name, value in ("svn", svn), ("block", self.blocks.get(svn or 0)):
            heading = next((title for title in remarks if title.strip().lower() == name), name)
            remarks[heading] = remarks.get(heading) or str(value or "")
        return replace(record, spacecraft=svn, remarks=remarks)

    def identified(self, faults: Sequence[Fault]) -> tuple[list[Fault], list[str]]:
        """Each row gets its spacecraft, and `svn` and `block` where it has none. With cautions."""
        rows_by_doubt: dict[str, dict[str, None]] = defaultdict(dict)
        found = []
        for fault in faults:
            records = tuple(self._identified(record, rows_by_doubt) for record in fault.records)
            found.append(replace(fault, records=records))
        cautions = [_DOUBTS[why].format(named_rows([*rows])) for why, rows in rows_by_doubt.items()]
        return found, cautions

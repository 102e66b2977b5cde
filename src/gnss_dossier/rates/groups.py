"""Narrow faults, and the exposure to them, by the value in a column of the log."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gnss_dossier.rates.exposure import accumulate
from gnss_dossier.rates.history import Exposure, History, Onsets, Span
from gnss_dossier.rates.review import SHEET

BLANK = "(blank)"


@dataclass(frozen=True)
class Group:
    name: str
    faults: int
    exposure: Exposure | None = None  # None where the inputs do not give it.
    onsets: Onsets | None = None  # With an exposure: its faults, and all others that may be its.
    last_served_hours: float | None = None  # Only a table of exposure shows when that was.

    @property
    def exposure_hours(self) -> float | None:
        return self.exposure.total_hours if self.exposure else None


def _folded(text: str) -> str:
    return " ".join(text.replace("_", " ").casefold().split())


def _lookup(cells: Mapping[str, str], column: str) -> str | None:
    return next((v or BLANK for k, v in cells.items() if _folded(k) == _folded(column)), None)


def _exposures(
    history: History, spans: Mapping[str, list[Span]], satellites: Mapping[str, float]
) -> dict[str, Exposure]:
    whole = history.exposure
    found = {name: accumulate(rows, history.period) for name, rows in spans.items()}
    for name, number in satellites.items():
        hours = number * whole.watched(whole.edges)
        found[name] = Exposure(whole.edges_hours, tuple(hours.tolist()))
    return found


def group_faults(history: History, column: str, satellites: Mapping[str, float]) -> list[Group]:
    """The groups, those with most faults first. `satellites` has their mean numbers."""
    names: dict[str, str] = {}

    def named(label: str) -> str:
        """'IIR' and 'iir' are one group, under its first spelling."""
        return names.setdefault(_folded(label), label)

    records = (fault.records[0] for fault in history.faults or () if not fault.wide)
    cells = ({**r.remarks, "satellite": r.satellite, "kind": r.kind or ""} for r in records)
    labels = [named(_lookup(row, column) or BLANK) for row in cells]
    spans: dict[str, list[Span]] = defaultdict(list)
    for span in history.exposure_rows:
        label = _lookup(span.labels, column)
        if label and (name := named(label)) and span.satellite_hours:
            spans[name].append(span)
    stated = {named(label): number for label, number in satellites.items()}
    exposures = _exposures(history, spans, stated)
    if _folded(column) == "kind":  # Every satellite is exposed to every kind of fault.
        exposures = dict.fromkeys(names.values(), history.exposure) | exposures

    onsets, counts, of_fault = history.narrow_onsets, Counter(labels), np.array(labels, dtype=str)
    groups = [Group(name, counts[name]) for name in names.values() if name not in exposures]
    for name, exposure in exposures.items():
        # A fault of no stated group may be of any that was in service that day.
        serving = exposure.until(onsets.latest + 24) > exposure.until(onsets.earliest - 24)
        chosen = (of_fault == name) | (serving & (of_fault == BLANK))
        last = None
        if name in spans and name not in stated:
            last = history.period.hours_to(max(span.ends for span in spans[name]))
        groups.append(Group(name, counts[name], exposure, onsets.only(chosen), last))
    return sorted(groups, key=lambda group: (-group.faults, group.name))


def has_column(history: History, column: str) -> bool:
    records = [fault.records[0] for fault in history.faults or ()]
    # A fault that the review added lacks the log's columns.
    logged = next((record.remarks for record in records if record.sheet != SHEET), {column: ""})
    added = next((record.remarks for record in records if record.sheet == SHEET), {})
    cells = {"satellite": "", "kind": "", **logged, **added}
    return _lookup(cells, column) is not None


def has_exposure(history: History, column: str) -> bool:
    """Whether any row of the exposure table has a value in that column."""
    return any(_lookup(span.labels, column) for span in history.exposure_rows)

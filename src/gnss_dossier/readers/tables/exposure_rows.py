"""Rows of an exposure table that would add hours which nobody watched."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from itertools import accumulate, groupby

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import HOUR, Span
from gnss_dossier.readers.tables import headings
from gnss_dossier.readers.tables.outside_table import TOTAL
from gnss_dossier.readers.tables.table import Table

Spans = Sequence[Span]


def same_hours(a: float, b: float, rows: int) -> bool:
    """To within the rounding of so many rows."""
    return abs(a - b) <= min(0.5 * (rows + 1), 1e-3 * a) + 1e-9 * a


def _sums_within(spans: Spans, groups: Sequence[str], runs: bool) -> Iterator[tuple[Span, bool]]:
    """Each row that has two or more others within its time, and whether it is a sum of them.

    That is of all, of those that share a label with it, or of a run just above it.
    """
    ordered = sorted(spans, key=lambda span: (span.begins, span.ends, span.row))
    begins = [span.begins for span in ordered]
    for (start, end), same in groupby(ordered, key=lambda span: (span.begins, span.ends)):
        candidates = [span for span in same if not span.satellite and span.satellite_hours]
        near = ordered[bisect_left(begins, start) : bisect_left(begins, end)] if candidates else []
        inside = [span for span in near if span.ends <= end and span.satellite_hours]
        inside.sort(key=lambda span: span.row)
        if len(inside) < 3:
            continue
        keys = {s.row: [("", ""), *((name, s.labels[name]) for name in groups)] for s in inside}
        shares: dict[tuple[str, str], list[float]] = defaultdict(list)
        for span in inside:
            for key in keys[span.row]:
                shares[key].append(span.satellite_hours)
        sums = {key: (sum(hours), len(hours)) for key, hours in shares.items()}
        running = [0.0, *accumulate(span.satellite_hours for span in inside)]
        places = {span.row: place for place, span in enumerate(inside)}
        for span in candidates:
            hours, place = span.satellite_hours, places[span.row]
            shared = (sums[key] for key in keys[span.row])
            is_sum = any(n > 2 and same_hours(hours, total - hours, n) for total, n in shared)
            first = bisect_left(running, running[place] - hours * (1 + 1e-6))
            above = place - first > 1 and same_hours(hours, running[place] - running[first], 1)
            yield span, is_sum or (runs and above)


def totals(table: Table, spans: Spans, groups: Sequence[str], in_hours: bool) -> list[Span]:
    """The rows that are a sum of others and say so. One that does not say so is refused."""
    by_label: dict[tuple[str, ...], list[tuple[Span, bool]]] = defaultdict(list)
    for span, is_sum in _sums_within(spans, groups, in_hours):
        by_label[tuple(span.labels[name] for name in groups)].append((span, is_sum))
    declared = "group" in table.declared.values()
    found = []
    for labels, rows in by_label.items():
        if not any(labels) or any(map(TOTAL.match, labels)):
            found += [s for s, is_sum in rows if is_sum and (groups or "satellite" in s.labels)]
        # A small whole number can be such a sum by chance, but hardly in every span of time.
        elif all(is_sum for _, is_sum in rows) and not declared:
            setting = table.options.setting({groups[0]: "group"})
            problem = "its hours equal the sum of other rows in its time, so it looks like a total"
            cure = f"Delete it, or it counts twice. Only if it is a group itself, set {setting}."
            raise table.error(rows[0][0].row, f"{problem}. {cure}", ignoring=setting)
    return found


def peak_satellites(spans: Collection[Span]) -> tuple[float, datetime | None]:
    """The most satellites that the rows imply at one time, and that time."""
    steps: dict[datetime, float] = defaultdict(float)
    for span in spans:
        satellites = span.satellite_hours / ((span.ends - span.begins) / HOUR)
        steps[span.begins] += satellites
        steps[span.ends] -= satellites
    times = sorted(steps)
    return max(zip(accumulate(steps[t] for t in times), times, strict=True), default=(0.0, None))


def first_overlap(spans: Sequence[Span], key: Callable[[Span], object]) -> tuple[Span, Span] | None:
    """The first two rows with the same key that share any time."""
    latest: dict[object, Span] = {}
    for span in sorted(spans, key=lambda span: span.begins):
        before = latest.get(key(span))
        if before and span.begins < before.ends:
            return before, span
        latest[key(span)] = span
    return None


def _unlabelled_overlap(spans: Sequence[Span], labels: Sequence[str]) -> tuple[Span, Span] | None:
    """A row with a label, and one without in the same time, which may well include it."""
    latest: dict[bool, Span] = {}
    for span in sorted((s for s in spans if s.satellite_hours), key=lambda span: span.begins):
        labelled = any(span.labels.get(name) for name in labels)
        if (other := latest.get(not labelled)) and span.begins < other.ends:
            return (span, other) if labelled else (other, span)
        latest[labelled] = max(latest.get(labelled, span), span, key=lambda s: s.ends)
    return None


def check_overlaps(table: Table, spans: Sequence[Span], groups: Sequence[str]) -> None:
    """Stop where hours would count twice. Groups that overlap get a caution."""

    def refuse(pair: tuple[Span, Span] | None, cure: str) -> None:
        if pair:
            problem = f"it overlaps row {pair[0].row}, so hours would count twice."
            raise table.error(pair[1].row, f"{problem} {cure}")

    labels = ["satellite", *groups]
    refuse(
        first_overlap(spans, lambda s: tuple(s.labels.get(name, "").casefold() for name in labels)),
        "A last day counts whole. Rows for different groups of satellites need a column that tells"
        f" them apart, which {table.options.key}.columns can name as a group.",
    )
    vehicles = [name for name in groups if headings.key(name) == "svn"]
    by_satellite: dict[str, list[Span]] = defaultdict(list)
    for span in spans:
        names = [span.satellite, *(f"SVN {span.labels[n]}" for n in vehicles if span.labels[n])]
        for name in names if span.satellite else ():
            by_satellite[name].append(span)
    for name, its_spans in by_satellite.items():
        copy = first_overlap(its_spans, lambda s: (s.begins, s.ends, s.satellite_hours or s.row))
        refuse(copy, f"Both give {name} the same hours. Delete the copy.")
        if peak_satellites(its_spans)[0] > 1 + 1e-6:
            cure = f"Together they give {name} more hours than there were."
            refuse(first_overlap(its_spans, lambda _: 0), cure)
    if "group" not in table.declared.values():
        cure = "If it is a total, delete it. Otherwise name its satellite or group."
        refuse(_unlabelled_overlap(spans, labels), cure)
    if not by_satellite and first_overlap(spans, lambda _: 0):
        columns = ", ".join(map(quoted, groups))
        table.caution(f"Rows of the exposure overlap, and are added as groups by {columns}.")

"""Rows of an exposure table that would add hours which nobody watched."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from itertools import accumulate, groupby

from gnss_dossier.errors import quoted
from gnss_dossier.rates.exposure import Span
from gnss_dossier.rates.history import HOUR
from gnss_dossier.readers.tables import classes, dates
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.table import Table, filled, has_word

TOTAL = re.compile(
    r"(sub|grand |overall"
    r" )?-?totals?\b|totale|sum(me|ma)?\b|all\b|overall|gesamt|insgesamt|итого|всего"
    r"|合计|总计|合計|.*\btotal$",
    re.IGNORECASE,
)
_HEALTHY = re.compile(
    r"healthy|usable|ok|operational|active|nominal|in service|available|good|gesund|sain"
)
_UNHEALTHY = re.compile(
    r"(un|not"
    r" |non-?)(healthy|usable|operational|available)|outage|marginal|maintenance|inactive|spare"
    r"|reserve|(in )?test(ing)?|(de)?commission(ing|ed)|retired|out of service|down|off|ungesund"
)
_GROUP = r"block|plane|slot|group|orbit|shell|generation|batch|svn?\b|sat|prn"
_NO_GROUP = (
    r"remark|note|comment|source|descri|no\b|nr\b|id\b|row|index|number|item|export|version|rev|updat"
    r"|creat|author|status|file|signal|freq|station|receiver|bemerk"
)


def unhealthy_rows(table: Table) -> set[int]:
    """By a column that gives each row's health, whatever its heading."""
    found = set()
    for index in [
        *table.undeclared(),
        *([table.fields["health"]] if "health" in table.fields else []),
    ]:
        heading = table.header[index]
        cells = {row: classes.folded(filled(cells[index])) for row, cells in table.rows}
        values = set(cells.values()) - {""}
        healthy, unhealthy = (
            {v for v in values if form.fullmatch(v)} for form in (_HEALTHY, _UNHEALTHY)
        )
        asks = (
            has_word("health|usable|unhealthy|unusable", heading) or index in table.fields.values()
        )
        if asks:
            yes, no = values & classes.YES, values & classes.NO
            negated = has_word("unhealthy|unusable", heading)
            healthy, unhealthy = (
                healthy | (no if negated else yes),
                unhealthy | (yes if negated else no),
            )
        amounts = has_word(r"hours?|h\b|hrs|time|%|percent|share", heading.replace("_", " "))
        rest = values - healthy - unhealthy
        if amounts and has_word(
            "unhealthy|unusable|outage|down|maint|gap|missing", heading.replace("_", " ")
        ):
            _check_lost_hours(table, heading, cells)
        elif (
            rest
            and (unhealthy or (asks and len(values) > 1))
            and not has_word("remark|note|comment", heading)
        ):
            row = next(row for row, value in cells.items() if value in rest)
            raise table.error(
                row,
                f"{quoted(heading)} seems to give the health, but"
                f" {quoted(dict(table.rows)[row][index])}"
                " is not known. Write healthy or unhealthy. If it is something else, set"
                f" {table.options.setting({heading: TEXT})}.",
            )
        elif unhealthy and rest:
            rows = (row for row, value in cells.items() if value in unhealthy)
            table.caution_rows(f"that {quoted(heading)} may mark as unhealthy", rows, "They count.")
        elif unhealthy or (asks and healthy):
            found |= {row for row, value in cells.items() if value in unhealthy}
            table.fields.setdefault("health", index)
    return found


def _check_lost_hours(table: Table, heading: str, cells: dict[int, str]) -> None:
    amount = table.heading("hours" if "hours" in table.fields else "satellites")
    lost = [row for row, value in cells.items() if re.search("[1-9]", value)]
    if lost and not has_word("healthy", amount.replace("_", " ")):
        raise table.error(
            lost[0],
            f"{quoted(heading)} looks like hours that are no exposure, and {quoted(amount)} may"
            " include them. Take them out. Once that column has healthy hours alone, set"
            f" {table.options.setting({heading: TEXT})}.",
        )


def group_columns(table: Table) -> list[str]:
    """Those that can tell overlapping rows apart. A row's number, a date or a remark cannot."""

    def is_group(index: int) -> bool:
        heading = table.header[index].replace("_", " ")
        if index in table.declared or has_word(_GROUP, heading):
            return table.declared.get(index) != TEXT
        values = {cells[index] for _, cells in table.rows} - {""}
        plain = (re.fullmatch(r"[\d.,:%\s]+", value) or dates.is_date(value) for value in values)
        return not (has_word(_NO_GROUP, heading) or all(plain))

    return [table.header[index] for index in table.unread() if is_group(index)]


def same_hours(a: float, b: float, rows: int) -> bool:
    """To within the rounding of so many rows."""
    return abs(a - b) <= min(0.5 * (rows + 1), 1e-3 * a) + 1e-9 * a


def _sums_within(
    spans: Sequence[Span], groups: Sequence[str], runs: bool
) -> Iterator[tuple[Span, bool]]:
    """Each row that has two or more others within its time, and whether it is a sum of them.

    That is of all, of those that share a label with it, or of a run just above it.
    """
    ordered = sorted(spans, key=lambda span: (span.begins, span.ends, span.row))
    begins = [span.begins for span in ordered]
    for (start, end), same in groupby(ordered, key=lambda span: (span.begins, span.ends)):
        own = [span for span in same if not span.satellite and span.satellite_hours]
        near = ordered[bisect_left(begins, start) : bisect_left(begins, end)] if own else []
        inside = sorted(
            (s for s in near if s.ends <= end and s.satellite_hours), key=lambda s: s.row
        )
        if len(inside) < 3:
            continue
        sums: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0, 0])
        for span in inside:
            for key in [("", ""), *((name, span.labels[name]) for name in groups)]:
                sums[key][0] += span.satellite_hours
                sums[key][1] += 1
        running = [0.0, *accumulate(span.satellite_hours for span in inside)]
        places = {span.row: place for place, span in enumerate(inside)}
        for span in own:
            hours, place = span.satellite_hours, places[span.row]
            keys = [("", ""), *((name, span.labels[name]) for name in groups)]
            shared = any(
                n > 2 and same_hours(hours, total - hours, int(n))
                for total, n in map(sums.__getitem__, keys)
            )
            first = bisect_left(running, running[place] - hours * (1 + 1e-6))
            above = (
                runs and place - first > 1 and same_hours(hours, running[place] - running[first], 1)
            )
            yield span, shared or above


def totals(
    table: Table, spans: Sequence[Span], groups: Sequence[str], in_hours: bool
) -> list[Span]:
    """The rows that are a sum of others and say so. One that does not say so is refused."""
    by_label: dict[tuple[str, ...], list[tuple[Span, bool]]] = defaultdict(list)
    for span, is_sum in _sums_within(spans, groups, in_hours):
        by_label[tuple(span.labels[name] for name in groups)].append((span, is_sum))
    declared = "group" in table.declared.values()
    found = []
    for labels, rows in by_label.items():
        if not any(labels) or any(map(TOTAL.match, labels)):
            found += [
                span for span, is_sum in rows if is_sum and (groups or "satellite" in span.labels)
            ]
        # A small whole number can be such a sum by chance, but hardly in every span of time.
        elif all(is_sum for _, is_sum in rows) and not declared:
            setting = table.options.setting({groups[0]: "group"})
            raise table.error(
                rows[0][0].row,
                "its hours equal the sum of other rows in the same time, so it looks like a total,"
                " which would count twice. Delete it. Only if it is a group of its own, set"
                f" {setting}.",
                ignoring=setting,
            )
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
    latest: dict[object, Span] = {}
    for span in sorted(spans, key=lambda span: span.begins):
        before = latest.get(key(span))
        if before and span.begins < before.ends:
            return before, span
        latest[key(span)] = span
    return None


def check_overlaps(table: Table, spans: Sequence[Span], groups: Sequence[str]) -> None:
    def refuse(pair: tuple[Span, Span] | None, cure: str) -> None:
        if pair:
            problem = f"it overlaps row {pair[0].row}, so hours would count twice."
            raise table.error(pair[1].row, f"{problem} {cure}")

    refuse(
        first_overlap(spans, lambda s: (s.labels.get("satellite"), *map(s.labels.get, groups))),
        "A last day counts whole. Rows for different groups of satellites need a column that tells"
        f" them apart, which {table.options.key}.columns can name as a group.",
    )
    by_satellite: dict[str, list[Span]] = defaultdict(list)
    for span in spans:
        by_satellite[span.satellite].append(span)
    unnamed = by_satellite.pop("", [])
    for name, own in by_satellite.items():
        refuse(
            first_overlap(own, lambda s: (s.begins, s.ends, s.satellite_hours or s.row)),
            "Delete the copy.",
        )
        if peak_satellites(own)[0] > 1 + 1e-6:
            refuse(
                first_overlap(own, lambda _: 0),
                f"Together they give {name} more hours than there were.",
            )
    for span in unnamed if "group" not in table.declared.values() else ():
        unlabelled = not any(span.labels.get(name) for name in ("satellite", *groups))
        if unlabelled and (by_satellite or groups) and span.satellite_hours:
            labelled = (
                s for s in spans if any(s.labels.get(name) for name in ("satellite", *groups))
            )
            other = next(
                (s for s in labelled if s.begins < span.ends and span.begins < s.ends), None
            )
            refuse(
                (other, span) if other else None,
                "If it is a total, delete it. Otherwise name its satellite or group.",
            )
    if not by_satellite and first_overlap(spans, lambda _: 0):
        columns = ", ".join(map(quoted, groups))
        table.caution(f"Rows of the exposure overlap, and are added as groups by {columns}.")

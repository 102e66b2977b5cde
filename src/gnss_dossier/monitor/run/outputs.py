"""What `monitor` writes: a fault log, an exposure table, and parameter sets that build."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import chain
from typing import Any

from gnss_dossier.monitor.day.candidates import CANDIDATE, CONFIRMING, LEAD, OUTAGE
from gnss_dossier.monitor.day.samples import Event
from gnss_dossier.monitor.day.summary import Findings, Run
from gnss_dossier.monitor.run import page, review
from gnss_dossier.orbits.timescales import DAY_S, calendar, utc

NOTICES, METADATA = {"gps": "found-notices.zip", "galileo": "found-nagus.zip"}, "found-metadata.snx"
_TABLES = "faults.csv", "exposure.csv", "gaps.csv", "suspects.csv"
# All but review.csv and the sets, which are the user's too.
NAMES = (*_TABLES, page.NAME, "monitoring.json", *NOTICES.values(), METADATA)


def as_csv(rows: Iterable[Sequence[object]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    # Without the mark, Excel would take UTF-8 for its own code page.
    return buffer.getvalue().encode(
        "ascii" if buffer.getvalue().isascii() else "utf-8-sig", "replace"
    )


def _csv(header: str, rows: Iterable[Sequence[object]]) -> bytes:
    return as_csv(chain([header.split(",")], rows))


def _fault_row(event: Event) -> list[object]:
    least_s, most_s = event.duration_range_s
    unseen = [] if event.bracketed else ["an end was not seen, so it may have lasted longer"]
    return [
        utc(event.first_s),
        event.satellite,
        event.kind,
        event.scope,
        f"{most_s / 60:.2f}",
        event.shared_name,
        utc(event.sound_before_s) if event.sound_before_s else "",
        f"{least_s / 60:.2f}",
        f"{event.peak_m:.1f}",
        f"{event.threshold_m:.1f}",
        "; ".join([*unseen, *event.evidence.remarks]),
    ]


def period_of(found: Findings, sheet: review.Sheet) -> tuple[date, date]:
    """The days of the files. It still holds a confirmed fault whose files were taken away."""
    days = [calendar(day * DAY_S).date() for day in found.summary.days]
    # A fault at midnight of GPS time begins on the day before in UTC.
    days += [utc(event.first_s).date() for event in (*found.events, *found.leads)]
    days += [
        review.name_in(row).onset.date()
        for row in sheet.rows
        if row["candidate"][0] == found.summary.system
        and review.verdict(row) in CONFIRMING
        and review.listed_as(row) in (CANDIDATE, LEAD, OUTAGE)
    ]
    return min(days), max(days)


def parameter_sets(
    findings: Mapping[str, Findings], sheet: review.Sheet, further: Mapping[str, dict[str, Any]]
) -> dict[str, dict[str, Any]]:
    """For each constellation that has an exposure. `further` are more keys for each."""
    sets = {}
    for name, found in findings.items():
        if sum(hours for *_, hours in found.exposure) >= 1:
            period = dict(zip(("start", "end"), map(str, period_of(found, sheet)), strict=True))
            sets[name] = {
                "format": 1,
                "constellation": name,
                "period": period,
                "exposure": "exposure.csv",
                "faults": {"file": "faults.csv", "review": review.NAME, "covers": period},
                **further.get(name, {}),
                "parts": ["bayesian_rates", "araim_probabilities", "monitoring"],
                "monitoring": {"results": "monitoring.json", "constellation": name},
            }
    return sets


def candidates(findings: Mapping[str, Findings]) -> list[Event]:
    """The events of all constellations, in order of onset."""
    events = (event for found in findings.values() for event in found.events)
    return sorted(events, key=lambda event: (event.first_s, event.satellite))


def for_review(findings: Mapping[str, Findings]) -> list[Event]:
    """The candidates; then each constellation's first lead, then its second, and so on."""
    ranked = (pair for found in findings.values() for pair in enumerate(found.leads))
    return [*candidates(findings), *(lead for _, lead in sorted(ranked, key=lambda p: p[0]))]


def contents(
    findings: Mapping[str, Findings], run: Run, sheet: review.Sheet, spared: Sequence[Sequence[str]]
) -> dict[str, bytes]:
    """Each file by its name. `spared` are the outages that the review does not ask about."""
    gaps = sorted(
        (g for found in findings.values() for g in found.gaps),
        key=lambda g: (g.from_s, g.satellite),
    )
    exposure = (
        # In GPS time, within its own day, so that no row reaches outside the period.
        (
            calendar(max(begins, (begins + 30) // DAY_S * DAY_S)),
            calendar(min(ends, (begins + 30) // DAY_S * DAY_S + DAY_S)),
            name,
            f"{hours:.6f}",
        )
        for name, found in findings.items()
        for begins, ends, hours in found.exposure
    )
    return {
        "faults.csv": _csv(
            "onset,satellite,kind,scope,duration_min,event,last_sound,shortest_min,peak_m,threshold_m,remark",
            map(_fault_row, candidates(findings)),
        ),
        "exposure.csv": _csv("start,end,constellation,satellite_hours", exposure),
        "gaps.csv": _csv(
            "start,end,satellite,reason",
            ((utc(g.from_s), utc(g.until_s), g.satellite, g.reason) for g in gaps),
        ),
        "suspects.csv": _csv(
            "reference_time,satellite,reason,record",
            (
                (utc(time_s), name, why, f"in {where}")
                for found in findings.values()
                for name, time_s, why, where in found.suspects
            ),
        ),
        page.NAME: page.page(sheet.rows, for_review(findings), findings, spared),
        "monitoring.json": run.as_json(),
    }

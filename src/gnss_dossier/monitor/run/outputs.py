"""What `monitor` writes: a fault log, an exposure table, and parameter sets that build."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import chain

from gnss_dossier.display import words
from gnss_dossier.monitor.day.events import Event
from gnss_dossier.monitor.day.samples import CONSTELLATIONS
from gnss_dossier.monitor.day.summary import Findings, Run, Summary
from gnss_dossier.monitor.run import page, review
from gnss_dossier.orbits.timescales import DAY_S, calendar, utc
from gnss_dossier.readers.yaml_file import dump_yaml

# All but review.csv, which is the user's.
NAMES = (
    "faults.csv",
    "exposure.csv",
    "gaps.csv",
    "suspects.csv",
    page.NAME,
    "monitoring.json",
    "params.yml",
    *(f"params-{name}.yml" for name in CONSTELLATIONS.values()),
)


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


def _note(summary: Summary, period_days: int, lost_days: int, glonass_threshold_m: float) -> str:
    """For the first page of the dossier."""
    said = [
        f"Found by comparing broadcast with precise orbits every {summary.step_s:g} s or less; a"
        " shorter fault can be missed, and each duration is the longest that the samples allow.",
        f"In the time that the files cover, {words.share(summary.unwatched_share)} of the healthy"
        " satellite-hours were not watched.",
    ]
    if (covered := (summary.covered_hours or 0) / (24 * period_days)) < 0.999:
        whole = 1 - covered * (1 - summary.unwatched_share)
        said.append(
            "Over the whole period, and at the same number of satellites, that share is"
            f" {words.share(whole)}."
        )
    if lost_days:
        said.append(f"The files of {words.counted(lost_days, 'day')} could not be used.")
    if summary.system == "R":
        said.append(f"A fault is an error above {glonass_threshold_m:g} m.")
    return " ".join(said)


def _parameter_set(name: str, found: Findings, run: Run, glonass_threshold_m: float) -> bytes:
    # A fault at midnight of GPS time begins on the day before in UTC.
    days: list[date] = [calendar(day * DAY_S).date() for day in found.summary.days]
    length = (days[-1] - days[0]).days + 1
    days += [utc(event.first_s).date() for event in found.events]
    period = {"start": str(min(days)), "end": str(max(days))}
    note = _note(found.summary, length, run.lost_days or 0, glonass_threshold_m)
    values = {
        "format": 1,
        "constellation": name,
        "period": period,
        "exposure": "exposure.csv",
        "faults": {"file": "faults.csv", "review": review.NAME, "covers": period, "note": note},
        "parts": ["bayesian_rates", "araim_probabilities", "monitoring"],
        "monitoring": {"results": "monitoring.json", "constellation": name},
    }
    return dump_yaml(values).encode()


def candidates(findings: Mapping[str, Findings]) -> list[Event]:
    """The events of all constellations, in order of onset."""
    events = (event for found in findings.values() for event in found.events)
    return sorted(events, key=lambda event: (event.first_s, event.satellite))


def _page(findings: Mapping[str, Findings], verdicts: Mapping[str, str]) -> bytes:
    """Those that still need a decision come first."""
    events = sorted(candidates(findings), key=lambda e: bool(verdicts.get(review.name_of(e))))
    shown = events[: page.MOST_SHOWN]
    close_ups = (findings[CONSTELLATIONS[event.satellite[0]]].close_up(event) for event in shown)
    return page.page(close_ups, len(events) - len(shown))


def contents(
    findings: Mapping[str, Findings],
    run: Run,
    verdicts: Mapping[str, str],
    glonass_threshold_m: float,
) -> dict[str, bytes]:
    """Each file by its name. `params.yml` is for the first constellation that has an exposure."""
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
    files = {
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
        page.NAME: _page(findings, verdicts),
        "monitoring.json": run.as_json(),
    }
    usable = [
        name for name, found in findings.items() if sum(hours for *_, hours in found.exposure) >= 1
    ]
    for place, name in enumerate(usable):
        files[f"params-{name}.yml" if place else "params.yml"] = _parameter_set(
            name, findings[name], run, glonass_threshold_m
        )
    return files

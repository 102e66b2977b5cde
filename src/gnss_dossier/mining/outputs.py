"""What `monitor` writes: a fault log, an exposure table, and parameter sets that build."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from gnss_dossier.monitor.events import Event
from gnss_dossier.monitor.summary import Findings, Run
from gnss_dossier.orbits.timescales import DAY_S, calendar, utc
from gnss_dossier.readers.yaml_file import dump_yaml

FIXED_NAMES = (
    "faults.csv",
    "exposure.csv",
    "gaps.csv",
    "suspects.csv",
    "monitoring.json",
    "params.yml",
)


def _csv(header: str, rows: Iterable[Sequence[object]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows([header.split(","), *rows])
    return buffer.getvalue().encode()


def _fault_row(event: Event) -> list[object]:
    least_s, most_s = event.duration_range_s
    return [
        utc(event.first_s),
        event.satellite,
        event.kind,
        "wide" if event.wide else "narrow",
        f"{most_s / 60:.2f}",
        f"{event.satellite[0]}-wide-{event.wide}" if event.wide else "",
        utc(event.sound_before_s) if event.sound_before_s else "",
        f"{least_s / 60:.2f}",
        f"{event.peak_m:.1f}",
        f"{event.threshold_m:.1f}",
        "" if event.bracketed else "an end was not seen, so it may have lasted longer",
    ]


def _parameter_set(name: str, found: Findings, glonass_threshold_m: float) -> bytes:
    # A fault at midnight of GPS time begins on the day before in UTC.
    days: list[date] = [calendar(day * DAY_S).date() for day in found.summary.days]
    days += [utc(event.first_s).date() for event in found.events]
    period = {"start": str(min(days)), "end": str(max(days))}
    hours = found.summary.hours
    unseen = hours["no_clock"] + hours["no_orbit"] + hours["suspect"]
    note = (
        f"Found by comparing broadcast with precise orbits every {found.summary.step_s:g} s or"
        " less; a shorter fault can be missed, and each duration is the longest that the samples"
        f" allow. A further {unseen:,.1f} healthy satellite-hours could not be compared."
        + f" A fault is an error above {glonass_threshold_m:g} m."
        * (name == "glonass")
    )
    values = {
        "format": 1,
        "constellation": name,
        "period": period,
        "exposure": "exposure.csv",
        "faults": {"file": "faults.csv", "covers": period, "note": note},
        "parts": ["bayesian_rates", "araim_probabilities", "monitoring"],
        "monitoring": {"results": "monitoring.json", "constellation": name},
    }
    return dump_yaml(values).encode()


def contents(
    findings: Mapping[str, Findings], run: Run, glonass_threshold_m: float
) -> dict[str, bytes]:
    """Each file by its name. `params.yml` is for the first constellation that has an exposure."""
    events = sorted(
        (e for found in findings.values() for e in found.events),
        key=lambda e: (e.first_s, e.satellite),
    )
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
            map(_fault_row, events),
        ),
        "exposure.csv": _csv("start,end,constellation,satellite_hours", exposure),
        "gaps.csv": _csv(
            "start,end,satellite,reason",
            ((utc(g.from_s), utc(g.until_s), g.satellite, g.reason) for g in gaps),
        ),
        "suspects.csv": _csv(
            "reference_time,satellite,reason",
            (
                (utc(time_s), name, why)
                for found in findings.values()
                for name, time_s, why in found.suspects
            ),
        ),
        "monitoring.json": json.dumps(run.plain(), allow_nan=False).encode(),
    }
    usable = [
        name for name, found in findings.items() if sum(hours for *_, hours in found.exposure) >= 1
    ]
    for place, name in enumerate(usable):
        files[f"params-{name}.yml" if place else "params.yml"] = _parameter_set(
            name, findings[name], glonass_threshold_m
        )
    return files

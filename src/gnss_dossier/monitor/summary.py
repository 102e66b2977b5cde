"""What a dossier shows of a run of the monitor. Its size does not grow with the days."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from gnss_dossier.monitor.compare import THRESHOLD_SIGMAS, Samples, Status
from gnss_dossier.monitor.events import GAP_REASONS, Event, Gap, Joiner
from gnss_dossier.orbits.timescales import DAY_S

BIN_M = 0.02
CHART_COLUMNS, MOST_LISTED, MOST_CLOSE_UPS = 288, 200, 12
_CLOSE_UP_S, _CLOSE_UP_POINTS = 2 * 3600, 200


@dataclass
class Histogram:
    """Worst-user errors of one satellite at one URA, without a fault. Bin n starts at n BIN_M."""

    satellite: str
    ura_m: float
    bins: list[int]
    counts: list[int]


@dataclass
class CloseUp:
    event: Event
    time_s: list[float]
    error_m: list[float | None]
    status: list[int]


@dataclass
class Summary:
    """Of one constellation."""

    system: str
    days: list[int]  # From the GPS epoch.
    step_s: float  # The longest.
    hours: dict[str, float]  # By status.
    medians_m: dict[str, float]  # The median over the days of each day's median size of error.
    chart: dict[str, str]  # For each satellite, a digit for the worst status in each column.
    histograms: list[Histogram]
    events: int
    close_ups: list[CloseUp]
    gaps: list[Gap]  # Those that matter most.
    suspects: list[tuple[str, float, str]]
    notes: list[str]


@dataclass
class Findings:
    summary: Summary
    events: list[Event]
    gaps: list[Gap]
    suspects: list[tuple[str, float, str]]
    exposure: list[tuple[float, float, float]]  # For each day: from, until and satellite-hours.


def summarise(system: str, days: Sequence[int], load: Callable[[int], Samples]) -> Findings:
    """`load` gives a day's samples, so that only one day is held at a time."""
    joiner, exposure, medians, suspects = Joiner(), [], [], []
    hours, notes, step_s = np.zeros(len(Status)), Counter[str](), 0.0
    chart: dict[str, np.ndarray] = defaultdict(lambda: np.full(CHART_COLUMNS, -1))
    histograms: dict[tuple[str, float], Counter[int]] = defaultdict(Counter)
    for place, number in enumerate(days):
        day = load(number)
        joiner.add(day, THRESHOLD_SIGMAS[system])
        step_s = max(step_s, day.step_s)
        hours += np.bincount(day.status.ravel(), minlength=len(Status)) * day.step_s / 3600
        notes.update(day.notes)
        suspects += day.suspects
        if day.compared.any():
            seen_s = day.time_s[day.compared.any(axis=1)]
            exposure.append(
                (
                    float(seen_s[0]),
                    float(seen_s[-1]) + day.step_s,
                    day.compared.sum() * day.step_s / 3600,
                )
            )
            errors = day.errors_m[day.compared]
            medians.append(
                np.median(
                    np.column_stack([np.abs(errors), np.linalg.norm(errors[:, :3], axis=1)]), axis=0
                )
            )
        # A sample paints every column that it touches.
        elapsed_s = np.clip(
            day.time_s[:, None] - number * DAY_S + np.arange(0, day.step_s, 300), 0, DAY_S - 1
        )
        columns = ((place + elapsed_s / DAY_S) * CHART_COLUMNS / len(days)).astype(int)
        for column, name in enumerate(day.satellites):
            np.maximum.at(chart[name], columns, day.status[:, column, None])
            sound = day.status[:, column] == Status.NOMINAL
            ura, bins = (
                day.ura_m[sound, column].round(2),
                np.floor(day.errors_m[sound, column, 4] / BIN_M),
            )
            for value in np.unique(ura):
                histograms[name, float(value)].update(bins[ura == value].astype(int).tolist())
    events, ranks = joiner.finished(), list(GAP_REASONS.values())
    gaps = sorted(
        joiner.gaps, key=lambda gap: (ranks.index(gap.reason), gap.from_s - gap.until_s, gap.from_s)
    )
    names = ["radial", "along", "cross", "clock", "worst_user", "orbit_3d"]
    summary = Summary(
        system,
        list(days),
        step_s,
        {status.name.lower(): float(hours[status]) for status in Status},
        dict(zip(names, np.median(medians, axis=0).tolist(), strict=True)) if medians else {},
        {name: "".join(str(s) if s >= 0 else " " for s in chart[name]) for name in sorted(chart)},
        [
            Histogram(*key, sorted(found), [found[n] for n in sorted(found)])
            for key, found in sorted(histograms.items())
        ],
        len(events),
        [_close_up(event, days, load) for event in events[:MOST_CLOSE_UPS]],
        gaps[:MOST_LISTED],
        suspects[:MOST_LISTED],
        [
            note + f" ({n} of {len(days)} days)" * (len(days) > 1)
            for note, n in notes.most_common(20)
        ],
    )
    return Findings(summary, events, joiner.gaps, suspects, exposure)


def _close_up(event: Event, days: Sequence[int], load: Callable[[int], Samples]) -> CloseUp:
    begins, ends = (
        event.first_s - _CLOSE_UP_S,
        min(event.last_s, event.first_s + 2 * DAY_S) + _CLOSE_UP_S,
    )
    rows: list[tuple[float, float, int]] = []
    for day in map(load, (number for number in days if begins // DAY_S <= number <= ends // DAY_S)):
        if event.satellite in day.satellites:
            near, column = (
                (day.time_s >= begins) & (day.time_s <= ends),
                day.satellites.index(event.satellite),
            )
            rows += zip(
                day.time_s[near].tolist(),
                day.errors_m[near, column, 4].tolist(),
                day.status[near, column].tolist(),
                strict=True,
            )
    times, errors, statuses = zip(*rows[:: len(rows) // _CLOSE_UP_POINTS + 1], strict=True)
    return CloseUp(
        event, list(times), [None if np.isnan(e) else round(e, 3) for e in errors], list(statuses)
    )


@dataclass
class Run:
    """The content of monitoring.json."""

    format: int
    generated: bool
    constellations: dict[str, Summary]
    files: list[tuple[str, str]]  # Each input's name and SHA-256.
    problems: list[str]  # Days and files that were left out.
    skipped: dict[str, int]  # Records of other systems and message types.

    def plain(self) -> dict[str, object]:
        return asdict(self)

"""What a dossier shows of a run of the monitor. Its size hardly grows with the days."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from itertools import pairwise
from typing import Any

import numpy as np

from gnss_dossier.monitor.day.events import Flagging, Gap, Joiner
from gnss_dossier.monitor.day.leads import Finder
from gnss_dossier.monitor.day.samples import CHARTED, GAP_REASONS, Event, Samples, Status, median
from gnss_dossier.monitor.day.wide_faults import with_causes
from gnss_dossier.orbits.timescales import DAY_S, calendar

BIN_M, BINS_MERGED = 0.02, 5  # A year's bins are wider, to keep the file small.
CHART_COLUMNS, MOST_LISTED, MOST_CLOSE_UPS = 288, 200, 12
_CLOSE_UP_S, _CLOSE_UP_POINTS, _FILES_NAMED = 2 * 3600, 200, 2
_OF_ONE_WIDE = 3
_UNWATCHED = ("no_message", "no_orbit", "no_clock", "suspect")

Load = Callable[[int], Samples]  # A day's samples, so that only a few days are held at a time.
Origin = tuple[str, str, str, str]  # A fetched file's hash, address, any mirror, and time.


@dataclass
class Histogram:
    """Worst-user errors of one satellite at one URA, without a fault. Bin n starts at n BIN_M."""

    satellite: str
    ura_m: float
    bins: list[int]
    counts: list[int]
    seconds: list[int] | None = None  # The time that they stand for. Older files lack it.


@dataclass
class CloseUp:
    event: Event
    time_s: list[float]
    error_m: list[float | None]
    status: list[int]


@dataclass
class Lead:
    satellite: str
    first_s: float
    longest_s: float  # Were it a fault.
    doubt: str


@dataclass
class Summary:
    """Of one constellation. The fields with a default are absent from older files."""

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
    suspects: list[tuple[str, float, str]]  # The first.
    notes: list[str]
    gap_hours: dict[str, float] = field(default_factory=dict)  # By reason.
    suspects_by_reason: dict[str, int] = field(default_factory=dict)
    covered_hours: float | None = None  # Those for which there is a precise product.
    leads: list[Lead] | None = None  # All, those that matter most first.
    flaggings: list[Flagging] = field(default_factory=list)
    open_ended: int = 0  # Candidates whose start or end was not seen.
    years: dict[int, list[Histogram]] = field(default_factory=dict)  # Without URAs or counts.

    @property
    def watched_hours(self) -> float:
        return self.hours["nominal"] + self.hours["fault"]

    @property
    def unwatched_share(self) -> float:
        """Of the healthy hours that the products cover. Without a message, health is presumed."""
        unwatched = sum(self.hours[status] for status in _UNWATCHED)
        return unwatched / (unwatched + self.watched_hours) if unwatched else 0.0


@dataclass
class Findings:
    summary: Summary
    events: list[Event]
    gaps: list[Gap]
    suspects: list[tuple[str, float, str, str]]
    exposure: list[tuple[float, float, float]]  # For each day: from, until and satellite-hours.
    load: Load
    leads: list[Event] = field(default_factory=list)  # Those that matter most first.

    def close_up(self, event: Event) -> CloseUp:
        return _close_up(event, self.summary.days, self.load)


class _Totals:
    """What is added up over the days."""

    def __init__(self, days: int) -> None:
        self._days = days
        self.hours, self.covered_hours, self.step_s = np.zeros(len(Status)), 0.0, 0.0
        self.chart: dict[str, np.ndarray] = defaultdict(lambda: np.full(CHART_COLUMNS, -1))
        self.bins: dict[tuple[int, str, float, int], Counter[int]] = defaultdict(Counter)
        self.exposure: list[tuple[float, float, float]] = []
        self.medians: list[dict[str, float]] = []
        self.notes: dict[str, list[list[str]]] = defaultdict(list)  # Each day's files.

    def add(self, day: Samples, number: int, place: int) -> None:
        step_h = day.step_s / 3600
        self.step_s = max(self.step_s, day.step_s)
        self.hours += np.bincount(day.status.ravel(), minlength=len(Status)) * step_h
        self.covered_hours += day.time_s.size * step_h
        if day.medians_m:
            self.medians.append(day.medians_m)
        for note in dict(day.notes):
            self.notes[note].append([file for text, file in day.notes if text == note])
        if (watched := day.watched).any():
            first_s, last_s = day.time_s[watched.any(axis=1)][[0, -1]].tolist()
            self.exposure.append((first_s, last_s + day.step_s, int(watched.sum()) * step_h))
        # A sample paints every column that it touches.
        elapsed_s = day.time_s[:, None] - number * DAY_S + np.arange(0, day.step_s, 300)
        shares = (place + elapsed_s.clip(0, DAY_S - 1).ravel() / DAY_S) / self._days
        columns, firsts = np.unique((shares * CHART_COLUMNS + 1e-9).astype(int), return_index=True)
        worst = np.maximum.reduceat(CHARTED[day.status].repeat(elapsed_s.shape[1], 0), firsts)
        for column, name in enumerate(day.satellites):
            self.chart[name][columns] = np.maximum(self.chart[name][columns], worst[:, column])
        if (day.status == Status.NOMINAL).any():
            self._bin(day, calendar(number * DAY_S).year)

    def _bin(self, day: Samples, year: int) -> None:
        # A sample stands for the time until its satellite's next one, or the end of the day.
        status = np.pad(day.status.T, ((0, 0), (0, 1)), constant_values=Status.NO_ORBIT).ravel()
        at, sound = np.flatnonzero(status != Status.BETWEEN), day.status.T == Status.NOMINAL
        spans = np.diff(at)[status[at[:-1]] == Status.NOMINAL]
        columns, ura_m = np.arange(len(sound)).repeat(sound.sum(1)), day.ura_m.T[sound].round(2)
        bins = np.floor(day.error_m.T[sound] / BIN_M).astype(int)
        changes = np.any([kind[1:] != kind[:-1] for kind in (columns, ura_m, spans)], axis=0)
        for first, end in pairwise([0, *(np.flatnonzero(changes) + 1).tolist(), bins.size]):
            name, each_s = day.satellites[columns[first]], round(spans.item(first) * day.step_s)
            self.bins[year, name, ura_m.item(first), each_s or 1].update(bins[first:end].tolist())

    def histograms(self) -> dict[int, list[Histogram]]:
        """By year. Year 0 is the whole run."""
        counts: dict[tuple[int, str, float], dict[int, int]] = defaultdict(lambda: defaultdict(int))
        seconds = counts.copy()
        for (year, name, ura_m, each_s), found in self.bins.items():
            key = 0, name, ura_m
            seen, whole, yearly = counts[key], seconds[key], seconds[year, name, 0]
            for n, count in found.items():
                seen[n] += count
                whole[n] += count * each_s
                yearly[n // BINS_MERGED] += count * each_s
        made = defaultdict(list)
        for key, times in sorted(seconds.items()):
            bins, seen = sorted(times), counts[key]
            samples = [seen[n] for n in bins] if seen else []
            made[key[0]].append(Histogram(*key[1:], bins, samples, [times[n] for n in bins]))
        return dict(made)

    def remarks(self) -> list[str]:
        """Each once, with the files that it is on; or their number, if it is on every day's."""
        said = []
        for note, by_day in sorted(self.notes.items(), key=lambda item: -len(item[1])):
            files = list(dict.fromkeys(file for day_files in by_day for file in day_files))
            named = ", ".join(files[:_FILES_NAMED]) + (", …" if files[_FILES_NAMED:] else "")
            days = f"{len(by_day):,} of {self._days:,} days: " if self._days > 1 else ""
            said.append(f"{note} ({days}{named})")
        return said


def summarise(
    system: str, days: Sequence[int], load: Load, outages: Sequence[tuple[str, float]] = ()
) -> Findings:
    """One constellation's findings over the days, which are loaded one at a time.

    `outages` gives the satellite and the start of each unscheduled one.
    """
    joiner, finder, totals = Joiner(), Finder(), _Totals(len(days))
    # A record near midnight is seen from both days.
    suspects: dict[tuple[str, float, str], tuple[str, float, str, str]] = {}
    for place, number in enumerate(days):
        day = load(number)
        finder.add(day)
        joiner.add(day)
        totals.add(day, number, place)
        for name, reference_s, reason, where in day.suspects:
            suspects.setdefault((name, reference_s, where), (name, reference_s, reason, where))
    events, ranks = with_causes(joiner.events), list(GAP_REASONS.values())
    leads = finder.leads(events, outages)
    gaps = sorted(
        joiner.gaps, key=lambda gap: (ranks.index(gap.reason), gap.from_s - gap.until_s, gap.from_s)
    )
    listed = sorted(suspects.values(), key=lambda suspect: suspect[1])
    hours = np.bincount(CHARTED, totals.hours)
    histograms = totals.histograms()
    summary = Summary(
        system=system,
        days=list(days),
        step_s=totals.step_s,
        hours={Status(status).name.lower(): total for status, total in enumerate(hours.tolist())},
        medians_m={
            part: float(median(np.array([medians[part] for medians in totals.medians])))
            for part in (totals.medians[0] if totals.medians else ())
        },
        chart={
            name: "".join(np.array(list("0123456789 "))[statuses].tolist())  # -1 is blank.
            for name, statuses in sorted(totals.chart.items())
        },
        histograms=histograms.pop(0, []),
        events=len(events),
        close_ups=[_close_up(event, days, load) for event in _first_few(events)],
        gaps=gaps[:MOST_LISTED],
        suspects=[suspect[:3] for suspect in listed[:MOST_LISTED]],
        notes=totals.remarks(),
        gap_hours={
            why: float(totals.hours[s]) for s, why in GAP_REASONS.items() if totals.hours[s]
        },
        suspects_by_reason=dict(Counter(_kind_of(suspect[2]) for suspect in listed).most_common()),
        covered_hours=totals.covered_hours,
        leads=[Lead(e.satellite, e.first_s, e.duration_range_s[1], e.doubt) for e in leads],
        flaggings=finder.flaggings,
        open_ended=sum(not event.bracketed for event in events),
        years=histograms,
    )
    return Findings(summary, events, joiner.gaps, listed, totals.exposure, load, leads)


def _first_few(events: Sequence[Event]) -> list[Event]:
    """So chosen that one wide fault does not take every place."""
    chosen: list[Event] = []
    for event in events:
        shown = sum(other.wide == event.wide for other in chosen) if event.wide else 0
        if len(chosen) < MOST_CLOSE_UPS and shown < _OF_ONE_WIDE:
            chosen.append(event)
    return chosen


def _kind_of(reason: str) -> str:
    return (
        "It gives the orbit of another satellite or time." if "the orbit of" in reason else reason
    )


def _close_up(event: Event, days: Sequence[int], load: Load) -> CloseUp:
    begins = event.first_s - _CLOSE_UP_S
    ends = min(event.last_s, event.first_s + 2 * DAY_S) + _CLOSE_UP_S
    name, parts = event.shown or event.satellite, []
    for day in (load(n) for n in range(int(begins // DAY_S), int(ends // DAY_S) + 1) if n in days):
        if name in day.satellites:
            column = day.satellites.index(name)
            near = (day.time_s >= begins) & (day.time_s <= ends)
            near &= day.status[:, column] != Status.BETWEEN
            parts.append((day.time_s[near], day.error_m[near, column], day.status[near, column]))
    if not parts:
        return CloseUp(event, [], [], [])
    time_s, error_m, status = map(np.concatenate, zip(*parts, strict=True))
    # Of each few samples the largest is shown, so that a short fault is not thinned away.
    size, each = np.nan_to_num(np.abs(error_m), nan=-1), time_s.size // _CLOSE_UP_POINTS + 1
    shown = [i + int(size[i : i + each].argmax()) for i in range(0, time_s.size, each)]
    errors = [None if np.isnan(e) else round(e, 3) for e in error_m[shown].tolist()]
    return CloseUp(event, time_s[shown].tolist(), errors, CHARTED[status[shown]].tolist())


@dataclass
class Run:
    """The content of monitoring.json."""

    format: int
    generated: bool
    constellations: dict[str, Summary]
    files: list[tuple[str, str]]  # Each input's name and SHA-256.
    problems: list[str]  # Days and files that were left out, the days first.
    skipped: dict[str, int]  # Records of other systems and message types.
    lost_days: int | None = None
    glonass_threshold_m: float | None = None
    noticed: dict[str, str] = field(default_factory=dict)  # By row of the review, its notices.
    origins: list[Origin] = field(default_factory=list)

    def as_json(self) -> bytes:
        # `asdict` would copy each bin of each histogram.
        return json.dumps(self, allow_nan=False, default=_fields).encode()


def _fields(value: Any) -> dict[str, Any]:
    return {member.name: getattr(value, member.name) for member in fields(value)}

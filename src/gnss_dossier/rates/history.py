"""A fault history: what was watched, for how long, and what went wrong."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gnss_dossier._support.domain import HOURS_PER_YEAR, FloatArray
from gnss_dossier.monitor.day.candidates import Name

Kind = Literal["continuous", "discrete"]
HOUR = timedelta(hours=1)


@dataclass(frozen=True)
class Period:
    """Whole days of UTC. Both the first and the last count."""

    start: date
    end: date

    @property
    def begins(self) -> datetime:
        return datetime.combine(self.start, time())

    @property
    def ends(self) -> datetime:
        """Midnight at the end of the last day."""
        return self.begins + self.hours * HOUR

    @property
    def hours(self) -> float:
        return 24.0 * ((self.end - self.start).days + 1)

    @property
    def years(self) -> float:
        return self.hours / HOURS_PER_YEAR

    @property
    def review_due(self) -> date:
        """An assessment of it stands for a year."""
        return self.end + timedelta(days=365)

    def hours_to(self, instant: datetime) -> float:
        """From the period's start."""
        return (instant - self.begins) / HOUR

    def day_at(self, hours: float) -> date:
        """The day that holds that time, or the last day for the period's very end."""
        return min((self.begins + hours * HOUR).date(), self.end)

    @property
    def year_edges_hours(self) -> FloatArray:
        """The hours at which its calendar years begin, and at which the last one ends."""
        years = range(self.start.year, self.end.year + 2)
        return np.clip([self.hours_to(datetime(year, 1, 1)) for year in years], 0, self.hours)

    def __contains__(self, instant: datetime) -> bool:
        return self.start <= instant.date() <= self.end

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"


@dataclass(frozen=True)
class Span:
    """One row: satellite-hours, evenly spread from `begins` up to `ends`."""

    row: int
    begins: datetime
    ends: datetime
    satellite_hours: float
    labels: Mapping[str, str]  # Such as its satellite or block.
    satellite: str = ""  # If it is of just one.

    def within(self, period: Period) -> "Span":
        """The part of it that is in the period, with its share of the hours."""
        begins, ends = max(self.begins, period.begins), min(self.ends, period.ends)
        hours = self.satellite_hours * ((ends - begins) / (self.ends - self.begins))
        return replace(self, begins=begins, ends=ends, satellite_hours=hours)


@dataclass(frozen=True)
class Exposure:
    """Satellite-hours accumulated by each of `edges_hours`, counted from the period's start."""

    edges_hours: tuple[float, ...]
    accumulated_hours: tuple[float, ...]

    @classmethod
    def steady(cls, period: Period, satellite_hours: float) -> "Exposure":
        """So many satellite-hours, spread evenly over the period."""
        return cls((0.0, period.hours), (0.0, satellite_hours))

    @property
    def total_hours(self) -> float:
        return self.accumulated_hours[-1]

    @cached_property
    def edges(self) -> FloatArray:
        return np.array(self.edges_hours)

    @cached_property
    def accumulated(self) -> FloatArray:
        return np.array(self.accumulated_hours)

    def without(self, stretches: Iterable[tuple[float, float]]) -> "Exposure":
        """Less one satellite for each of those, which are a beginning and a length in hours."""
        lost = sum(
            (np.clip(self.edges - begins, 0, length) for begins, length in stretches),
            0 * self.edges,
        )
        if not lost.any():
            return self
        hours = np.maximum(np.diff(self.accumulated - lost), 0)
        return Exposure(self.edges_hours, (0.0, *np.cumsum(hours).tolist()))

    def until(self, hours: ArrayLike) -> FloatArray:
        """Satellite-hours up to that time, taken as evenly spread between two edges."""
        return np.interp(np.asarray(hours, float), self.edges, self.accumulated)

    @cached_property
    def _watched_by_edge(self) -> FloatArray:
        watched = np.diff(self.edges) * (np.diff(self.accumulated) > 0)
        return np.append(0.0, np.cumsum(watched))

    @property
    def watched_hours(self) -> float:
        """Hours in which any satellite was watched."""
        return float(self._watched_by_edge[-1])

    @cached_property
    def to_wide_faults(self) -> "Exposure":
        """In hours of the whole constellation. One satellite cannot show a wide fault."""
        lengths = np.diff(self.edges)
        several = np.diff(self.accumulated) > lengths * (2 - 1e-6)
        return Exposure(self.edges_hours, (0.0, *np.cumsum(lengths * several).tolist()))

    @property
    def wide_hours(self) -> float:
        """The exposure to wide faults, taken as at least an hour."""
        return max(self.to_wide_faults.total_hours, 1.0)

    def watched(self, hours: ArrayLike) -> FloatArray:
        """The watched hours up to that time."""
        return np.interp(np.asarray(hours, float), self.edges, self._watched_by_edge)

    def when_watched(self, watched_hours: ArrayLike) -> FloatArray:
        """The time by which so many hours had been watched; the later one, across a gap."""
        return np.interp(np.asarray(watched_hours, float), self._watched_by_edge, self.edges)


@dataclass(frozen=True)
class Onsets:
    """So many faults began from `earliest` to `latest`, in hours from the period's start."""

    earliest: FloatArray
    latest: FloatArray
    counts: FloatArray
    lasted_hours: FloatArray  # NaN where the duration is not known.
    undated: int = 0  # Further faults, known only to lie in the period.

    @classmethod
    def between(cls, edges_hours: FloatArray, counts: ArrayLike) -> "Onsets":
        """From a count for each interval between the edges."""
        # Half a day in, or a mean year of 8766 h would reach across a whole year into a third.
        inset = np.minimum(12.0, np.diff(edges_hours) / 2)
        earliest, latest = edges_hours[:-1] + inset, edges_hours[1:] - inset
        return cls(earliest, latest, np.array(counts, dtype=float), np.full(inset.size, np.nan))

    @property
    def dated(self) -> int:
        return int(self.counts.sum())

    @property
    def total(self) -> int:
        return self.dated + self.undated

    def only(self, chosen: NDArray[np.bool_]) -> "Onsets":
        """The undated faults stay, since they may be among any that are chosen."""
        columns = self.earliest, self.latest, self.counts, self.lasted_hours
        earliest, latest, counts, lasted_hours = (column[chosen] for column in columns)
        return Onsets(earliest, latest, counts, lasted_hours, self.undated)

    def each(self) -> tuple[FloatArray, FloatArray]:
        """The earliest and the latest time of the first, second, ... of the dated faults."""
        counts = self.counts.astype(int)
        return np.sort(np.repeat(self.earliest, counts)), np.sort(np.repeat(self.latest, counts))


@dataclass(frozen=True)
class Record:
    """One row of a fault log. Times are UTC."""

    row: int
    onset: datetime
    timed: bool = False  # False where the log gives the day alone.
    satellite: str = ""
    constellation: str = ""  # Empty where the row does not say.
    kind: Kind | None = None
    wide: bool | None = None
    duration_hours: float | None = None
    event: str = ""
    remarks: Mapping[str, str] = field(default_factory=dict)
    sheet: str = ""  # Only where the log has several.
    either: bool = False  # Whether it is to count as narrow and as wide, until that is settled.
    stated_svn: int | None = None  # In the satellite's cell, beside its PRN.
    spacecraft: int | None = None  # Its SVN, if the satellite metadata gives one.

    @property
    def prn(self) -> int | None:
        return int(self.satellite[1:]) if re.fullmatch(r"[A-Z]\d\d", self.satellite) else None

    @property
    def svn(self) -> int | None:
        """By the metadata; or else by the log, in a column `svn` or with the satellite."""
        if self.spacecraft or self.stated_svn:
            return self.spacecraft or self.stated_svn
        cell = next((v for k, v in self.remarks.items() if k.strip().lower() == "svn"), "")
        found = re.fullmatch(r"(?i)(?:SVN|[GREC])?[ -]?(\d{1,3})(?:\.0)?", cell.strip())
        found = found or re.fullmatch(r"(?:SVN|GSAT)(\d{1,4})", self.satellite)
        return int(found[1]) if found else None

    @property
    def place(self) -> str:
        """Its row, as a message gives it."""
        return f"{self.row} of sheet {self.sheet!r}" if self.sheet else str(self.row)


@dataclass(frozen=True)
class Reading:
    """What became of each column and row of one table in a user's file."""

    key: str  # The setting that names the file.
    sheet: str
    columns: tuple[tuple[str, str], ...]  # Each heading, and what it was read as.
    rows_read: int
    passed_over: tuple[tuple[int, str], ...]  # The other rows that are not empty, and why.
    cautions: tuple[str, ...]


@dataclass(frozen=True)
class Fault:
    """One independent event: a single row, or all the rows of a wide fault in order of onset."""

    records: tuple[Record, ...]
    wide: bool

    @property
    def onset(self) -> datetime:
        return self.records[0].onset

    @property
    def kind(self) -> Kind | None:
        kinds = {record.kind for record in self.records}
        return kinds.pop() if len(kinds) == 1 else None

    @property
    def duration_hours(self) -> float | None:
        """From the first onset to the last known end, or the last onset if that is later."""
        ends = [
            (record.onset - self.onset) / HOUR + record.duration_hours
            for record in self.records
            if record.duration_hours is not None
        ]
        return max(*ends, self.spread_hours) if ends else None

    @property
    def is_timed(self) -> bool:
        """If any row has no end, `duration_hours` is only the least that it can have lasted."""
        return all(record.duration_hours is not None for record in self.records)

    @property
    def spread_hours(self) -> float:
        """From the first onset to the last: the least that a wide fault can have lasted."""
        return (self.records[-1].onset - self.onset) / HOUR


@dataclass(frozen=True)
class Counts:
    """Faults by kind. `wide` says how many of them, of whatever kind, were wide."""

    continuous: int = 0
    discrete: int = 0
    unclassified: int = 0
    wide: int = 0

    @classmethod
    def of(cls, faults: Iterable[Fault]) -> "Counts":
        events = list(faults)
        kinds = [fault.kind for fault in events]
        wide = sum(fault.wide for fault in events)
        return cls(kinds.count("continuous"), kinds.count("discrete"), kinds.count(None), wide)

    @property
    def total(self) -> int:
        return self.continuous + self.discrete + self.unclassified

    @property
    def narrow(self) -> int:
        return self.total - self.wide

    @property
    def possibly_continuous(self) -> int:
        """The continuous faults and the unclassified ones."""
        return self.total - self.discrete

    @property
    def possibly_discrete(self) -> int:
        """The discrete faults and the unclassified ones."""
        return self.total - self.continuous

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(
            self.continuous + other.continuous,
            self.discrete + other.discrete,
            self.unclassified + other.unclassified,
            self.wide + other.wide,
        )


@dataclass(frozen=True)
class Decision:
    """A row of the review."""

    name: Name
    verdict: str = ""  # Empty while there is none.
    listed_as: str = ""
    duration_hours: float | None = None
    cells: Mapping[str, str] = field(default_factory=dict)  # By heading, as written.
    row: int = 0

    @cached_property
    def candidate(self) -> str:
        return str(self.name)

    def cell(self, heading: str) -> str:
        return self.cells.get(heading, "").strip()


@dataclass(frozen=True)
class Review:
    """All but `rows` and `unmatched` are of one constellation and period."""

    rows: tuple[Decision, ...]  # The file's, and any candidate or lead that it lacks.
    decisions: tuple[Decision, ...]
    unreviewed: int  # Candidates.
    leads: int  # Without a decision.
    unsettled: int  # Those that count both as narrow and as wide.
    added: tuple[Decision, ...]  # Those that count as faults, though the log lacks them.
    repeated: tuple[Decision, ...]  # Those that confirm a fault which counts already.
    unmatched: tuple[Decision, ...]  # Those that have no effect.
    with_dismissed: "History | None"
    with_leads: "History | None"


@dataclass(frozen=True)
class History:
    """Counts and exposure over a period, with as much detail as the source gives."""

    period: Period
    counts: Counts
    exposure: Exposure
    discrete_exposure_hours: float
    faults: tuple[Fault, ...] | None = None  # From a log, in order of onset.
    by_year: Mapping[int, Counts] | None = None  # From yearly counts.
    set_aside: tuple[tuple[Record, str], ...] = ()  # Rows not counted, each with its reason.
    cautions: tuple[str, ...] = ()  # What the reader must know about how the input was read.
    readings: tuple[Reading, ...] = ()
    exposure_rows: tuple[Span, ...] = ()
    review: Review | None = None
    from_monitor: bool = False  # Whether the log is one that the monitor wrote.
    undated: int = 0  # Narrow faults that are in `counts`, but not in `faults` or `by_year`.

    @property
    def exposure_hours(self) -> float:
        return self.exposure.total_hours

    @property
    def satellites(self) -> float:
        """The mean number of satellites, over the time that was watched."""
        return self.exposure_hours / self.exposure.watched_hours

    @cached_property
    def count_edges_hours(self) -> FloatArray:
        """Where the source gives counts, the hours between which each was taken."""
        return self.period.year_edges_hours if self.by_year else np.array([0.0, self.period.hours])

    @cached_property
    def is_dated(self) -> bool:
        """Whether anything is known of when, within the time watched, the faults began."""
        watched = np.diff(self.exposure.until(self.count_edges_hours)) > 0
        return self.faults is not None or bool(watched.sum() > 1)

    @cached_property
    def narrow_onsets(self) -> Onsets:
        return replace(self._onsets(wide=False), undated=self.undated)

    @cached_property
    def wide_onsets(self) -> Onsets:
        return self._onsets(wide=True)

    def _onsets(self, wide: bool) -> Onsets:
        """Each as closely as the source gives it: an instant, a day, a year or the period."""
        if self.faults is None:
            counts = self.by_year.values() if self.by_year else [self.counts]
            return Onsets.between(
                self.count_edges_hours, [c.wide if wide else c.narrow for c in counts]
            )
        faults = [fault for fault in self.faults if fault.wide == wide]
        records = [fault.records[0] for fault in faults]
        lasted_hours = np.array([fault.duration_hours for fault in faults], dtype=float)
        earliest = np.array([self.period.hours_to(record.onset) for record in records])
        slack = np.array([0.0 if record.timed else 24 - 1e-5 for record in records])
        return Onsets(earliest, earliest + slack, np.ones(len(records)), lasted_hours)

    @cached_property
    def faults_by_satellite(self) -> Counter[str]:
        """Of the narrow faults whose satellite is named: by spacecraft, where that is known."""
        records = (fault.records[0] for fault in self.faults or () if not fault.wide)
        names = (f"SVN{r.spacecraft}" if r.spacecraft else r.satellite for r in records)
        return Counter(filter(None, names))

"""From the keys of a parameter set, and the files that they name, to a fault history."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from functools import partial
from pathlib import Path

import numpy as np

from gnss_dossier._support.errors import InputError
from gnss_dossier.monitor.day.summary import Run
from gnss_dossier.params.fields import MAX_FAULTS
from gnss_dossier.params.history_keys import ExposureBlock, FaultsBlock
from gnss_dossier.params.review import listed_rows, reviewed
from gnss_dossier.params.schema import HistorySet
from gnss_dossier.rates.events import select_faults
from gnss_dossier.rates.exposure import accumulate
from gnss_dossier.rates.history import Counts, Exposure, History, Period, Reading, Record
from gnss_dossier.rates.spacecraft import Fleet
from gnss_dossier.readers.notices.sinex import read_fleet
from gnss_dossier.readers.tables.exposure_table import LARGEST_FLEET, read_exposure_table
from gnss_dossier.readers.tables.fault_log import Context, read_fault_log
from gnss_dossier.readers.tables.satellites import LETTERS


def totals_cannot_be_cut(key: str, counted: object, wanted: object) -> str:
    return (
        f"{key}: these are totals for {counted}, and cannot be cut or stretched to {wanted}. Give "
        f"'{key}' for that period, or a table with dates."
    )


def load_history(
    block: HistorySet, constellation: str, source: str, outages: Collection[str]
) -> History:
    """`constellation` is a known one's key, or empty. `source` names the set in messages.

    `outages` are the names by which a review can refer to those of the notices.
    """
    faults = block.faults
    _check_coverage(faults, block.period.resolved(), source)
    watched, fleet = _without_faults(block, constellation), _fleet(block, constellation, source)
    if faults.file is None and faults.by_year is None:
        return replace(watched, counts=faults.resolved())

    undated = faults.undated or 0
    watched = replace(watched, counts=Counts(unclassified=undated), undated=undated)
    if faults.file is not None:
        # A day's grace, for a log kept east of Greenwich.
        tomorrow = datetime.now(UTC).replace(tzinfo=None) + timedelta(days=1)
        latest = datetime.max if block.hypothetical else tomorrow
        context = Context(constellation, watched.period, latest)
        run = block.monitoring.run if block.monitoring.results else None
        return _with_log(watched, faults, context, fleet, run, outages)
    by_year, cautions = _yearly_counts(faults, watched.period, source)
    counts = sum(by_year.values(), Counts())
    if counts.total > MAX_FAULTS:
        raise InputError(f"{source}: faults.by_year: the total is over the limit, {MAX_FAULTS:,}.")
    counts += watched.counts
    return replace(watched, counts=counts, by_year=by_year, cautions=(*watched.cautions, *cautions))


def _fleet(block: HistorySet, constellation: str, source: str) -> Fleet | None:
    if block.satellite_metadata is None:
        return None
    if not constellation:
        raise InputError(
            f"{source}: satellite_metadata has no constellation of your own. Remove it."
        )
    return read_fleet(Path(block.satellite_metadata.file), LETTERS[constellation])


def _without_faults(block: HistorySet, constellation: str) -> History:
    period, stated = block.period.resolved(), block.exposure
    if stated and stated.file:
        return _from_table(period, Path(stated.file), stated, constellation, block.hypothetical)
    hours = (stated.hours or 0) if stated else (block.satellites or 0) * period.hours
    discrete_hours = (stated.discrete_hours if stated else None) or hours
    fleet, most = hours / period.hours, LARGEST_FLEET.get(constellation)
    cautions = []
    if most and fleet > most and not block.hypothetical:
        cautions.append(
            f"The exposure amounts to {fleet:,.1f} satellites, and this constellation has at most"
            f" {most}. Check it: too much exposure makes every rate too low."
        )
    exposure = Exposure.steady(period, hours)
    return History(period, Counts(), exposure, discrete_hours, cautions=(*cautions,))


def _cautions(readings: Iterable[Reading]) -> list[str]:
    return [caution for reading in readings for caution in reading.cautions]


def _from_table(
    period: Period, path: Path, block: ExposureBlock, constellation: str, hypothetical: bool
) -> History:
    options = block.read_options("exposure")
    spans, readings = read_exposure_table(path, constellation, options, hypothetical)
    cautions = _cautions(readings)
    inside, cut = [], 0
    for span in spans:
        begins, ends = period.hours_to(span.begins), period.hours_to(span.ends)
        if begins >= 0 and ends <= period.hours:
            inside.append(span)
        elif ends > 0 and begins < period.hours and block.prorate:
            inside.append(span.within(period))
            cut += 1
        elif ends > 0 and begins < period.hours:
            raise InputError(
                f"{path}, row {span.row}: its total cannot be cut to the period {period}. Split the"
                " row, move the period to its edge, or set 'exposure.prorate: true'."
            )
    if sum(span.satellite_hours for span in inside) < 1:
        raise InputError(f"{path} has no exposure from {period}. Check it, and the period.")
    exposure = accumulate(inside, period)
    if outside := len(spans) - len(inside):
        cautions.append(f"Rows of the exposure outside the period: {outside:,}.")
    if cut:
        cautions.append(
            f"Rows of the exposure that were cut to the period, in proportion: {cut:,}."
        )
    if (gaps := period.hours - exposure.watched_hours) > 1e-3:
        cautions.append(
            f"No satellite was monitored for {gaps:,.0f} h of the period. That time adds no"
            " exposure."
        )
    return History(
        period,
        Counts(),
        exposure,
        exposure.total_hours,
        cautions=(*cautions,),
        readings=(*readings,),
        exposure_rows=(*inside,),
    )


def _is_the_monitors(path: Path, readings: Sequence[Reading]) -> bool:
    """By its columns. The reading of a log without rows does not name them all."""
    with path.open("rb") as file:
        header = f"{file.readline(500)!r} {[reading.columns for reading in readings]}"
    return "shortest_min" in header and "peak_m" in header


def _with_log(
    watched: History,
    block: FaultsBlock,
    context: Context,
    fleet: Fleet | None,
    run: Run | None,
    outages: Collection[str],
) -> History:
    path = Path(block.file or "")
    records, readings = read_fault_log(path, block.read_options("faults"), context)
    watched = replace(watched, from_monitor=_is_the_monitors(path, readings))
    history_of = partial(_with_records, watched, path, context.constellation, readings, fleet)
    if not (block.review or (run and any(s.leads for s in run.constellations.values()))):
        return history_of(records)
    review = Path(block.review.file) if block.review else None
    rows, cautions = listed_rows(review, records if watched.from_monitor else [], run, outages)
    history = reviewed(rows, records, history_of, context.constellation)
    return replace(history, cautions=(*history.cautions, *cautions))


def _with_records(
    watched: History,
    path: Path,
    constellation: str,
    readings: Sequence[Reading],
    fleet: Fleet | None,
    records: Sequence[Record],
) -> History:
    cautions = _cautions(readings)
    try:
        chosen = select_faults(records, constellation, watched.period)
    except ValueError as error:
        raise InputError(f"{path}, {error}") from None
    faults = chosen.faults
    if fleet:
        faults, doubts = fleet.identified(faults)
        cautions += doubts
    hours = np.array([watched.period.hours_to(fault.onset) for fault in chosen.faults])
    if unwatched := int(
        np.sum(watched.exposure.until(hours - 24) == watched.exposure.until(hours + 24))
    ):
        cautions.append(
            f"Faults at a time without exposure: {unwatched:,}. They count; check the table."
        )
    return replace(
        watched,
        counts=watched.counts + Counts.of(chosen.faults),
        faults=tuple(faults),
        set_aside=tuple(chosen.set_aside),
        cautions=(*watched.cautions, *cautions, *chosen.cautions),
        readings=(*readings, *watched.readings),
    )


def _check_coverage(faults: FaultsBlock, period: Period, source: str) -> None:
    if faults.covers is None:
        return
    covered = faults.covers.resolved()
    if faults.file is None and faults.by_year is None and covered != period:
        raise InputError(f"{source}: {totals_cannot_be_cut('faults', covered, period)}")
    if period.start < covered.start or period.end > covered.end:
        raise InputError(
            f"{source}: period: the faults cover {covered}, so the rest of {period} would pass "
            "for free of faults. Shorten the period, or extend the faults and 'faults.covers'."
        )


def _yearly_counts(
    faults: FaultsBlock, period: Period, source: str
) -> tuple[dict[int, Counts], list[str]]:
    given = {year: counts.resolved() for year, counts in (faults.by_year or {}).items()}
    years = range(period.start.year, period.end.year + 1)
    if missing := [year for year in years if year not in given]:
        raise InputError(
            f"{source}: faults.by_year: the period includes {missing[0]}, which has no count. "
            "Give one, 0 if there was no fault."
        )
    # A year may be partial only where the record itself begins or ends.
    start, end = date(years[0], 1, 1), date(years[-1], 12, 31)
    if faults.covers:
        start, end = max(start, faults.covers.start), min(end, faults.covers.end)
    if Period(start, end) != period:
        raise InputError(
            f"{source}: faults.by_year: a year's total cannot be cut to {period}. Use whole "
            "years, a log with dates, or 'faults.covers' if the counts are for just these days."
        )
    outside = [f"{year} ({given[year].total})" for year in sorted(given) if year not in years]
    cautions = [f"Yearly counts outside the period, not counted: {', '.join(outside)}."]
    return {year: given[year] for year in years}, cautions if outside else []

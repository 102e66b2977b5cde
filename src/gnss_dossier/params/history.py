"""From the keys of a parameter set, and the files that they name, to a fault history."""

from datetime import date
from pathlib import Path

from gnss_dossier.errors import InputError
from gnss_dossier.params.fields import MAX_FAULTS
from gnss_dossier.params.schema import FaultsBlock, HistoryBlock
from gnss_dossier.rates.events import select_faults
from gnss_dossier.rates.history import Counts, Exposure, History, Period
from gnss_dossier.readers.fault_log import read_fault_log


def totals_cannot_be_cut(key: str, counted: object, wanted: object) -> str:
    return (
        f"{key}: these are totals for {counted}, and cannot be cut or stretched to {wanted}. Give "
        f"'{key}' for that period, or a table with dates."
    )


def load_history(block: HistoryBlock, constellation: str, source: str) -> History:
    """`constellation` is a known one's key, or empty. `source` names the set in messages."""
    period, faults = block.period.resolved(), block.faults
    if block.exposure:
        exposure = Exposure.steady(period, block.exposure.hours)
        discrete_hours = block.exposure.discrete_hours or exposure.total_hours
    else:
        exposure = Exposure.steady(period, (block.satellites or 0) * period.hours)
        discrete_hours = exposure.total_hours
    _check_coverage(faults, period, source)
    if faults.file is not None:
        path = Path(faults.file)
        records, cautions = read_fault_log(path, constellation, faults.read_options("faults"))
        try:
            chosen = select_faults(records, constellation, period)
        except ValueError as error:
            raise InputError(f"{path}, {error}") from None
        return History(
            period,
            Counts.of(chosen.faults),
            exposure,
            discrete_hours,
            faults=tuple(chosen.faults),
            set_aside=tuple(chosen.set_aside),
            cautions=(*cautions, *chosen.cautions),
        )
    if faults.by_year is None:
        return History(period, faults.resolved(), exposure, discrete_hours)
    by_year, cautions = _yearly_counts(faults, period, source)
    counts = sum(by_year.values(), Counts())
    if counts.total > MAX_FAULTS:
        raise InputError(f"{source}: faults.by_year: the total is over the limit, {MAX_FAULTS:,}.")
    return History(period, counts, exposure, discrete_hours, by_year=by_year, cautions=(*cautions,))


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

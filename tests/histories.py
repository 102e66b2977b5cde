"""Made-up fault histories, and the studies that hold them."""

from dataclasses import replace
from datetime import date, timedelta

from gnss_dossier.params.commitments import resolve_commitment
from gnss_dossier.params.schema import HistorySet
from gnss_dossier.params.study import Study
from gnss_dossier.rates.commitment import Commitment
from gnss_dossier.rates.history import Counts, Exposure, Fault, History, Period, Record
from gnss_dossier.rates.recommendation import Recommendation
from gnss_dossier.rates.rule import Rule

DECADE = Period(date(2010, 1, 1), date(2019, 12, 31))
PROMISE = Commitment(1e-5, "made up", mttn_hours=1, p_const=1e-4)


def days(count):
    return Period(DECADE.start, DECADE.start + timedelta(days=round(count) - 1))


def history(
    hours, satellites=None, exposure=None, wide=(), duration_hours=None, period=DECADE, fleet=30
):
    """`duration_hours` is one for all the faults, or a list with the narrow ones first."""
    names = satellites or [f"G{i % fleet:02}" for i in range(len(hours))]
    rows = [*zip(hours, names, strict=True), *((at, "") for at in wide)]
    lasted = duration_hours if isinstance(duration_hours, list) else [duration_hours] * len(rows)
    faults = [
        Fault(
            (Record(0, period.begins + timedelta(hours=float(at)), True, name, duration_hours=h),),
            index >= len(hours),
        )
        for index, ((at, name), h) in enumerate(zip(rows, lasted, strict=True))
    ]
    faults.sort(key=lambda fault: fault.onset)
    exposure = exposure or Exposure.steady(period, fleet * period.hours)
    return History(period, Counts.of(faults), exposure, exposure.total_hours, tuple(faults))


def as_yearly_counts(log):
    years = range(log.period.start.year, log.period.end.year + 1)
    by_year = {y: Counts.of(f for f in log.faults if f.onset.year == y) for y in years}
    return replace(log, faults=None, by_year=by_year)


def advised(of, commitment=PROMISE, **settings):
    return Recommendation(Rule(of, commitment, satellites_in_view=10, **settings))


def study(of, constellation="gps", commitment=None, **settings):
    parameters = HistorySet(
        constellation=constellation,
        commitment=commitment,
        period={"start": of.period.start, "end": of.period.end},
        satellites=of.satellites,
        faults=0,
        araim_probabilities=settings,
    )
    promised = resolve_commitment(constellation, parameters.commitment, "a test")
    return Study(parameters, "a test", constellation.upper(), promised, of)

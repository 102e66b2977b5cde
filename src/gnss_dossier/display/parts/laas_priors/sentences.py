"""The cautions and computed sentences of the LAAS priors."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from gnss_dossier import show
from gnss_dossier.display import words
from gnss_dossier.laas.priors import RareFault, service_failure_rate
from gnss_dossier.laas.storms import LEVELS
from gnss_dossier.params.parts.laas_priors import Ionosphere, LaasBlock, ServiceFailures
from gnss_dossier.rates.history import Period

_SEVERE = LEVELS.index(8)


def calm_period_caution(ionosphere: Ionosphere) -> None:
    record, period = ionosphere.read_kp(), ionosphere.kp_period.resolved()
    cycles = record.cycles().values()
    usual = sum(record.storm_days(c, True)[_SEVERE] for c in cycles) / sum(c.hours for c in cycles)
    share = record.storm_days(period, True)[_SEVERE] / period.hours / usual
    if share < 1:
        show.text(
            f"From {period}, days with Kp of 8 or more were {words.limit(share)} times as common as"
            " in the whole record. If the threatening days were counted in such calm years, the"
            " ionosphere prior may be too low.",
            "caution",
        )


def standard_rate_caution(settings: LaasBlock) -> None:
    service, standard = settings.service_failures, settings.standard_rate_per_hour
    rates = {
        "the service failures": service_failure_rate(service.per_year, service.satellites),
        "signal deformation": settings.deformation().bound * 3600 / settings.approach_s,
    }
    if higher := [f"{words.bound(r, 3)} from {name}" for name, r in rates.items() if r > standard]:
        show.text(
            f"The standard rate of {words.exact(standard)} per satellite-hour is not conservative"
            f" here. It is below {words.listing(higher)}.",
            "caution",
        )


def alternatives(priors: Mapping[str, float], used: float) -> str:
    """`priors` has the prior under each input's alternative."""
    groups = {
        "less cautious than the value used": [name for name, p in priors.items() if p < used],
        "more cautious than the value used": [name for name, p in priors.items() if p > used],
        "no different": [name for name, p in priors.items() if p == used],
    }
    return " ".join(
        f"For {words.listing(name.lower() for name in names)}, the alternative is {how}."
        for how, names in groups.items()
        if names
    )


def allocation(settings: LaasBlock, nominal: float) -> str:
    return (
        f"Of {words.exact(settings.integrity_risk)} per approach of {settings.approach_s:g} s,"
        f" {words.exact(nominal)} goes to nominal conditions. The paper does not divide the rest."
        f" We assume equal shares for {words.counted(settings.fault_modes, 'mode')}, which gives"
        f" each {words.limit(settings.allocation)}."
    )


def promise(service: ServiceFailures) -> str:
    fleet = words.counted(service.satellites, "satellite")
    return f"{words.counted(service.per_year, 'failure')} a year among {fleet}"


def deformation_prior(fault: RareFault, standard_rate_per_hour: float) -> str:
    return (
        f"{words.counted(fault.years, 'year')} of {words.counted(fault.satellites, 'satellite')}"
        f" make {words.whole(fault.intervals)} trials. With {words.counted(fault.faults, 'fault')},"
        f" the bound at {words.confidence(fault.tail)} is {words.bound(fault.bound)} per satellite"
        f" and approach, and the prior for {fault.in_view:g} in view is"
        f" **{words.bound(fault.prior)}**. Rounded up to one digit and then scaled to an hour, the"
        f" bound is {words.bound(fault.rounded_rate_per_hour)} per hour, against the standard"
        f" {words.exact(standard_rate_per_hour)}."
    )


def three_papers_caption(tail: float) -> str:
    return (
        f"The probability per satellite and approach, with both bounds at {words.confidence(tail)}."
    )


def shares_caption(above_noaa: Iterable[str]) -> str:
    return (
        "Shares of days with a storm, after the paper's Tables 1 and 2. Its database is above"
        f" NOAA's cycle for {words.listing(above_noaa)} only."
    )


def counts_caption(period: Period, days: int, with_paper: bool) -> str:
    beside = ", beside the paper's counts" if with_paper else ""
    return f"Days on which Kp reached each level from {period} ({days:,} days){beside}."


def severe_days(by_cycle: pd.Series, in_period: float) -> str:
    """Both are days in a thousand."""
    return (
        f"Days with Kp of 8 or more run from {words.number(by_cycle.min(), 2)} to"
        f" {words.number(by_cycle.max(), 2)} in a thousand between cycles, and are"
        f" {words.number(in_period, 2)} in a thousand in the chosen period."
    )


def day_bound(ionosphere: Ionosphere, by_f: float, by_binomial: float, rounded: float) -> str:
    return (
        f"For {words.counted(ionosphere.threatening_days, 'day')} in {ionosphere.days:,} at a"
        f" confidence of {words.confidence(ionosphere.tail)}, the $F$ form gives"
        f" {words.scientific(by_f, 7)} and the binomial sum {words.scientific(by_binomial, 7)}. The"
        f" chain below starts from {words.exact(rounded)}."
    )


def waterfall_caption(averaged: Sequence[bool]) -> str:
    hatching = " A hatched one averages over places or flights." if any(averaged) else ""
    return (
        "The same chain, by the steps of the table. The height of a bar is what that credit is"
        f" worth.{hatching}"
    )


def views_caption(allocation: float) -> str:
    return (
        "The ionosphere's prior per approach, and the missed detection that it allows under the"
        f" assumed allocation of {words.limit(allocation)}."
    )


def specific_risk(average: float, specific: float) -> str:
    if specific > average:
        return f"Specific risk multiplies the prior by {words.up(specific / average, 3)}."
    return "No credit that lowers the prior is marked as an average, so the two views agree."


def finding(
    fault: RareFault, ionosphere: Ionosphere, day: float, average: float, specific: float
) -> str:
    credited = "times credits that are matters of judgement" if average < day else "with no credit"
    return (
        f"**Per approach, the prior is {words.bound(fault.prior)} for signal deformation and"
        f" {words.bound(average)} for a threatening ionosphere.** The first is a bound at"
        f" {words.confidence(fault.tail)} from [{words.counted(fault.faults, 'fault')} in"
        f' {words.counted(fault.years, "year")}](../laas_priors/04_signal_deformation.ipynb "as").'
        f" The second is a bound at {words.confidence(ionosphere.tail)} from"
        f" [{words.counted(ionosphere.threatening_days, 'day')} in"
        f' {ionosphere.days:,}](../laas_priors/05_ionosphere.ipynb "as"), {credited}.'
        ' Under [specific risk](../laas_priors/06_specific_risk.ipynb "as") it is'
        f" {words.bound(specific) if specific > average else 'the same'}."
    )

"""What an assessment claims, and how far each claim is shown. The texts are plain."""

from collections.abc import Iterator
from typing import NamedTuple

from gnss_dossier.araim import broadcast
from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_availability import support_words
from gnss_dossier.display.parts.araim_probabilities import advice
from gnss_dossier.display.parts.assessment import notice_words
from gnss_dossier.params import Study
from gnss_dossier.params.support import System
from gnss_dossier.rates.assumptions import BURST, ENOUGH_FAULTS, REJECTED, TOO_FEW
from gnss_dossier.rates.groups import group_faults
from gnss_dossier.rates.verdict import NOT_SUPPORTED, SUPPORTED

ASSUMED, OPEN, PARTLY = "assumed", "open", "partly shown"


class Claim(NamedTuple):
    claim: str
    requirement: str
    evidence: str
    assumptions: str
    status: str


def _probability(study: Study, scope: str) -> Claim:
    advised, own = study.recommendation, study.recommendation.by_scope[scope]
    rate, padded = words.bound(own.estimated_rate_per_hour), ", padded" * bool(own.padding)
    if scope == "narrow":
        faults, hours = advised.deciding.faults, advised.deciding.exposure_hours
        seen = (
            f"{words.counted(faults, 'fault')} in the worst {advice.window(advised.windows.months)}"
        )
        evidence = f"{seen} ({words.whole(hours)} satellite-hours): {rate} per hour{padded}"
    else:
        seen = f"{words.counted(own.faults, 'wide fault')} in {words.whole(own.exposure_hours)} h"
        evidence = f"{seen}: {rate} per hour{padded}"
    return Claim(
        f"{advice.PLAIN[scope]} is at most {words.exact(own.committed)}",
        f"A rate of at most {words.short(own.committed_rate_per_hour)} per hour, over at least"
        f" {words.counted(own.needed_years, 'year')}",
        evidence,
        "A steady rate, notice in time, a whole history and a true exposure",
        own.status if own.status == SUPPORTED else f"{own.status} ({own.reason})",
    )


def _steady(study: Study) -> Claim:
    advised, faults = study.recommendation, study.history.counts.total
    tested = {
        name: own for name, own in advised.tests.items() if own.faults and own.p_value is not None
    }
    evidence, status = "A total cannot be tested" if faults else "No fault to test", ASSUMED
    if tested:
        name = min(tested, key=lambda name: tested[name].p_value or 0)
        least = words.up(tested[name].p_value or 0)
        evidence = f"The least p-value is {least}, for {name.replace(BURST, 'burst')}"
        status = "not rejected" if faults >= ENOUGH_FAULTS else TOO_FEW
        if any(own.verdict == REJECTED for own in tested.values()):
            status = REJECTED
    return Claim(
        "Faults are independent, and their rate does not rise",
        f"No test has a p-value of {words.exact(advised.rule.level)} or less",
        evidence,
        "The system stays as it was",
        status,
    )


def _notified(study: Study, scope: str) -> Claim:
    own = study.recommendation.by_scope[scope]
    known, faults = own.durations_known, own.faults
    mean = f"; mean {advice.hours(own.durations.mean_hours)}" if own.durations else ""
    status = SUPPORTED if faults and known == faults else PARTLY if known else ASSUMED
    return Claim(
        f"Users are told of a {scope} fault in time",
        f"A mean of at most {advice.hours(own.committed_mttn_hours)}",
        f"{known:,} of {faults:,} durations known{mean}" if faults else "No fault to time",
        "Faults not timed last as committed",
        status if own.duration_holds else NOT_SUPPORTED,
    )


def _complete(study: Study) -> Claim:
    check, review, found = study.cross_check, study.history.review, []
    status = ASSUMED
    if review:
        found.append(f"Found by the monitor; {review.unreviewed:,} candidates unreviewed")
    if check:
        found.append(
            f"Notices cover {notice_words.covered_share(check)} of the period;"
            f" {words.counted(len(check.to_rule_out), 'outage')} to rule out"
        )
        whole = check.notices.covered_share(study.history.period) >= 1
        status = "cross-checked" if whole and not (check.to_rule_out or check.quiet_days) else OPEN
    return Claim(
        "The history misses no fault",
        "Every unscheduled outage has a fault beside it, or is ruled out",
        ". ".join(found) or "No notices were given",
        "No fault escaped both the monitoring and the notices",
        status,
    )


def _exposure(study: Study) -> Claim:
    history, tabled = study.history, bool(study.history.exposure_rows)
    source = "summed from a table" if tabled else "as stated in the set"
    return Claim(
        "The exposure is not overstated",
        "Only hours that were healthy and watched",
        f"{words.whole(history.exposure_hours)} satellite-hours, {source}",
        "The table is true" if tabled else "The number of satellites was steady",
        "as recorded" if tabled else ASSUMED,
    )


def _groups(study: Study, column: str) -> Claim:
    settings, rate = study.parameters.araim_probabilities, study.recommendation.narrow.rate_per_hour
    groups = group_faults(study.history, column, settings.group_satellites)
    above = sum(own.is_above(rate) for own in groups)
    unknown = sum(bool(own.faults) and not own.exposure_hours for own in groups)
    return Claim(
        f"One P_sat serves every {column[:30]}",
        f"No group with faults has a mean rate above {words.bound(rate)} per hour",
        f"{above:,} of {len(groups):,} above" + f"; {unknown:,} without exposure" * bool(unknown),
        "A new one is no worse",
        NOT_SUPPORTED if above else OPEN if unknown else "not contradicted",
    )


def _sendable(system: System) -> Claim:
    beyond = [
        row.quantity for row in support_words.rows(system) if row.broadcast == support_words.BEYOND
    ]
    message = broadcast.MESSAGES.get(system.key)
    names = [support_words.QUANTITIES[name][0] for name in beyond]
    evidence, status = "Each has a step at or above it", SUPPORTED
    if system.withheld:
        evidence, status = "The validation of one is withheld", NOT_SUPPORTED
    elif names:
        evidence, status = f"Out of range: {words.listing(names)}", NOT_SUPPORTED
    elif not message:
        evidence, status = "No steps are known for this constellation", OPEN
    return Claim(
        "The values can be broadcast",
        f"None withheld, and all within the range of {message or 'the message'}",
        evidence,
        "The steps, which are second-hand, are right" if message else "None",
        status,
    )


def claims(study: Study, system: System | None) -> Iterator[Claim]:
    """Without a committed time to notify there is no `system`, and no probability to claim."""
    if system:
        yield from (_probability(study, scope) for scope in advice.PLAIN)
    yield from _premises(study, system)
    if system:
        yield _sendable(system)


def _premises(study: Study, system: System | None) -> Iterator[Claim]:
    """The claims that the verdicts rest on."""
    yield _steady(study)
    if system:
        yield from (_notified(study, scope) for scope in advice.PLAIN)
    yield _complete(study)
    yield _exposure(study)
    if system and study.group_by:
        yield _groups(study, study.group_by)


def conditions(study: Study, system: System | None) -> str:
    """What a reader of the verdicts alone would miss."""
    check, said = study.cross_check, []
    if check is None:
        said.append("The history was not checked against outage notices.")
    elif check.to_rule_out:
        outages = words.counted(len(check.to_rule_out), "unscheduled outage")
        said.append(f"A fault is still to be ruled out at {outages}.")
    rows = [
        row
        for row in (support_words.rows(system) if system else ())
        if row.quantity in broadcast.FAULTS
    ]
    for row in rows:
        name = support_words.QUANTITIES[row.quantity][0]
        if row.broadcast == support_words.BEYOND:
            said.append(f"{name} cannot be broadcast.")
        elif row.broadcast == "rounded up":
            said.append(f"A receiver would be sent a {name} of {support_words.amount(row.used)}.")
    others = [own.status for own in _premises(study, system)]
    against, unsettled = (
        sum(status in kinds for status in others) or "none"
        for kinds in ((NOT_SUPPORTED, REJECTED), (ASSUMED, OPEN, PARTLY, TOO_FEW))
    )
    said.append(
        f"Of the {len(others)} claims behind the verdicts, the evidence goes against {against} and"
        f" leaves {unsettled} unsettled."
    )
    return " ".join(said)

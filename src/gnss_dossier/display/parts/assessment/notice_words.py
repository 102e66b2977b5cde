"""The cross-check with outage notices in plain text, for the command line and the dossier."""

from collections import Counter
from collections.abc import Sequence

from gnss_dossier.display import words
from gnss_dossier.rates.outages import UNSCHEDULED, CrossCheck, Match
from gnss_dossier.readers.notices.outages import GENERAL

STANDING = (
    "An outage is not a fault, and none is counted as one. A fault need not lead to a notice, and"
    " the outage file itself lacks some, so a match supports the log but cannot prove it complete."
)
_MOST_NAMED = 3


def _few(items: Sequence[str]) -> str:
    rest = [f"{len(items) - _MOST_NAMED:,} more"] if items[_MOST_NAMED:] else []
    return words.listing([*items[:_MOST_NAMED], *rest])


def covered_share(check: CrossCheck) -> str:
    share = check.notices.covered_share(check.history.period)
    return "all" if share >= 1 else f"{words.availability(share)}" if share else "none"


def coverage(check: CrossCheck) -> str:
    notices, period = check.notices, check.history.period
    within = [span for span in notices.covered if span[0] < period.ends and span[1] > period.begins]
    spans = [f"{first.date()} to {last.date()}" for first, last in within or notices.covered]
    read = f"{words.counted(notices.read, 'notice')} {'was' if notices.read == 1 else 'were'} read."
    if not spans:
        return f"{read} Without an unbroken series, none of the period is covered."
    share = f"which is {covered_share(check)} of the period"
    return f"{read} Without a break they cover {_few(spans)}, {share}."


def counts(check: CrossCheck) -> str:
    faults, outages = check.history.counts.total, len(check.unscheduled)
    said = f"{check.faults_matched:,} of {words.counted(faults, 'fault')} match a notice."
    if not faults:
        said = "There is no fault to match."
    elif check.history.faults is None:
        said = "Counts cannot be matched to notices."
    if not outages:
        return f"{said} No unscheduled outage is known to have begun in the period."
    left = check.to_rule_out
    said += (
        f" Of {words.counted(outages, 'unscheduled outage')} that began in the period,"
        f" {len(left):,} {'has' if len(left) == 1 else 'have'} no fault beside"
        f" {'it, and is' if len(left) == 1 else 'them, and are'} to be ruled out."
    )
    if unwatched := sum(not check.was_watched(outage) for outage in left):
        said += f" Of those, {unwatched:,} began at a time for which no exposure is claimed."
    return said


def dismissed(check: CrossCheck) -> str:
    count = sum(
        any(m.begins and m.outage.kind == UNSCHEDULED for m in matches)
        for _, matches in check.dismissed
    )
    if not count:
        return ""
    return f"Dismissed candidates beside an unscheduled outage, to look at again: {count:,}."


def set_aside(check: CrossCheck) -> str:
    aside = check.notices.set_aside
    reasons = Counter(why.partition(" by ")[0] for _, why in aside)
    tally = ", ".join(f"{why} ({count:,})" for why, count in reasons.items())
    said = f"Notices that show no outage: {tally}." if aside else ""
    if general := [number for number, why in aside if why == GENERAL]:
        said += f" A general message is free text, so read these yourself: {_few(general)}."
    return said


def summary(check: CrossCheck) -> str:
    quiet = (
        f"They show no unscheduled outage for {check.quiet_days:,} days on end, which is unlike"
        " GPS: rows may be missing."
    )
    said = [
        coverage(check),
        quiet if check.quiet_days else "",
        counts(check),
        dismissed(check),
        *check.notices.cautions,
    ]
    return " ".join(filter(None, said))


def matched(matches: Sequence[Match]) -> str:
    """The best of them."""
    if not matches:
        return "none"
    outage, begins = min(matches, key=lambda m: (not m.begins, m.outage.kind != UNSCHEDULED))
    when = (
        f"from {outage.start:%Y-%m-%d %H:%M}"
        if begins
        else f"under way since {outage.start.date()}"
    )
    return f"{outage.notices[-1]}: {outage.kind}, {when}"

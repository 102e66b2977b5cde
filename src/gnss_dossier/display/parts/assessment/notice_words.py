"""The cross-check with outage notices in plain text, for the command line and the dossier."""

from collections import Counter
from collections.abc import Sequence

from gnss_dossier.display import words
from gnss_dossier.rates.outages import (
    OPEN,
    REVIEWED,
    SOUND,
    UNCLAIMED,
    UNSCHEDULED,
    CrossCheck,
    Match,
)

STANDING = (
    "An outage counts as a fault only if the review confirms it. A fault need not lead to a notice,"
    " and the outage file itself lacks some, so a match supports the log but cannot prove it"
    " complete."
)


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
    return f"{read} Without a break they cover {words.first_few(spans)}, {share}."


def counts(check: CrossCheck) -> str:
    faults, outages = check.history.counts.total, len(check.unscheduled)
    said = f"{check.faults_matched:,} of {words.counted(faults, 'fault')} match a notice."
    if not faults:
        said = "There is no fault to match."
    elif check.history.faults is None:
        said = "Counts cannot be matched to notices."
    if not outages:
        return f"{said} No unscheduled outage is known to have begun in the period."
    tally = Counter(check.standing.values())
    phrases = {
        "": "began beside a fault",
        REVIEWED: "had a decision in the review",
        SOUND: "needed none, as the monitor saw the satellite sound until it was flagged",
        UNCLAIMED: "began at a time for which no exposure is claimed",
    }
    tally[""] = outages - len(check.standing)
    settled = "".join(f" {tally[key]:,} {text};" for key, text in phrases.items() if tally[key])
    left = f"{tally[OPEN]:,} {'is' if tally[OPEN] == 1 else 'are'}" if tally[OPEN] else "none is"
    total = words.counted(outages, "unscheduled outage")
    return f"{said} Of {total} that began in the period,{settled} {left} left to rule out."


def dismissed(check: CrossCheck) -> str:
    count = len(check.beside_dismissed.intersection(check.to_rule_out))
    return f"Of those, {count:,} began beside a dismissed candidate." if count else ""


def how_to_rule_out(check: CrossCheck) -> str:
    """For the command line, which writes no file."""
    if not check.lacking_rows:
        return ""
    names = words.first_few([row["candidate"] for row in check.lacking_rows], 10)
    return (
        "To decide them, write a CSV file with the columns candidate, decision (confirm or dismiss)"
        " and reason, and add --set faults.review=FILE. A dossier has it ready, as"
        f" tables/review.csv. The rows to add are {names}."
    )


def summary(check: CrossCheck) -> str:
    quiet = (
        f"They show no unscheduled outage for {check.quiet_days:,} days on end, so some"
        " may be missing."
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

import shlex
import sys
import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence

from gnss_dossier._support.errors import InputError
from gnss_dossier.display import words
from gnss_dossier.monitor.day.candidates import CONFIRMING, DISMISS, OUTAGE
from gnss_dossier.monitor.day.samples import GLONASS_THRESHOLD_M
from gnss_dossier.monitor.run import page, review
from gnss_dossier.monitor.run.run import Outcome, monitor
from gnss_dossier.orbits.broadcast import SYSTEM_NAMES

_MOST_PROBLEMS, _MOST_NOTES = 10, 8
_OF_REVIEW = "Candidates", "Leads", "Outages", "Unreviewed", "Dismissed"


def _listed(lines: Sequence[str], most: int) -> str:
    rest = [f"… and {len(lines) - most:,} more, in the dossier."] if lines[most:] else []
    return "\n".join(
        textwrap.fill(words.one_line(line), 100, subsequent_indent="  ", break_on_hyphens=False)
        for line in [*lines[:most], *rest]
    )


def _table(outcome: Outcome) -> str:
    rows: list[Sequence[str]] = [["", "Days", "Hours", "Not monitored", "Set aside", *_OF_REVIEW]]
    for found in outcome.findings.values():
        summary = found.summary
        listed = [row for row in outcome.rows if row["candidate"][0] == summary.system]
        verdicts = Counter(map(review.verdict, listed))
        outages = sum(review.listed_as(row) == OUTAGE for row in listed)
        counts = [len(found.suspects), len(found.events), len(found.leads), outages]
        counts += [verdicts[""], verdicts[DISMISS]]
        rows.append(
            (
                SYSTEM_NAMES[summary.system],
                f"{len(found.exposure):,}",
                f"{summary.watched_hours:,.2f}",
                words.share(summary.unwatched_share),
                *(f"{count:,}" for count in counts),
            )
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    )


def _notes(outcome: Outcome) -> list[str]:
    """Each once, with its constellations. The dossier has their days and files."""
    systems: dict[str, list[str]] = {}
    for found in outcome.findings.values():
        for note in found.summary.notes:
            systems.setdefault(note.partition(". (")[0], []).append(
                SYSTEM_NAMES[found.summary.system]
            )
    return [f"{', '.join(names)}: {note}." for note, names in systems.items()]


def run(arguments: Namespace) -> int:
    threshold_m = (
        GLONASS_THRESHOLD_M
        if arguments.glonass_threshold_m is None
        else arguments.glonass_threshold_m
    )
    if not 1 <= threshold_m <= 10_000:
        raise InputError(f"--glonass-threshold-m must be from 1 to 10000, not {threshold_m:g}.")
    outcome = monitor(
        arguments.paths, arguments.out, threshold_m, arguments.jobs, arguments.scheduler
    )
    if outcome.problems:
        print(_listed(outcome.problems, _MOST_PROBLEMS), file=sys.stderr, flush=True)
    print(f"\n{_table(outcome)}\n")
    skipped = ", ".join(f"{label} ({number:,})" for label, number in outcome.run.skipped.items())
    closing = [f"Records skipped: {skipped}."] if skipped else []
    if outcome.spared:
        reasons = "; ".join(f"{why} ({count:,})" for why, count in outcome.spared.items())
        closing.append(f"Unscheduled outages that need no decision: {reasons}.")
    logged = {review.name_of(e) for found in outcome.findings.values() for e in found.events}
    confirmed = (row["candidate"] for row in outcome.rows if review.verdict(row) in CONFIRMING)
    if kept := [name for name in confirmed if name not in logged]:
        closing.append(f"Confirmed, and counted though no candidate: {words.first_few(kept)}.")
    if outcome.resumed:
        closing.append(f"Resumed: {words.counted(outcome.resumed, 'day')} already done.")
    closing.append(f"Wrote {', '.join([*outcome.written, review.NAME])} to {arguments.out}.")
    print("\n".join(filter(None, [_listed(_notes(outcome), _MOST_NOTES), _listed(closing, 5)])))
    if not all(map(review.verdict, outcome.rows)):
        print(f"Review: read {page.NAME}, and enter each decision in {review.NAME}.")
    if "params.yml" in outcome.written:
        print(f"Next: gnss-dossier build {shlex.quote(str(arguments.out / 'params.yml'))}")
    else:
        print("No constellation has a satellite-hour of exposure, so there is no parameter set.")
    return 0

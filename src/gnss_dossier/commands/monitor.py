import shlex
import sys
from argparse import Namespace

from gnss_dossier.display import words
from gnss_dossier.errors import InputError
from gnss_dossier.mining.run import monitor
from gnss_dossier.monitor.compare import GLONASS_THRESHOLD_M
from gnss_dossier.readers.rinex import SYSTEM_NAMES

_MOST_SHOWN = 20


def _warn(lines: list[str]) -> None:
    for line in lines[:_MOST_SHOWN]:
        print(words.one_line(line), file=sys.stderr)
    if rest := len(lines[_MOST_SHOWN:]):
        print(f"… and {rest:,} more.", file=sys.stderr)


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
    _warn(
        [
            f"{name} is not a navigation, SP3 or ANTEX file, and was ignored."
            for name in outcome.ignored
        ]
    )
    _warn(outcome.run.problems)
    if outcome.resumed:
        print(f"Resumed: {words.counted(outcome.resumed, 'day')} already done.")
    if skipped := outcome.run.skipped:
        print(
            "Skipped: "
            + ", ".join(f"{label} ({number:,})" for label, number in skipped.items())
            + "."
        )
    for found in outcome.findings.values():
        summary, hours = found.summary, found.summary.hours
        print(
            f"{SYSTEM_NAMES[summary.system]}: {words.counted(len(found.events), 'fault')} in"
            f" {hours['nominal'] + hours['fault']:,.2f} satellite-hours on"
            f" {words.counted(len(summary.days), 'day')};"
            f" {words.counted(len(found.suspects), 'suspect message')}; {hours['no_clock']:,.2f} h"
            " healthy without a precise clock."
        )
        for note in summary.notes:
            print(f"  {words.one_line(note)}")
    print(f"Wrote {', '.join(outcome.written)} to {arguments.out}.")
    if "params.yml" in outcome.written:
        print(f"Next: gnss-dossier build {shlex.quote(str(arguments.out / 'params.yml'))}")
    else:
        print("No constellation has a satellite-hour of exposure, so there is no parameter set.")
    return 0

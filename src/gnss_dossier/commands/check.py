import json
import sys
from argparse import Namespace
from collections import Counter
from itertools import groupby

from gnss_dossier.published.check import check_all
from gnss_dossier.published.verdicts import VERDICTS, Comparison


def run(arguments: Namespace) -> int:
    comparisons = check_all()
    if arguments.json:
        print(json.dumps([item.record for item in comparisons], indent=1))
    else:
        _report(comparisons)
    failed = [item for item in comparisons if not item.accepted]
    for item in failed:
        print(f"FAILED {item}", file=sys.stderr)
    return 1 if failed else 0


def _report(comparisons: list[Comparison]) -> None:
    listed = [item for item in comparisons if item.accepted and item.verdict == "differs"]
    for reason in dict.fromkeys(item.value.reason for item in listed):
        print(reason)
        for item in listed:
            if item.value.reason == reason:
                print(f"  {item} ({item.side} side)")
        print()
    for paper, items in groupby(comparisons, lambda item: item.value.paper):
        verdicts = Counter(item.verdict for item in items)
        tally = ", ".join(f"{verdicts[name]} {name}" for name in VERDICTS if verdicts[name])
        print(f"{paper}: {verdicts.total()} printed values: {tally}")
    if all(item.accepted for item in comparisons):
        print("Passed: every difference is a listed one, confirmed by an independent calculation.")

"""The share of made-up faults in real days that reaches review, with logging errors added.

Usage: python benchmarks/detection.py, with GNSS_DOSSIER_TEST_DATA set.
"""

import os
import sys
from collections import Counter, defaultdict
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from planting import KINDS, MINUTES, SIZES, TIMED, real_days, trials

if not (data := os.environ.get("GNSS_DOSSIER_TEST_DATA")):
    print("detection: skipped, for want of real days.")
    sys.exit()

totals, false = defaultdict(Counter), Counter()
for seed, (name, system, day) in enumerate(real_days(Path(data)), 100):
    tally, extra = trials(day, system, 200, seed)
    step_s = min(table.step_s for table in {**day.orbits, **day.clocks}.values())
    for (kind, size, minutes), counts in tally.items():
        totals[step_s, kind, size, minutes] += counts
        for miss in counts if step_s == 30 or kind not in TIMED else ():
            if miss.startswith("missed"):
                print(f"{name}: {kind}, {size} thresholds, {minutes} min: {miss}", file=sys.stderr)
    false.update(event.doubt or "candidate" for event in extra)


def shares(steps_s: list[float], kind: str, minutes: int) -> str:
    sums = (sum((totals[s, kind, size, minutes] for s in steps_s), Counter()) for size in SIZES)
    return " / ".join(f"{100 * c['reviewed'] / max(c['planted'], 1):.0f}" for c in sums)


steps_s = sorted({key[0] for key in totals})
print(f"In percent, at {', '.join(map(str, SIZES))} thresholds")
for step_s in steps_s:
    for kind in TIMED:
        print(
            f"| {step_s:g} s | {kind} | {' | '.join(shares([step_s], kind, m) for m in MINUTES)} |"
        )
for kind in KINDS[len(TIMED) :]:
    print(f"| {kind} | {' | '.join(shares([step_s], kind, 60) for step_s in steps_s)} |")
whole = sum(totals.values(), Counter())
print(
    f"{whole['planted']:,} planted in monitored time; {whole['reviewed']:,} reach review,"
    f" {whole['found']:,} of them as candidates; not planted: {dict(false)}"
)

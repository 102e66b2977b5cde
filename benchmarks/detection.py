"""The share of made-up faults that the monitor finds in real days, with logging errors added.

Usage: python benchmarks/detection.py, with GNSS_DOSSIER_TEST_DATA set.
"""

import os
import sys
from collections import Counter, defaultdict
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from planting import KINDS, MINUTES, SIZES, real_days, trials

if not (data := os.environ.get("GNSS_DOSSIER_TEST_DATA")):
    print("detection: skipped, for want of real days.")
    sys.exit()

totals, false = defaultdict(Counter), 0
for seed, (name, system, day) in enumerate(real_days(Path(data)), 100):
    tally, extra = trials(day, system, 120, seed)
    step_s = min(table.step_s for table in {**day.orbits, **day.clocks}.values())
    for (kind, size, minutes), counts in tally.items():
        totals[step_s, kind, size, minutes] += counts
    false += len(extra)
    print(f"{name} {system}: {len(extra)} false candidates", file=sys.stderr)

print(f"Found, in percent, at {', '.join(map(str, SIZES))} thresholds")
for step_s in sorted({key[0] for key in totals}):
    for kind in KINDS:
        cells = (
            " / ".join(f"{100 * c['found'] / max(c['planted'], 1):.0f}" for c in own)
            for minutes in MINUTES
            for own in [[totals[step_s, kind, size, minutes] for size in SIZES]]
        )
        print(f"| {step_s:g} s | {kind} | {' | '.join(cells)} |")
print(f"{sum(c['planted'] for c in totals.values()):,} planted in watched time; {false} false")

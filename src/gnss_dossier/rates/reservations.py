"""What a verdict leaves in doubt. A reservation changes no value and no status."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import special

from gnss_dossier.rates import assumptions
from gnss_dossier.rates.assumptions import BURST, REJECTED, REPEATS, TREND, Positions
from gnss_dossier.rates.groups import Group
from gnss_dossier.rates.history import Exposure, Onsets
from gnss_dossier.rates.rule import Rule
from gnss_dossier.rates.verdict import CONTRADICTION_TAIL, ROUNDING, UNTESTABLE, Probability
from gnss_dossier.rates.windows import HOURS_PER_MONTH, Spell, Windows, windows_over

DURATIONS, LAST_YEAR, BLOCK, UNREVIEWED = "durations", "last year", "block", "unreviewed"
UNTESTED, SCOPE = "untested", "scope"
# A small exposure is above any commitment on the prior's half fault alone, so it takes this many.
# A block has many windows in which to be unlucky, and the last year is only one.
LEAST_IN_A_YEAR, LEAST_IN_A_BLOCK = 2, 3


@dataclass(frozen=True)
class Reservations:
    """Those of one scope. Each field is empty where there is none."""

    untimed: int = 0  # Faults whose duration is not known.
    last_year: Spell | None = None
    blocks: Mapping[str, Spell] = field(default_factory=dict)  # The worst first.
    unreviewed: Mapping[str, int] = field(default_factory=dict)  # Candidates, leads and outages.
    untested: Sequence[str] = ()  # Tests that the missing times or satellites could fail.
    close_pairs: int = 0  # Of narrow faults that may be one wide fault.

    @property
    def names(self) -> list[str]:
        """Of those that apply."""
        found = {
            DURATIONS: self.untimed,
            LAST_YEAR: self.last_year,
            BLOCK: self.blocks,
            UNREVIEWED: sum(self.unreviewed.values()),
            UNTESTED: self.untested,
            SCOPE: self.close_pairs,
        }
        return [name for name, applies in found.items() if applies]


def of_narrow(
    rule: Rule,
    verdict: Probability,
    onsets: Onsets,
    by_satellite: Sequence[int],
    groups: Sequence[Group],
) -> Reservations:
    found = of_scope(rule, verdict, onsets, wide=False)
    blocks = {}
    for group in groups:
        if group.exposure and group.onsets and group.onsets.total:
            windows = windows_over(group.exposure, group.onsets, rule.months)
            if spell := _above(windows, group.exposure, verdict, LEAST_IN_A_BLOCK):
                blocks[group.name] = spell
    ranked = sorted(blocks.items(), key=lambda item: -item[1].probability(verdict.mttn_hours))
    untested = [*found.untested]
    if unnamed := onsets.total - sum(by_satellite):
        *rest, most = sorted(by_satellite) or [0]
        p_value = assumptions.repeats_p_value([*rest, most + unnamed], rule.history.satellites)
        untested += _could_fail(verdict, {REPEATS: p_value})
    return replace(found, blocks=dict(ranked), untested=untested)


def of_scope(rule: Rule, verdict: Probability, onsets: Onsets, wide: bool) -> Reservations:
    """Those that faults of either scope can have."""
    exposure = rule.history.exposure.to_wide_faults if wide else rule.history.exposure
    found = Reservations(untimed=verdict.faults - verdict.durations_known)
    if verdict.reason == UNTESTABLE or not (onsets.total and exposure.total_hours):
        return found
    start = exposure.when_watched(max(exposure.watched_hours - 12 * HOURS_PER_MONTH, 0))
    last_year = windows_over(exposure, onsets, 12, [start])
    return replace(
        found,
        last_year=_above(last_year, exposure, verdict, LEAST_IN_A_YEAR),
        untested=_could_fail(verdict, _harshest_times(rule, verdict, onsets, wide)),
    )


def _above(windows: Windows, exposure: Exposure, verdict: Probability, least: int) -> Spell | None:
    """The worst of those that have enough faults to judge by, if it is above the commitment."""
    mttn_hours, hours = verdict.mttn_hours, windows.exposure_hours
    weighed = windows.weighed_faults(mttn_hours)
    # Fewer are enough where even they contradict the commitment.
    chance = special.gammainc(windows.faults, verdict.committed_rate_per_hour * hours)
    judged = (weighed * ROUNDING >= least) | ((windows.faults > 0) & (chance <= CONTRADICTION_TAIL))
    values = np.where(judged, (weighed + 0.5) * mttn_hours / hours, 0)
    if values.max() <= verdict.committed * ROUNDING:
        return None
    return windows.worst(values, exposure, mttn_hours)


def _harshest_times(
    rule: Rule, verdict: Probability, onsets: Onsets, wide: bool
) -> dict[str, float]:
    """The p-values if each fault began as late, or as near the others, as the history allows."""
    if not onsets.undated and np.array_equal(onsets.earliest, onsets.latest):
        return {}
    at = rule.positions(onsets, wide)
    earliest = np.append(np.zeros(onsets.undated), at.earliest)
    latest = np.append(at.latest, np.ones(onsets.undated))
    expected = verdict.rate_per_hour * verdict.exposure_hours
    return {
        TREND: assumptions.rise_p_value(Positions(latest, latest)),
        BURST: assumptions.burst_p_value(Positions(latest, earliest), expected),
    }


def _could_fail(verdict: Probability, p_values: Mapping[str, float]) -> list[str]:
    return [
        outcome.test
        for outcome in verdict.outcomes
        if outcome.verdict != REJECTED and p_values.get(outcome.test, 1) <= outcome.level
    ]

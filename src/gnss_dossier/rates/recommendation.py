"""The rule and its reservations, applied to the faults of a history."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from gnss_dossier.rates import reservations
from gnss_dossier.rates.assumptions import Outcome
from gnss_dossier.rates.durations import observed_durations
from gnss_dossier.rates.estimator import faults_allowed, mean_rate
from gnss_dossier.rates.events import close_pairs
from gnss_dossier.rates.groups import Group
from gnss_dossier.rates.reservations import Reservations
from gnss_dossier.rates.rule import Rule
from gnss_dossier.rates.verdict import SUPPORTED, Probability
from gnss_dossier.rates.windows import Spell, Windows


@dataclass(frozen=True)
class Recommendation:
    rule: Rule
    groups: Sequence[Group] = ()
    outages_to_rule_out: int = 0

    @cached_property
    def narrow(self) -> Probability:
        history = self.rule.history
        durations = observed_durations(history.faults, wide=False)
        return self.rule.narrow(history.narrow_onsets, self._by_satellite, durations)

    @cached_property
    def wide(self) -> Probability:
        history = self.rule.history
        return self.rule.wide(history.wide_onsets, observed_durations(history.faults, wide=True))

    @property
    def by_scope(self) -> dict[str, Probability]:
        return {"narrow": self.narrow, "wide": self.wide}

    @property
    def _by_satellite(self) -> list[int]:
        return list(self.rule.history.faults_by_satellite.values())

    @cached_property
    def reservations(self) -> dict[str, Reservations]:
        """By scope."""
        rule, history = self.rule, self.rule.history
        narrow = reservations.of_narrow(
            rule, self.narrow, history.narrow_onsets, self._by_satellite, self.groups
        )
        wide = reservations.of_scope(rule, self.wide, history.wide_onsets, wide=True)
        unreviewed = {
            "candidate": history.review.unreviewed if history.review else 0,
            "lead": history.review.leads if history.review else 0,
            "outage": self.outages_to_rule_out,
        }
        pairs = close_pairs(history.faults or ())
        unscoped = sum(None in (first.wide, second.wide) for first, second in pairs)
        return {
            "narrow": replace(narrow, unreviewed=unreviewed),
            "wide": replace(wide, unreviewed=unreviewed, close_pairs=unscoped),
        }

    @property
    def results(self) -> dict[str, float | str | list[str]]:
        """P_sat and P_const with their verdicts, by the names that the JSON gives them."""
        found: dict[str, float | str | list[str]] = {}
        for name, (scope, verdict) in zip(("p_sat", "p_const"), self.by_scope.items(), strict=True):
            found[name] = verdict.recommended
            found[f"{name}_status"], found[f"{name}_reason"] = verdict.status, verdict.reason
            found[f"{name}_reservations"] = self.reservations[scope].names
        return found

    @cached_property
    def windows(self) -> Windows:
        return self.rule.windows(self.rule.history.narrow_onsets)

    @cached_property
    def deciding(self) -> Spell:
        """The window with the highest rate, unless the time faulted in another gives P_sat."""
        narrow, windows = self.narrow, self.windows
        values = mean_rate(windows.faults + narrow.padding, windows.exposure_hours)
        if narrow.share_decides:
            values = windows.faulted_shares(narrow.mttn_hours, narrow.padding)
        return windows.worst(values, self.rule.history.exposure, narrow.mttn_hours)

    @cached_property
    def p_const_without_commitment(self) -> float | None:
        """By Assertion 9. None unless a commitment that is not supported gives a lower value."""
        rule, wide = self.rule, self.wide
        bare = replace(rule, commitment=replace(rule.commitment, p_const=None))
        implied = bare.wide(rule.history.wide_onsets, wide.durations).recommended
        return implied if wide.status != SUPPORTED and implied > wide.recommended else None

    @property
    def tests(self) -> dict[str, Outcome]:
        """All five, by the names that the JSON gives them."""
        return {o.test: o for o in self.narrow.outcomes} | {
            f"wide {o.test}": o for o in self.wide.outcomes
        }

    @property
    def spare_narrow_faults(self) -> int:
        """How many more any window could hold before P_sat would rise."""
        narrow = self.narrow
        uncapped = max(narrow.rate_per_hour * narrow.mttn_hours, narrow.faulted_share)
        return self.windows.spare_faults(uncapped, narrow.mttn_hours)

    @property
    def spare_wide_faults(self) -> int:
        """How many more the history could hold before P_const would rise."""
        wide = self.wide
        return int(faults_allowed(wide.rate_per_hour, wide.exposure_hours)) - wide.faults

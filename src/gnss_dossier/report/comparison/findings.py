"""Which findings are compared, and how far each choice moves each."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gnss_dossier.display import words
from gnss_dossier.params.catalogue import catalogue
from gnss_dossier.params.sweep import Combination
from gnss_dossier.report.pipeline.outcome import Outcome

SET = "set"
_SAME = 1 + 1e-9


@dataclass(frozen=True)
class Finding:
    key: str  # Its name in results.json.
    label: str
    form: Callable[[float], str]
    answer: bool = True  # False for what only describes the question.
    part: str = "The history"


# The first answer that moves leads the page.
FINDINGS = (
    Finding("faults", "Faults", words.whole, answer=False),
    Finding("exposure_hours", "Satellite-hours", words.whole, answer=False),
    *(
        Finding(key, headline.label, getattr(words, headline.form), headline.answer, part.title)
        for part in catalogue().values()
        for key, headline in part.headlines.items()
    ),
)


@dataclass(frozen=True)
class Effect:
    """The furthest apart of the dossiers that differ in this choice alone."""

    choice: str
    finding: Finding
    low: Outcome
    high: Outcome

    @property
    def factor(self) -> float:
        low, high = (outcome.values[self.finding.key] for outcome in (self.low, self.high))
        return 1.0 if low == high else high / low if low else math.inf

    @property
    def moves(self) -> bool:
        return self.factor > _SAME


def choices(combination: Combination) -> dict[str, str]:
    return {SET: combination.set_name} | combination.choices


def varied(outcomes: Sequence[Outcome]) -> list[str]:
    every = [choices(outcome.combination) for outcome in outcomes]
    return [key for key in every[0] if len({chosen[key] for chosen in every}) > 1]


def present(outcomes: Sequence[Outcome]) -> list[Finding]:
    return [f for f in FINDINGS if any(o.values.get(f.key) is not None for o in outcomes)]


def effects(outcomes: Sequence[Outcome], finding: Finding) -> list[Effect]:
    """One for each choice that can be compared, the largest first."""
    found = []
    for choice in varied(outcomes):
        groups = defaultdict(list)
        for outcome in outcomes:
            if outcome.values.get(finding.key) is not None:
                others = (v for k, v in choices(outcome.combination).items() if k != choice)
                groups[tuple(others)].append(outcome)
        ordered = (sorted(g, key=lambda o: o.values[finding.key]) for g in groups.values())
        spans = [Effect(choice, finding, g[0], g[-1]) for g in ordered if len(g) > 1]
        if spans:
            found.append(max(spans, key=lambda effect: effect.factor))
    return sorted(found, key=lambda effect: -effect.factor)

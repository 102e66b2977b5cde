"""The reservations in plain text, for the findings and `rates`."""

from collections.abc import Iterator

from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_probabilities.advice import SYMBOLS
from gnss_dossier.params import Study
from gnss_dossier.rates.assumptions import BURST, REPEATS, TREND
from gnss_dossier.rates.windows import Spell

_MOST_BLOCKS = 3
_TESTS = {TREND: "a rise", BURST: "a burst", REPEATS: "repeats on one satellite"}


def sentences(study: Study, scope: str) -> Iterator[str]:
    """One for each reservation, and for each of the worst blocks."""
    verdict, found = study.recommendation.by_scope[scope], study.recommendation.reservations[scope]
    if found.untimed:
        yield (
            f"The duration is not known for {found.untimed:,} of"
            f" {words.counted(verdict.faults, f'{scope} fault')}. The value takes"
            f" {words.duration(verdict.mttn_hours)} for each."
        )
    if found.last_year:
        yield f"The last twelve months alone give {_value(study, scope, found.last_year)}."
    blocks = list(found.blocks.items())
    for name, spell in blocks[:_MOST_BLOCKS]:
        first, last = (study.history.period.day_at(hours) for hours in spell[:2])
        yield (
            f"{str(study.group_by)[:30].capitalize()} {name[:30]} alone gives"
            f" {_value(study, scope, spell)} ({first} to {last}). {_service(study, name)}"
        )
    if others := blocks[_MOST_BLOCKS:]:
        yield f"Other groups above the commitment: {len(others):,}."
    if unreviewed := [words.counted(n, what) for what, n in found.unreviewed.items() if n]:
        yield f"Not yet reviewed: {words.listing(unreviewed)}."
    if found.untested:
        patterns = words.listing(_TESTS[test] for test in found.untested)
        yield f"The times or satellites that the history leaves out could hide {patterns}."
    if found.close_pairs:
        yield (
            f"Narrow faults that began within an hour may share a cause, and so be wide:"
            f" {words.counted(found.close_pairs, 'pair')}."
        )


def _value(study: Study, scope: str, spell: Spell) -> str:
    mttn_hours = study.recommendation.by_scope[scope].mttn_hours
    held = words.counted(spell.faults, "fault")
    if spell.faulted_hours > spell.faults * mttn_hours * 1.001:
        held += f", lasting {words.duration(spell.faulted_hours)},"
    if scope == "narrow" and study.history.undated:
        held += f" ({study.history.undated:,} undated)"
    unit = "satellite-hours" if scope == "narrow" else "hours"
    return (
        f"{SYMBOLS[scope]} = {words.bound(spell.probability(mttn_hours))}: {held} in"
        f" {words.whole(spell.exposure_hours)} {unit}, with half a fault added"
    )


def _service(study: Study, name: str) -> str:
    history = study.history
    last = next(group.last_served_hours for group in study.groups if group.name == name)
    if last is None:
        return "The inputs do not say whether it is still in service."
    if history.exposure.watched(last) > history.exposure.watched_hours - 24:
        return "It was still in service when the history ended."
    return f"It is out of service: its exposure ends on {history.period.day_at(last - 1e-3)}."

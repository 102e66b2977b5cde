"""The caution that several notebooks on the Bayesian bounds give."""

from gnss_dossier.display import show, words
from gnss_dossier.display.parts.araim_probabilities import advice
from gnss_dossier.params import Study


def failed_assumptions(study: Study) -> list[str]:
    """A clause for each test of the assumptions that the history fails."""
    by_scope = study.recommendation.by_scope
    return [said for scope, p in by_scope.items() for said in advice.failings(p, scope)]


def assumption_caution(study: Study) -> None:
    """Show a caution if the history fails such a test."""
    if failed := failed_assumptions(study):
        show.text(f"These bounds may be too low, because {words.listing(failed)}.", "caution")

"""The caution that goes with a bound on a history that fails a test."""

from gnss_dossier.display import advice, show, words
from gnss_dossier.rates.assumptions import REJECTED, check_assumptions
from gnss_dossier.rates.history import History

_SIGNIFICANCE = 0.05


def failings(history: History) -> list[str]:
    outcomes = check_assumptions(history)
    return [advice.FAILINGS[o.test] for o in outcomes if o.verdict(_SIGNIFICANCE) == REJECTED]


def assumption_caution(history: History) -> None:
    if failed := failings(history):
        show.text(
            f"These bounds may be too low: at a significance of {_SIGNIFICANCE:g},"
            f" {words.listing(failed)}.",
            "caution",
        )

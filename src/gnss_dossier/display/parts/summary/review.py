"""A review of the monitor's candidates, as a dossier shows it."""

import pandas as pd

from gnss_dossier.display import show, words
from gnss_dossier.display.parts.summary import review_words
from gnss_dossier.display.prose import typeset
from gnss_dossier.params import Study
from gnss_dossier.rates.history import History


def finding(study: Study, record: bool = True) -> None:
    if review := study.history.review:
        counts = review_words.counts(review).items()
        first, *rest = map(words.literal, review_words.state(review))
        show.text(
            " ".join([f"**{first}**" if review.unreviewed else first, *rest]),
            record={f"candidates_{what}": (n, "candidates") for what, n in counts if record},
        )


def with_dismissed_values(study: Study) -> None:
    if other := review_words.with_dismissed(study):
        advised = other.recommendation
        show.text(
            typeset(review_words.dismissed_sentence(study, other)),
            "caution",
            record={
                "p_sat_with_dismissed": (advised.narrow.recommended, "probability"),
                "p_const_with_dismissed": (advised.wide.recommended, "probability"),
            },
        )


def decisions(history: History) -> None:
    if listed := history.review and history.review.decisions:
        show.table(
            "review",
            "The decisions of the review. A dismissed candidate counts neither as a fault nor as"
            " exposure.",
            pd.DataFrame(
                {"candidate": own.candidate, "decision": own.verdict, "reason": own.reason}
                for own in listed
            ),
            {"candidate": "Candidate", "decision": "Decision", "reason": "Reason"},
            result=False,
        )

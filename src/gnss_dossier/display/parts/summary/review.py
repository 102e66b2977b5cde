"""A review of the monitor's candidates, as a dossier shows it."""

from gnss_dossier.display import show, words
from gnss_dossier.display.parts.summary import review_words
from gnss_dossier.params import Study


def finding(study: Study, record: bool = True) -> None:
    if review := study.history.review:
        counts = review_words.counts(review).items()
        first, *rest = map(words.literal, review_words.state(review))
        show.text(
            " ".join([f"**{first}**" if review.unreviewed else first, *rest]),
            record={f"candidates_{what}": (n, "candidates") for what, n in counts if record},
        )

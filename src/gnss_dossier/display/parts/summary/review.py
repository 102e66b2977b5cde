"""The review, as a dossier shows it."""

import pandas as pd

from gnss_dossier.display import show, words
from gnss_dossier.display.parts.summary import review_words
from gnss_dossier.monitor.day.candidates import HEADINGS, LEAD
from gnss_dossier.params import Study
from gnss_dossier.rates.outages import cited


def finding(study: Study, record: bool = True) -> None:
    said = list(map(words.literal, review_words.state(study.history)))
    if not ((review := study.history.review) and said):
        return
    values = {
        f"candidates_{what}": (n, "candidates") for what, n in review_words.counts(review).items()
    }
    if any((leads := review_words.counts(review, LEAD)).values()):
        values |= {f"leads_{what}": (n, "leads") for what, n in leads.items()}
    first = f"**{said[0]}**" if review.unreviewed else said[0]
    show.text(" ".join([first, *said[1:]]), record=values if record else None)


def table_name(study: Study) -> str:
    return "araim_review" if study.own_history else "review"


def table(study: Study) -> None:
    """Its CSV file is a review.csv: the user's rows, and one for whatever else is open."""
    review, check = study.history.review, study.cross_check
    rows = []
    for row in review.rows if review else ():
        named = [o for o, naming in check.rows.items() if naming is row] if check else []
        facts = {"candidate": row.candidate, "decision": row.verdict, "listed_as": row.listed_as}
        rows.append({"notice": cited(named), **row.cells, **facts})
    if rows := rows + (check.lacking_rows if check else []):
        header = dict.fromkeys([*HEADINGS, *(key for row in rows for key in row)])
        stored = pd.DataFrame([{key: row.get(key) or None for key in header} for row in rows])
        layout = {
            "candidate": "Row",
            "listed_as": "Listed as",
            "decision": "Decision",
            "reason": "Reason",
        }
        shown = stored.sort_values("decision", key=pd.isna, kind="stable")[list(layout)]
        caption = (
            "The review, with its decisions first. A dismissed candidate counts neither as a fault"
            " nor as exposure. To decide the rest, fill in a copy of"
            f" `tables/{table_name(study)}.csv` and name it in `faults.review`."
        )
        show.table(table_name(study), caption, shown, layout, stored=stored, result=False)

"""review.csv: the user's decision on each of the monitor's candidates, with a reason."""

from pathlib import Path

from gnss_dossier._support.errors import quoted
from gnss_dossier.monitor.day.candidates import parsed_name
from gnss_dossier.rates.history import Decision
from gnss_dossier.rates.review import CONFIRM, DISMISS, NARROW, WIDE
from gnss_dossier.readers.tables import finding
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.table import Table
from gnss_dossier.readers.text import decode, read_bytes, require_known_code_page

LAYOUT = Layout(
    {name: [name] for name in ("candidate", "decision", "reason", "changed")}, anchors=["candidate"]
)
_WORDS = {
    "": "",
    "confirm": CONFIRM,
    "confirmed": CONFIRM,
    "dismiss": DISMISS,
    "dismissed": DISMISS,
    "narrow": NARROW,
    "wide": WIDE,
}


def read_review(path: Path) -> tuple[list[Decision], Table]:
    """A decision for each row of the table, which is empty where there is none yet."""
    text, guessed = decode(read_bytes(path, finding.MAX_BYTES), path)
    require_known_code_page(text, guessed, path)
    options = ReadOptions("faults.review", encoding="cp1252" if guessed else None)
    (table,) = finding.read_tables(path, LAYOUT, options)
    if missing := [name for name in ("decision", "reason") if name not in table.fields]:
        raise table.error(table.sheet.rows[0][0], f"there is no column '{missing[0]}'. Add it.")
    decisions: dict[str, Decision] = {}
    for row, name, word, reason, changed in zip(
        table.numbers,
        map(str.upper, table.column("candidate")),
        table.column("decision"),
        table.written("reason"),
        table.written("changed"),
        strict=True,
    ):
        verdict = _WORDS.get(word.casefold().rstrip("."))
        if not parsed_name(name):
            problem = f"{quoted(name)} is no candidate's name. Leave that column as it was written."
        elif name in decisions:
            problem = f"{name} has a second row. Keep one."
        elif verdict is None:
            problem = f"the decision is {quoted(word)}. Write confirm, dismiss, narrow or wide."
        elif verdict and not any(map(str.isalnum, reason)):
            problem = f"the decision on {name} has no reason. Give one."
        else:
            decisions[name] = Decision(name, verdict, reason, bool(changed))
            continue
        raise table.error(row, problem)
    return list(decisions.values()), table

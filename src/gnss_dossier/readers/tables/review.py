"""review.csv: the user's decision on each candidate, lead and outage, with a reason."""

from pathlib import Path

from gnss_dossier._support.errors import quoted
from gnss_dossier.monitor.day import candidates
from gnss_dossier.monitor.day.candidates import ADDED, CANDIDATE, LEAD, OUTAGE, number_in
from gnss_dossier.rates.history import Decision
from gnss_dossier.readers.tables import finding
from gnss_dossier.readers.tables.headings import key
from gnss_dossier.readers.tables.layout import ReadOptions, undated_layout
from gnss_dossier.readers.tables.table import Table, filled, plain
from gnss_dossier.readers.text import decode, read_bytes, require_known_code_page

LAYOUT = undated_layout("candidate", "decision", "reason", "changed")
_UNSEEN_MIN = 30  # Two steps of the coarsest product, for a row that says only what was seen.


def headings(table: Table) -> list[str]:
    """Our own columns go by our names, however the user spelled them."""
    ours = {index: name for name, index in table.fields.items()}
    known = {key(name): name for name in candidates.HEADINGS}
    return [
        ours.get(i) or known.get(key(heading), heading) for i, heading in enumerate(table.header)
    ]


def read_review(path: Path) -> tuple[list[Decision], Table]:
    """A decision for each row of the table, which is empty where there is none yet."""
    text, guessed = decode(read_bytes(path, finding.MAX_BYTES), path)
    require_known_code_page(text, guessed, path)
    options = ReadOptions("faults.review", encoding="cp1252" if guessed else None)
    (table,) = finding.read_tables(path, LAYOUT, options)
    if missing := [name for name in ("decision", "reason") if name not in table.fields]:
        raise table.error(table.sheet.rows[0][0], f"there is no column '{missing[0]}'. Add it.")
    decisions: dict[str, Decision] = {}
    header = headings(table)
    for row, written in table.rows:
        cells = dict(zip(header, written, strict=False))
        label, word = plain(cells["candidate"]), plain(cells["decision"])
        name, verdict = candidates.parsed_name(label), candidates.verdict_of(word)
        duration = filled(cells.get("duration_min", ""))
        minutes, seen = number_in(duration), number_in(cells.get("seen_min", ""))
        if not name:
            problem = (
                f"{quoted(label)} is no candidate's name. Leave that column as it was written, and"
                " name a fault of your own as G05-20120617-0930, or G05-20120617."
            )
        elif str(name) in decisions:
            problem = f"{name} has a second row. Keep one."
        elif verdict is None:
            problem = f"the decision is {quoted(word)}. Write confirm, dismiss, narrow or wide."
        elif verdict and not any(map(str.isalnum, cells["reason"])):
            problem = f"the decision on {name} has no reason. Give one."
        elif duration and minutes is None:
            problem = f"duration_min is {quoted(duration)}. Write a number of minutes, or nothing."
        else:
            listed_as = cells.get("listed_as", "").strip().lower()
            if listed_as not in (CANDIDATE, LEAD, OUTAGE, ADDED):
                listed_as = "" if seen is None else CANDIDATE
            if minutes is None and seen is not None:
                minutes = seen + _UNSEEN_MIN
            cells |= {"candidate": str(name), "decision": word}
            hours = None if minutes is None else minutes / 60
            decisions[str(name)] = Decision(name, verdict, listed_as, hours, cells, row)
            continue
        raise table.error(row, problem)
    return list(decisions.values()), table

"""The assessment's section on what changed. It needs every result, so no notebook can write it."""

from collections import Counter

from gnss_dossier.display import words
from gnss_dossier.display.prose import typeset
from gnss_dossier.report.pipeline.changes import wording
from gnss_dossier.report.pipeline.changes.compare import compare
from gnss_dossier.report.pipeline.changes.snapshot import Snapshot
from gnss_dossier.report.pipeline.changes.wording import Line
from gnss_dossier.report.typesetting.document import Cell, Piece, Prose, Table, markdown_cell

_NAME = "changes"
_MOST_OF_A_TOPIC, _LONGEST_CELL, _LONGEST_WORD = 6, 60, 20


def _short(text: str) -> str:
    return typeset(text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…")


def _table(lines: list[Line]) -> Table:
    seen: Counter[str] = Counter()
    shown = []
    for line in lines:
        seen[line.topic] += 1
        spaced = line.what  # A key must be able to break across lines.
        if len(spaced) > _LONGEST_WORD and " " not in spaced:
            spaced = spaced.replace("_", " ").replace(".", ": ")
        if seen[line.topic] <= _MOST_OF_A_TOPIC:
            shown.append(line._replace(what=spaced))
    caption = "What changed. A result’s cause is given where it can be told."
    if len(shown) < len(lines):
        caption += f" These are {len(shown)} of {len(lines):,} rows; `tables/{_NAME}.csv` has all."
    return Table(
        _NAME,
        Piece(caption, inline=True),
        [Piece(heading, inline=True) for heading in ("Change", "Of", "Before", "Now", "Cause")],
        [False] * len(Line._fields),
        [[Piece(_short(cell), inline=True) for cell in line] for line in shown],
        {key: {"unit": "", "values": [getattr(row, key) for row in lines]} for key in Line._fields},
        result=False,
    )


def cell(old: Snapshot, new: Snapshot) -> Cell:
    changes, found = compare(old, new), markdown_cell("", "## Changes since the last issue")
    number, issue = (old.settings.get(f"document.{key}") for key in ("number", "issue"))
    named = (f", {number}" if number else "") + (f", issue {issue}" if issue else "")
    lead = words.literal(
        f"This is against “{old.title[:200]}”{named[:100]}, built on {old.built[:10]}."
    )
    first, *rest = map(words.literal, wording.summary(changes))
    found.blocks.append(Prose(Piece(" ".join([lead, f"**{first}**", *rest]))))
    if said := words.literal(" ".join(changes["cautions"])):
        found.blocks.append(Prose(Piece(f"**To settle before signing.** {said}"), "caution"))
    if lines := list(wording.lines(changes)):
        found.blocks.append(_table(lines))
    return found

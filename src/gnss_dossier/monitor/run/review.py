"""Keep review.csv in step with the candidates, and lose nothing that the user wrote in it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

from gnss_dossier.monitor.day.candidates import candidate_name, parsed_name
from gnss_dossier.monitor.day.events import Event
from gnss_dossier.orbits.timescales import utc

NAME = "review.csv"
_HEADINGS = ["candidate", "decision", "reason", "seen_min", "peak_m", "scope", "found", "changed"]
_NOTABLE_GROWTH, _UNSEEN_GROWTH = 1.2, 3  # Of the peak.

Row = dict[str, str]


@dataclass
class Sheet:
    """The file's cells. Our own columns go by our names, however the user spelled them."""

    header: list[str] = field(default_factory=lambda: list(_HEADINGS))
    rows: list[Row] = field(default_factory=list)
    verdicts: dict[str, str] = field(default_factory=dict)  # By candidate.
    above: list[list[str]] = field(default_factory=list)  # Titles,
    below: list[list[str]] = field(default_factory=list)  # and notes.

    def cells(self) -> list[list[str]]:
        body = ([row.get(heading, "") for heading in self.header] for row in self.rows)
        return [*self.above, self.header, *body, *self.below]


def read(path: Path) -> Sheet:
    """The review as the user left it; an empty one if there is no file."""
    if not path.exists():
        return Sheet()
    # Imported here, since a first run has no use for the readers of tables.
    from gnss_dossier.readers.tables.review import read_review

    decisions, table = read_review(path)
    ours = {index: name for name, index in table.fields.items()}
    header = [
        ours.get(i, h.lower() if h.lower() in _HEADINGS else h) for i, h in enumerate(table.header)
    ]
    rows = [
        dict(zip(header, cells, strict=False)) | {"candidate": decision.candidate}
        for (_, cells), decision in zip(table.rows, decisions, strict=True)
    ]
    why, cells = dict(table.passed_over), dict(table.sheet.rows)
    return Sheet(
        [*header, *(heading for heading in _HEADINGS if heading not in header)],
        rows,
        {decision.candidate: decision.verdict for decision in decisions},
        [cells[row] for row in sorted(why) if why[row] == "above the header"],
        [cells[row] for row in sorted(why) if "header" not in why[row]],
    )


def name_of(event: Event) -> str:
    return candidate_name(event.satellite, utc(event.first_s))


def _facts(event: Event) -> Row:
    return {
        "candidate": name_of(event),
        "seen_min": f"{(event.last_s - event.first_s) / 60:.0f}",
        "peak_m": f"{event.peak_m:.0f}",
        "scope": event.scope,
        "found": "; ".join(event.evidence.remarks),
    }


def _number(row: Row, key: str) -> float | None:
    """A whole number, however a spreadsheet has formatted it."""
    found = re.fullmatch(
        r"(\d{1,10})([.,]0\d?)?", re.sub(r"[., ](?=\d{3}\b)", "", row.get(key, ""))
    )
    return float(found[1]) if found else None


def _span(row: Row) -> tuple[datetime, datetime]:
    parsed = parsed_name(row["candidate"])
    assert parsed, "the reader checks each name"
    return parsed[1], parsed[1] + timedelta(minutes=min(_number(row, "seen_min") or 0, 1e7) + 0.5)


def updated(sheet: Sheet, events: Sequence[Event]) -> Sheet:
    """A row for each candidate, which takes over the decision on any that it overlaps.

    A row that the user wrote in is kept even when no candidate is left for it.
    """
    by_satellite = defaultdict(list)
    for row in sheet.rows:
        by_satellite[row["candidate"][:3]].append((*_span(row), row))
    rows, taken = [], set()
    for event in events:
        facts = _facts(event)
        first, last = _span(facts)
        old = [row for a, b, row in by_satellite[event.satellite] if a <= last and first <= b]
        rows.append(_carried(facts, old, sheet.verdicts))
        taken |= {row["candidate"] for row in old}
    for row in sheet.rows:
        written = any(
            row[key] for key in row if key in ("decision", "reason") or key not in _HEADINGS
        )
        if written and row["candidate"] not in taken:
            rows.append(row | {"found": "no longer a candidate"})
    decided = {row.get("decision", ""): sheet.verdicts[row["candidate"]] for row in sheet.rows}
    verdicts = {row["candidate"]: decided.get(row.get("decision", ""), "") for row in rows}
    return Sheet(sheet.header, rows, verdicts, sheet.above, sheet.below)


def _carried(facts: Row, old: Sequence[Row], verdicts: dict[str, str]) -> Row:
    keys = dict.fromkeys(key for row in old for key in row)
    merged = {k: " / ".join(dict.fromkeys(row[k] for row in old if row.get(k))) for k in keys}
    decided = [row for row in old if verdicts[row["candidate"]]]
    if not decided:
        return merged | facts
    # Where candidates have become one, a decision holds only if it was made on each of them.
    decisions = {verdicts[row["candidate"]] for row in old}
    peaks = [peak for row in old if (peak := _number(row, "peak_m"))]
    growth = float(facts["peak_m"]) / max(peaks) if peaks else 1
    holds = len(decisions) == 1 and not (decisions == {"dismiss"} and growth > _UNSEEN_GROWTH)
    merged["decision"] = decided[0]["decision"] if holds else ""
    same = (
        merged["candidate"] == facts["candidate"]
        and _number(merged, "seen_min") in (None, float(facts["seen_min"]))
        and merged.get("scope", "") in ("", facts["scope"])
        and growth <= _NOTABLE_GROWTH
    )
    if not (same or merged.get("changed")):
        merged["changed"] = "was " + " and ".join(
            f"{row['candidate']} ({row.get('seen_min', '?')} min, {row.get('peak_m', '?')} m,"
            f" {row.get('scope', '?')}, {verdicts[row['candidate']] or 'unreviewed'})"
            for row in old
        )
    return merged | facts

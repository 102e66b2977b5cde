"""Keep review.csv in step with the candidates and leads, and lose nothing that the user wrote."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path

from gnss_dossier.monitor.day.candidates import (
    ADDED,
    CANDIDATE,
    CONFIRMING,
    DISMISS,
    HEADINGS,
    LEAD,
    NARROW,
    OUTAGE,
    WIDE,
    Name,
    candidate_name,
    minutes_cell,
    number_in,
    parsed_name,
    verdict_of,
)
from gnss_dossier.monitor.day.samples import Event
from gnss_dossier.orbits.timescales import utc

NAME = "review.csv"
_FACTS = HEADINGS[3:-1]  # The columns that the monitor fills.
_COMPUTED = "\0"  # No column: the monitor's own duration, which tells whether the user changed it.
_NOTABLE_GROWTH, _UNSEEN_GROWTH = 1.2, 3  # Of the peak.

Row = dict[str, str]


@dataclass
class Sheet:
    header: list[str] = field(default_factory=lambda: list(HEADINGS))
    rows: list[Row] = field(default_factory=list)
    above: list[list[str]] = field(default_factory=list)  # Titles,
    below: list[list[str]] = field(default_factory=list)  # and notes.

    def cells(self) -> list[list[str]]:
        body = ([row.get(heading, "") for heading in self.header] for row in self.rows)
        return [*self.above, self.header, *body, *self.below]

    def facts(self) -> bytes:
        """What `read` needs in case the user deletes columns."""
        kept = (*_FACTS, _COMPUTED)
        facts = {row["candidate"]: {k: row.get(k, "") for k in kept} for row in self.rows}
        return json.dumps(facts).encode()

    def is_written_in(self, row: Row) -> bool:
        users = [key for key in self.header if key not in HEADINGS]
        edited = _number(row, "duration_min") != _number(row, _COMPUTED)
        return edited or any(row.get(key) for key in ("decision", "reason", *users))


def read(path: Path, facts: Path) -> Sheet:
    """The review as the user left it; an empty one if there is no file."""
    if not path.exists():
        return Sheet()
    # Imported here, since a first run has no use for the readers of tables.
    from gnss_dossier.readers.tables.review import headings, read_review

    decisions, table = read_review(path)
    known = json.loads(facts.read_bytes()) if facts.exists() else {}
    rows = [known.get(d.candidate, {}) | dict(d.cells) for d in decisions]
    header, why, cells = headings(table), dict(table.passed_over), dict(table.sheet.rows)
    return Sheet(
        header,
        rows,
        [cells[row] for row in sorted(why) if why[row] == "above the header"],
        [cells[row] for row in sorted(why) if "header" not in why[row]],
    )


def name_of(event: Event) -> str:
    return candidate_name(event.satellite, utc(event.first_s))


def name_in(row: Row) -> Name:
    name = parsed_name(row["candidate"])
    assert name, "the reader checks each name"
    return name


def verdict(row: Row) -> str:
    return verdict_of(row.get("decision", "")) or ""


def listed_as(row: Row) -> str:
    """A file from before there were leads lists only candidates."""
    stated = row.get("listed_as", "").strip().lower()
    return stated or (CANDIDATE if row.get("seen_min") else "")


def _facts(event: Event, wide_fault: str) -> Row:
    duration = minutes_cell(event.duration_range_s[1])
    return {
        "candidate": name_of(event),
        "listed_as": LEAD if event.doubt else CANDIDATE,
        "duration_min": duration,
        _COMPUTED: duration,
        "seen_min": f"{(event.last_s - event.first_s) / 60:.0f}",
        "peak_m": f"{event.peak_m:.0f}" if event.peak_m else "",
        "scope": event.scope if event.satellite[1:] else WIDE,
        "wide_fault": wide_fault,
        "found": "; ".join(filter(None, [event.doubt, *event.evidence.remarks])),
    }


def _number(row: Row, key: str) -> float | None:
    return number_in(row.get(key, ""))


def span(row: Row) -> tuple[datetime, datetime]:
    onset = name_in(row).onset
    return onset, onset + timedelta(minutes=(_number(row, "seen_min") or 0) + 0.5)


def updated(sheet: Sheet, events: Sequence[Event]) -> Sheet:
    """A row for each candidate and lead, which takes over the decision on any that it overlaps.

    A row that the user wrote in is kept even when nothing is left for it.
    """
    fresh: dict[str, Row] = {}
    firsts: dict[str, str] = {}  # A wide fault's number can change, so it goes by its first row.
    for event in events:
        wide_fault = firsts.setdefault(event.shared_name, name_of(event)) if event.wide else ""
        fresh.setdefault(name_of(event), _facts(event, wide_fault))
    unchanged, loose = {}, defaultdict(list)
    for row in sheet.rows:
        name, kind = row["candidate"], listed_as(row)
        if name in fresh and fresh[name]["listed_as"] == kind:
            unchanged[name] = [row]
        elif name in fresh or (kind not in (OUTAGE, ADDED) and name_in(row).timed):
            loose[name_in(row).satellite].append((*span(row), row))
    rows, taken, renamed = [], set(unchanged), dict[str, str]()
    for name, facts in fresh.items():
        first, last = span(facts)
        old = unchanged.get(name, []) + [
            row
            for begins, ends, row in loose[name_in(facts).satellite]
            if begins <= last and first <= ends
            # A confirmed fault that falls into pieces is confirmed only once.
            if not (verdict(row) in CONFIRMING and row["candidate"] in taken)
        ]
        rows.append(_carried(facts, old))
        taken |= {row["candidate"] for row in old}
        if facts["wide_fault"]:
            renamed |= {was: facts["wide_fault"] for row in old if (was := row.get("wide_fault"))}
    for row in sheet.rows:
        kind = listed_as(row)
        if row["candidate"] in taken or (kind not in ("", ADDED) and not sheet.is_written_in(row)):
            continue
        gone = {"listed_as": kind, "found": f"no longer a {kind}"}
        rows.append(row | (gone if kind in (CANDIDATE, LEAD) else {}))
    for row in rows:
        if row.get("wide_fault") in renamed and row["wide_fault"] not in firsts.values():
            row["wide_fault"] = renamed[row["wide_fault"]]
    header = [*sheet.header, *(heading for heading in HEADINGS if heading not in sheet.header)]
    return replace(sheet, header=header, rows=rows)


def _carried(facts: Row, old: Sequence[Row]) -> Row:
    keys = dict.fromkeys(key for row in old for key in row)
    merged = {k: " / ".join(dict.fromkeys(row[k] for row in old if row.get(k))) for k in keys}
    facts = facts | _kept(facts, old)
    if not any(map(verdict, old)):
        return merged | facts
    peaks = [peak for row in old if (peak := _number(row, "peak_m"))]
    growth = float(facts["peak_m"] or 0) / max(peaks) if peaks else 1
    kinds = {listed_as(row) or facts["listed_as"] for row in old}
    # A confirmation always holds. A dismissal holds only for what was looked at.
    standing = [row for row in old if verdict(row) in CONFIRMING]
    promoted = facts["listed_as"] == CANDIDATE and kinds != {CANDIDATE}
    if {verdict(row) for row in old} == {DISMISS} and growth <= _UNSEEN_GROWTH and not promoted:
        standing = list(old)
    merged["decision"] = standing[0]["decision"] if standing else ""
    same = (
        merged["candidate"] == facts["candidate"]
        and kinds == {facts["listed_as"]}
        and _number(merged, "seen_min") in (None, float(facts["seen_min"]))
        and merged.get("scope", "") in ("", facts["scope"])
        and growth <= _NOTABLE_GROWTH
    )
    if not (same or merged.get("changed")):
        merged["changed"] = "was " + " and ".join(
            f"{row['candidate']} ({row.get('seen_min') or '?'} min, {row.get('peak_m') or '?'} m,"
            f" {row.get('scope') or '?'}, {listed_as(row) or '?'}, {verdict(row) or 'unreviewed'})"
            for row in old
        )
    return merged | facts


def _kept(facts: Row, old: Sequence[Row]) -> Row:
    """New files make no confirmed fault less wide. Nor do they shorten one that is now a lead."""
    kept, is_lead = Row(), facts["listed_as"] == LEAD
    for row in old:
        confirmed, scope = verdict(row) in CONFIRMING, row.get("scope", "")
        if confirmed and facts["scope"] == NARROW and (scope == WIDE or (scope and is_lead)):
            kept |= {"scope": scope, "wide_fault": row.get("wide_fault", "")}
        if is_lead and (minutes := _number(row, "duration_min")) is not None:
            edited = minutes != _number(row, _COMPUTED)
            if edited or (confirmed and minutes > float(facts["duration_min"])):
                kept["duration_min"] = row["duration_min"]
    return kept

"""candidates.html: the evidence on each row of the review.

Its drawings are plain SVG, since Matplotlib would take longer than the monitor itself.
"""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

from gnss_dossier.monitor.day.candidates import ADDED, CONFIRMING
from gnss_dossier.monitor.day.samples import (
    CONSTELLATIONS,
    MESSAGE_HEADINGS,
    PRODUCT_HEADINGS,
    Event,
    Status,
)
from gnss_dossier.monitor.day.summary import CloseUp, Findings
from gnss_dossier.monitor.run.review import Row, listed_as, name_in, name_of, verdict
from gnss_dossier.orbits.timescales import seconds, to_gps, utc

NAME = "candidates.html"
MOST_SHOWN = 5000
_FOLD = 50  # A browser lays out only the rows of an open fold.
_LEFT, _RIGHT, _TOP, _BOTTOM = 76, 690, 10, 170
_SCALE_M = 10  # Of a drawing without a threshold.
_INDEX_HEADINGS = ("Row", "Listed as", "Decision", "Longest, min", "Peak, m", "Found")
_COLOURS: dict[int, str] = {Status.NOMINAL: "#0b5394", Status.FAULT: "#a61c00"}
_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>For review</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }
section { border-top: 1px solid #999; margin-top: 2em; overflow-x: auto }
h2, td a { font-family: monospace; white-space: nowrap } summary { cursor: pointer; margin: .4em 0 }
table { border-collapse: collapse; margin: .8em 0; font-size: 13px }
th, td { text-align: left; padding: .2em .9em .2em 0; border-bottom: 1px solid #ddd }
svg { width: 100%; max-width: 700px; font-size: 12px }
</style>
<h1>For review</h1>
<p>Enter each decision, with its reason, in review.csv: <b>confirm</b> or <b>dismiss</b>; or
<b>narrow</b> or <b>wide</b>, which confirm it and settle its scope. Until then a <em>candidate</em>
counts as a fault. A <em>lead</em> or an <em>outage</em> does not, but is a reservation.</p>
<p>In a drawing, dashed lines are the threshold. Blue samples are sound, red ones faulted and grey
ones flagged unhealthy. Orange ones are in doubt, or could not be compared. Messages are in the
order in which they were logged.</p>
"""
_SCOPES = {
    "narrow": "It is narrow.",
    "wide": "It began with faults of other satellites, and is part of the wide fault {}.",
    "either": "It overlaps a fault of another satellite ({}), and counts as narrow and as wide.",
}


def _cells(cells: Iterable[str], tag: str = "td") -> str:
    return "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells)


def _table(headings: Sequence[str], rows: Iterable[str]) -> str:
    body = "".join(f"<tr>{row}</tr>" for row in [_cells(headings, "th"), *rows])
    return f"<table>{body}</table>"


def _drawing(close: CloseUp) -> str:
    if not close.time_s:
        return ""
    threshold_m, first_s = close.event.threshold_m or _SCALE_M, close.time_s[0]
    top_m = 1.1 * max([1.3 * threshold_m, *(abs(error or 0) for error in close.error_m)])
    span_s = max(close.time_s[-1] - first_s, 1)
    # Linear up to the threshold and logarithmic beyond, so that kilometres do not hide metres.
    reach = math.asinh(top_m / threshold_m)

    def x(time_s: float) -> str:
        return f"{_LEFT + (_RIGHT - _LEFT) * (time_s - first_s) / span_s:.0f}"

    def y(error_m: float) -> str:
        share = math.asinh(error_m / threshold_m) / reach
        return f"{(_TOP + _BOTTOM - share * (_BOTTOM - _TOP)) / 2:.0f}"

    marks = {"#0b5394": "", "#a61c00": "", "#777": "", "#e69f00": ""}
    for time_s, error_m, status in zip(close.time_s, close.error_m, close.status, strict=True):
        if error_m is None:
            marks["#777" if status == Status.UNHEALTHY else "#e69f00"] += f"M{x(time_s)} 184h0"
        else:
            marks[_COLOURS.get(status, "#e69f00")] += f"M{x(time_s)} {y(error_m)}h0"
    parts = [
        f'<path d="{d}" stroke="{colour}" stroke-width="4" stroke-linecap="round"/>'
        for colour, d in marks.items()
    ]
    peaks = [top_m / 1.1, -top_m / 1.1] if top_m > 2 * threshold_m else []
    zero = [0] if reach < 4 else []
    for level in [*zero, threshold_m, -threshold_m, *peaks]:
        dashed = level and abs(level) == close.event.threshold_m
        style = 'stroke="#000" stroke-dasharray="4"' if dashed else 'stroke="#ddd"'
        label = (
            f"{level:.3g} m" if abs(level) < 999 else f"{level / 1e3:,.{abs(level) < 1e5:d}f} km"
        )
        parts.insert(
            0,
            f'<path d="M{_LEFT} {y(level)}H{_RIGHT}" {style}/>'
            f'<text x="{_LEFT - 6}" y="{y(level)}" dy="4" text-anchor="end">{label}</text>',
        )
    parts.append(f'<text x="{_LEFT - 6}" y="188" text-anchor="end">not judged</text>')
    step_s = 3600 * math.ceil(span_s / 3600 / 8)
    behind_s = (utc(first_s) - utc(0)).total_seconds() - first_s
    day = None
    for tick in range(math.ceil(first_s / step_s), int(close.time_s[-1] // step_s) + 1):
        time_s = tick * step_s - behind_s
        when, text = utc(time_s), f'<text x="{x(time_s)}" text-anchor="middle"'
        parts.append(f'{text} y="204">{when:%H:%M}</text>')
        if when.date() != day:
            parts.append(f'{text} y="218">{(day := when.date())}</text>')
    parts.append('<text x="383" y="235" text-anchor="middle">Worst-user error against UTC</text>')
    return f'<svg viewBox="0 0 730 240" role="img" aria-label="The error">{"".join(parts)}</svg>'


def _sentence(phrase: str) -> str:
    return f"{phrase[0].upper()}{phrase[1:]}."


def _said(row: Row, event: Event | None) -> Iterator[str]:
    if not event:
        yield _sentence(row.get("found") or "you added this row")
        if verdict(row) in CONFIRMING:
            yield "It counts as a fault, since it is confirmed."
    else:
        times = f"from {utc(event.first_s)} to {utc(event.last_s)} UTC"
        size = f", with an error of up to {event.peak_m:,.1f} m" if event.peak_m else ""
        if event.doubt:
            yield f"A lead: {event.doubt}. It is in doubt {times}{size}."
            if event.shown:
                yield f"It is on many satellites, and the drawing is of {event.shown}."
        else:
            yield f"Beyond its threshold of {event.threshold_m:.1f} m {times}{size}."
            yield _SCOPES[event.scope].format(event.shared_name)
        yield from map(_sentence, event.evidence.remarks)
    for heading in "notice", "changed", "decision", "reason":
        if row.get(heading):
            yield f"{heading.capitalize()}: {row[heading].rstrip('.')}."


def _around(row: Row) -> Event:
    """For a row that the monitor has no event for: the hours before it, and a few after."""
    satellite, onset, timed = name_in(row)
    at_s = float(to_gps(seconds(*onset.timetuple()[:6]), "UTC"))
    first_s, last_s = (at_s - 4 * 3600, at_s + 3600) if timed else (at_s, at_s + 24 * 3600)
    return Event(satellite, None, first_s, last_s, 0, 0, 0, "", None)


def _section(row: Row, event: Event | None, findings: Mapping[str, Findings]) -> str:
    name, shown = row["candidate"], event or _around(row)
    found = findings.get(CONSTELLATIONS[name[0]])
    parts = [_drawing(found.close_up(shown)) if found else ""]
    if products := shown.evidence.product_rows():
        parts.append(_table(PRODUCT_HEADINGS, map(_cells, products)))
    # By the time of logging or, where that is unknown, by the reference time.
    if messages := sorted(shown.evidence.messages, key=lambda m: m[1 if m[1][0].isdigit() else 0]):
        parts.append(_table(MESSAGE_HEADINGS, map(_cells, messages)))
    said = escape(" ".join(_said(row, event)))
    evidence = "".join(parts) or "<p>The files hold no sample of it.</p>"
    return f'<section id="{name}"><h2>{name}</h2><p>{said}</p>{evidence}</section>\n'


def _in_index(row: Row) -> str:
    facts = (row.get(key, "") for key in ("duration_min", "peak_m", "found"))
    short = (textwrap.shorten(fact, 120, placeholder=" …") for fact in facts)
    link = f'<td><a href="#{row["candidate"]}">{row["candidate"]}</a></td>'
    return link + _cells([listed_as(row) or ADDED, verdict(row), *short])


def page(
    rows: Sequence[Row],
    events: Sequence[Event],
    findings: Mapping[str, Findings],
    spared: Sequence[Sequence[str]],
) -> bytes:
    """Those that still need a decision come first. Each fold begins with its index."""
    by_name = {name_of(event): event for event in reversed(events)}
    shown = sorted(rows, key=lambda row: bool(verdict(row)))[:MOST_SHOWN]
    parts = [_HEAD if rows else f"{_HEAD}<p>There is no candidate, lead or outage to review.</p>"]
    if spared:
        table = _table(["Outage", "Notice", "Why"], map(_cells, spared))
        title = f"Unscheduled outages that need no decision: {len(spared):,}"
        parts.append(f"<details><summary>{title}</summary>{table}</details>")
    for start in range(0, len(shown), _FOLD):
        fold = shown[start : start + _FOLD]
        index = _table(_INDEX_HEADINGS, map(_in_index, fold))
        sections = (_section(row, by_name.get(row["candidate"]), findings) for row in fold)
        parts.append(
            f"<details{'' if start else ' open'}><summary>Rows {start + 1:,} to"
            f" {start + len(fold):,} of {len(rows):,}: {fold[0]['candidate']} to"
            f" {fold[-1]['candidate']}</summary>{index}{''.join(sections)}</details>\n"
        )
    if rest := len(rows) - len(shown):
        parts.append(
            f"<p>{rest:,} more are in review.csv, and are shown once these are decided.</p>"
        )
    return "".join([*parts, "</html>\n"]).encode()

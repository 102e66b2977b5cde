"""candidates.html: the evidence on each candidate, for the review.

Its drawings are plain SVG, since Matplotlib would take longer than the monitor itself.
"""

import math
from collections.abc import Iterable, Sequence
from html import escape

from gnss_dossier.monitor.day.samples import MESSAGE_HEADINGS, PRODUCT_HEADINGS, Status
from gnss_dossier.monitor.day.summary import CloseUp
from gnss_dossier.monitor.run.review import name_of
from gnss_dossier.orbits.timescales import utc

NAME = "candidates.html"
MOST_SHOWN = 5000
_LEFT, _RIGHT, _TOP, _BOTTOM = 76, 690, 10, 170
_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Candidates for review</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }
section { border-top: 1px solid #999; margin-top: 2em } h2 { font-family: monospace }
table { border-collapse: collapse; margin: .8em 0; font-size: 13px }
th, td { text-align: left; padding: .2em .9em .2em 0; border-bottom: 1px solid #ddd }
svg { width: 100%; max-width: 700px; font-size: 12px }
</style>
<h1>Candidates for review</h1>
<p>Enter each decision, with its reason, in review.csv: <b>confirm</b> or <b>dismiss</b>; or
<b>narrow</b> or <b>wide</b>, which confirm it and settle its scope. Until then it counts as a
fault. In a drawing, dashed lines are the threshold. Grey marks below it are samples flagged
unhealthy, and orange ones are samples that could not be compared.</p>
"""
_SCOPES = {
    "narrow": "It is narrow.",
    "wide": "It began with faults of other satellites, and is part of the wide fault {}.",
    "either": "It overlaps a fault of another satellite ({}), and counts as narrow and as wide.",
}


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{line(headings, 'th')}{''.join(line(row, 'td') for row in rows)}</table>"


def _drawing(close: CloseUp) -> str:
    threshold_m, first_s = close.event.threshold_m, close.time_s[0]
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
            marks["#a61c00" if status == Status.FAULT else "#0b5394"] += (
                f"M{x(time_s)} {y(error_m)}h0"
            )
    parts = [
        f'<path d="{d}" stroke="{colour}" stroke-width="4" stroke-linecap="round"/>'
        for colour, d in marks.items()
    ]
    peaks = [top_m / 1.1, -top_m / 1.1] if top_m > 2 * threshold_m else []
    zero = [0] if reach < 4 else []
    for level in [*zero, threshold_m, -threshold_m, *peaks]:
        style = (
            'stroke="#000" stroke-dasharray="4"' if abs(level) == threshold_m else 'stroke="#ddd"'
        )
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
    for tick in range(math.ceil(first_s / step_s), int(close.time_s[-1] // step_s) + 1):
        time_s = tick * step_s - behind_s
        parts.append(
            f'<text x="{x(time_s)}" y="204" text-anchor="middle">{utc(time_s):%H:%M}</text>'
        )
    parts.append('<text x="383" y="221" text-anchor="middle">Worst-user error against UTC</text>')
    return f'<svg viewBox="0 0 710 226" role="img" aria-label="The error">{"".join(parts)}</svg>'


def _section(close: CloseUp) -> str:
    event, name = close.event, name_of(close.event)
    said = [
        f"Beyond its threshold of {event.threshold_m:.1f} m from {utc(event.first_s)} to"
        f" {utc(event.last_s)} UTC, with an error of up to {event.peak_m:,.1f} m.",
        _SCOPES[event.scope].format(event.shared_name),
        *(f"{remark[0].upper()}{remark[1:]}." for remark in event.evidence.remarks),
    ]
    return (
        f'<section id="{name}"><h2>{name}</h2><p>{escape(" ".join(said))}</p>{_drawing(close)}'
        f"{_table(PRODUCT_HEADINGS, event.evidence.product_rows())}"
        f"{_table(MESSAGE_HEADINGS, event.evidence.messages)}</section>\n"
    )


def page(close_ups: Iterable[CloseUp], left_out: int) -> bytes:
    sections = "".join(map(_section, close_ups)) or "<p>There is no candidate.</p>"
    rest = f"<p>{left_out:,} more are in review.csv, and are shown once these are decided.</p>"
    return (_HEAD + sections + (rest if left_out else "") + "</html>\n").encode()

"""comparison.html and comparison.csv."""

import base64
import math
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from gnss_dossier._support.errors import InputError
from gnss_dossier._support.files import write_whole
from gnss_dossier.display import words
from gnss_dossier.rates.verdict import RESERVED, SUPPORTED
from gnss_dossier.report.comparison import findings, plot
from gnss_dossier.report.comparison.findings import Effect, Finding
from gnss_dossier.report.pipeline import results
from gnss_dossier.report.pipeline.outcome import Outcome
from gnss_dossier.report.typesetting import site

_PAGE, _TABLE = "comparison.html", "comparison.csv"
_COLUMNS = ("dossier", "built", "hypothetical")
# What tells a file of ours from one of the user's.
_MARKS = {_PAGE: '<meta name="generator" content="gnss-dossier">', _TABLE: ",".join(_COLUMNS)}
_MOST_PANELS = 3


def check_replaceable(out: Path) -> None:
    for name, mark in _MARKS.items():
        path = out / name
        if path.exists() and not (path.is_file() and mark.encode() in path.read_bytes()[:500]):
            raise InputError(
                f"{path} is yours, and would be lost. Move it, or choose another --out."
            )


def write(outcomes: Sequence[Outcome], out: Path, built: datetime) -> tuple[Path, Path]:
    check_replaceable(out)
    write_whole(out / _TABLE, _table(outcomes))
    write_whole(out / _PAGE, _page(outcomes, built).encode(errors="backslashreplace"))
    return out / _PAGE, out / _TABLE


def _table(outcomes: Sequence[Outcome]) -> bytes:
    known = [f.key + end for f in findings.present(outcomes) for end in ("", "_status")]
    for end in "_reason", "_reservations":
        known += [f.key + end for f in findings.present(outcomes)]
    keys = [key for key in known if any(key in outcome.values for outcome in outcomes)]
    swept = (f"sweep:{key}" for key in outcomes[0].combination.choices)
    rows = [
        (
            o.combination.name,
            "no" if o.error else "yes",
            "" if o.error else "yes" if o.hypothetical else "no",
            *findings.choices(o.combination).values(),
            *("; ".join(v) if isinstance(v, list) else v for v in map(o.values.get, keys)),
            str(o.error or ""),
        )
        for o in outcomes
    ]
    return results.csv_bytes([(*_COLUMNS, findings.SET, *swept, *keys, "error"), *rows])


def _label(outcome: Outcome, keys: Sequence[str]) -> str:
    chosen = findings.choices(outcome.combination)
    named = (chosen[key] if key == findings.SET else f"{key} = {chosen[key]}" for key in keys)
    label = words.one_line(", ".join(named))
    return f"{label} (hypothetical)" if outcome.hypothetical else label


def _value(outcome: Outcome, finding: Finding) -> str:
    value = outcome.values.get(finding.key)
    return "–" if value is None else finding.form(value)


def _standing(outcome: Outcome, finding: Finding) -> str:
    """Its verdict, if it has one."""
    status, reason, reservations = (
        outcome.values.get(f"{finding.key}_{what}") for what in ("status", "reason", "reservations")
    )
    if status == SUPPORTED and reservations:
        return f"{RESERVED}: {', '.join(reservations)}"
    return f"{status}: {reason}" if status else ""


def _factor(effect: Effect) -> str:
    if math.isinf(effect.factor):
        return "from zero"
    return f"by a factor of {words.up(effect.factor, 3)}" if effect.moves else "not at all"


def _page(outcomes: Sequence[Outcome], built: datetime) -> str:
    keys, shown = findings.varied(outcomes), findings.present(outcomes)
    made = [outcome for outcome in outcomes if not outcome.error]
    answers = [finding for finding in shown if finding.answer]
    effects = [effect for finding in answers for effect in findings.effects(outcomes, finding)]
    moving = list(dict.fromkeys(effect.finding for effect in effects if effect.moves))
    plotted = (moving or answers)[:_MOST_PANELS]
    svg = plot.dots(made, [_label(o, keys) for o in made], plotted) if plotted else b""
    cautions = dict.fromkeys(text for outcome in made for text in outcome.cautions)
    template = Path(__file__).with_name("page.html.j2").read_text(encoding="utf-8")
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    return environment.from_string(template).render(
        style=site.inline_style(),
        built=built,
        outcomes=outcomes,
        made=made,
        by_part=[(part, list(columns)) for part, columns in groupby(shown, lambda f: f.part)],
        standing=_standing,
        effects=effects,
        leading=[e for e in effects if moving and e.finding == moving[0]],
        cautions={text: [o for o in made if text in o.cautions] for text in cautions},
        tails={o.values.get("rate_bound_tail") for o in made} - {None},
        picture=base64.b64encode(svg).decode(),
        label=lambda outcome: _label(outcome, keys),
        value=_value,
        factor=_factor,
    )

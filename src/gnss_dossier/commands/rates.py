import json
import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from gnss_dossier._support.errors import InputError
from gnss_dossier.display import conditions, words
from gnss_dossier.display import reading as reading_of
from gnss_dossier.display.parts.araim_probabilities import advice, evidence, reservations
from gnss_dossier.display.parts.assessment import notice_words
from gnss_dossier.display.parts.summary import review_words
from gnss_dossier.params.attribution import check_attribution
from gnss_dossier.params.loading import changed_set
from gnss_dossier.params.parts.bayesian_rates import no_posterior
from gnss_dossier.params.schema import HistorySet
from gnss_dossier.params.study import Study, resolve
from gnss_dossier.rates.assumptions import BURST
from gnss_dossier.rates.estimator import mean_rate
from gnss_dossier.rates.history import History, Reading
from gnss_dossier.rates.poisson import poisson_bound
from gnss_dossier.rates.windows import free_windows, window_lengths
from gnss_dossier.readers.tables.fault_log import Context, read_fault_log

_SOURCE = "rates"


def run(arguments: Namespace) -> int:
    try:
        study = _study(arguments)
    except InputError as error:
        settable = any(f" {key}." in str(error) for key in ("faults", "exposure", "commitment"))
        gap = "\n" if "\n" in str(error) else " "  # A proposal ends with a command to copy.
        cure = f"{gap}Use --set KEY=VALUE to state a value here." if settable else ""
        raise InputError(f"{error}{cure}") from None
    summary = _summary(study)
    print(json.dumps(summary, indent=1) if arguments.json else _report(study, summary))
    return 0


def _study(arguments: Namespace) -> Study:
    values = {
        "constellation": arguments.constellation or "gps",
        "period": {"start": arguments.start, "end": arguments.end},
        "satellites": arguments.satellites,
        "exposure": arguments.exposure,
        "faults": {"file": str(arguments.log)},
        "parts": ["araim_probabilities"],
        **({"tails": arguments.tails} if arguments.tails else {}),
    }
    changes = [*arguments.changes]
    if arguments.prior:
        changes.insert(0, f"prior={arguments.prior}")
    parameters = changed_set(values, changes, _SOURCE)
    if not isinstance(parameters, HistorySet) or "araim_probabilities" not in parameters.parts:
        raise InputError(f"{_SOURCE}: 'parts' is for a dossier. Leave it out.")
    chosen = arguments.constellation or any(c.startswith("constellation=") for c in changes)
    study = resolve(parameters, _SOURCE) if chosen else _of_logs_constellation(parameters)
    check_attribution(study)
    if study.prior.shape + study.history.counts.total == 0:
        raise no_posterior(_SOURCE, "no fault was seen")
    return study


def _of_logs_constellation(parameters: HistorySet) -> Study:
    """As GPS, a Galileo log would lose its faults, its exposure and its notices."""
    with suppress(InputError):  # GPS is tried first, so that a large log is read only once.
        study = resolve(parameters, _SOURCE)
        if all(record.constellation in ("", "gps") for record, _ in study.history.set_aside):
            return study
    faults, context = parameters.faults, Context(period=parameters.period.resolved())
    named = []
    if faults.file:
        records, _ = read_fault_log(Path(faults.file), faults.read_options("faults"), context)
        named = sorted({record.constellation for record in records} - {""})
    if len(named) > 1:
        held = words.listing(named)
        raise InputError(f"{faults.file} holds faults of {held}. Give --constellation.")
    update = {"constellation": named[0]} if named else {}
    return resolve(parameters.model_copy(update=update), _SOURCE)


def _summary(study: Study) -> dict[str, Any]:
    history, counts, advised = study.history, study.history.counts, study.recommendation
    bounds = poisson_bound(counts.total, history.exposure_hours, study.tails, study.prior)
    of_notices = study.notices.cautions if study.notices else ()
    lengths = sorted({*window_lengths(history), advised.windows.months})
    summary = {
        "format": 1,
        "constellation": study.constellation,
        "exposure_hours": history.exposure_hours,
        "faults": {"total": counts.total, "narrow": counts.narrow, "wide": counts.wide},
        "set_aside": dict(Counter(reason for _, reason in history.set_aside)),
        "mean_rate_per_hour": float(mean_rate(counts.total, history.exposure_hours)),
        "bounds": [
            {"tail": t, "all": b} for t, b in zip(study.tails, bounds.tolist(), strict=True)
        ],
        "windows": [
            {
                "months": int(w.months) if w.months.is_integer() else w.months,
                "worst_faults": w.worst_faults,
                "rate_per_hour": w.worst_rate_per_hour,
            }
            for w in (free_windows(history, months) for months in lengths)
        ],
        "window_months": advised.windows.months,
        **advised.results,
        "durations": {
            scope: {
                "known": p.durations_known,
                "mean_hours": p.durations.mean_hours if p.durations else None,
                "limit_hours": p.committed_mttn_hours,
            }
            for scope, p in advised.by_scope.items()
        },
        "tests": [
            {"test": name, "p_value": o.p_value, "verdict": o.verdict}
            for name, o in advised.tests.items()
        ],
        "cautions": [*history.cautions, *of_notices, *conditions.of_study(study)],
    }
    if check := study.cross_check:
        outages = {"unscheduled": len(check.unscheduled), "faults_matched": check.faults_matched}
        summary["outages"] = outages
    return summary


def _table(*rows: Sequence[str]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _reading(reading: Reading, history: History) -> str:
    lines = reading_of.lines(reading, history)
    rows = ([words.one_line(cell)[:100] for cell in line] for line in lines)
    return _table([reading_of.title(reading), "Read as"], *rows)


def _verdict(study: Study, scope: str) -> str:
    said = f"{advice.verdict(study, scope)} {advice.grounds(study, scope)}"
    doubts = " ".join(reservations.sentences(study, scope))
    return words.one_line(f"{said} Reservations: {doubts}") if doubts else said


def _report(study: Study, summary: dict[str, Any]) -> str:
    history, counts, check = study.history, study.history.counts, study.cross_check
    what_ifs = review_words.what_if(study).items()
    paragraphs = [
        advice.headline(study),
        *(_verdict(study, scope) for scope in advice.SYMBOLS),
        advice.changed_rule(study),
        advice.implied_commitment(study),
        f"{advice.horizontal_use(study)} {advice.vertical_use(study)}",
        *conditions.of_study(study),
        *evidence.notes(study),
        review_words.note(study) if study.monitored else "",
        *history.cautions,
        f"{notice_words.summary(check)} {notice_words.STANDING}" if check else "",
        notice_words.how_to_rule_out(check) if check else "",
        " ".join(review_words.state(history)),
        *(review_words.what_if_sentence(study, *case) for case in what_ifs),
    ]
    watched = f"{words.whole(history.exposure_hours)} satellite-hours"
    blocks = [
        *(_reading(reading, history) for reading in history.readings),
        _table(
            ("History", f"{study.constellation}, {history.period}"),
            ("Exposure", f"{watched}, {history.satellites:.3g} satellites"),
            ("Faults", f"{counts.total:,} ({counts.narrow:,} narrow, {counts.wide:,} wide)"),
            ("Mean rate", f"{words.scientific(summary['mean_rate_per_hour'])} per satellite-hour"),
        ),
        _table(
            ("Confidence", "Credible bound per satellite-hour, all faults pooled"),
            *((words.confidence(b["tail"]), words.bound(b["all"])) for b in summary["bounds"]),
        ),
        _table(
            ("Window", "Narrow faults", "Worst rate", ""),
            *(
                (
                    words.window(w["months"]),
                    f"{w['worst_faults']:,}",
                    words.bound(w["rate_per_hour"]),
                    "used" if w["months"] == summary["window_months"] else "",
                )
                for w in summary["windows"]
            ),
        ),
        _table(
            ("Test", "Verdict"),
            *((t["test"].replace(BURST, "burst"), t["verdict"]) for t in summary["tests"]),
        ),
        *(textwrap.fill(text, 88, break_on_hyphens=False) for text in paragraphs if text),
    ]
    return "\n\n".join(blocks).replace("\u00a0", " ")

"""Sentences and listings that describe a study's inputs."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import accumulate

import pandas as pd

from gnss_dossier.display import conditions, reading, show, words
from gnss_dossier.display.columns import Column, Layout, count
from gnss_dossier.display.parts.summary import review_words
from gnss_dossier.params import Study
from gnss_dossier.rates.history import History, Reading, Record

_MOST_REMARK_LETTERS = 2500  # In a narrow column, more would fill pages.
_MOST_CAUTION_LETTERS = 3500
_ROWS: Layout = {
    "row": count("Row", unit=""),
    "sheet": "Sheet",
    "onset": "Onset (UTC)",
    "satellite": "Satellite",
    "fault": count("Fault", unit=""),
    "kind": "Kind",
    "scope": "Scope",
    "duration_min": Column("Minutes", partial(words.short, digits=5), "min"),
    "event": "Event",
    "reason": "Reason",
    "remarks": "Other columns",
}


def prior_label(name: str) -> str:
    return name.replace("-", " ").capitalize()


def prior_phrase(study: Study) -> str:
    """As "Jeffreys' prior"."""
    name, prior = study.parameters.prior.name, study.prior
    if name is None:
        return (
            f"a Gamma prior worth {words.counted(prior.shape, 'fault')} in "
            f"{words.whole(prior.exposure_hours)} satellite-hours"
        )
    named = {
        "jeffreys": "Jeffreys’ prior",
        "albert": "Albert’s prior",
        "uniform": "the uniform prior",
    }
    return named.get(name, f"the {name.replace('-', ' ')} expert’s prior")


def history_sentence(study: Study) -> str:
    history, counts = study.history, study.history.counts
    names = {"continuous": "continuous", "discrete": "discrete", "unclassified": "of unknown kind"}
    kinds = [f"{n:,} {name}" for kind, name in names.items() if (n := getattr(counts, kind))]
    by_kind = f" ({', '.join(kinds)})" if counts.total > counts.unclassified else ""
    satellites = words.counted(round(history.satellites, 1), "satellite")
    undated = (
        f" Of those faults, {history.undated:,} can be given no date." if history.undated else ""
    )
    return (
        f"From {history.period}, {words.literal(study.subject)} has"
        f" {words.counted(counts.total, 'fault')}{by_kind}"
        f" in {words.whole(history.exposure_hours)} satellite-hours, an average of "
        f"{satellites}.{undated}"
    )


def reading_cautions(history: History) -> list[str]:
    """What a reader must know about how the files were read."""
    sentences = [*history.cautions]
    if history.set_aside:
        reasons = Counter(reason for _, reason in history.set_aside)
        rows = words.listing(f"{n:,} {reason}" for reason, n in reasons.items())
        sentences.append(f"Rows of the log that are not counted: {rows}.")
        if not history.counts.total:
            sentences.append("No row is counted: check that this log is the one for this study.")
    return sentences


def cautions(study: Study, whole: bool = False, with_note: bool = True) -> None:
    """All that a reader must know about the history before trusting a result.

    The findings have room for only so many. With `whole` they are all shown, if those had not.
    """
    sentences = reading_cautions(study.history)
    if with_note:
        sentences[:0] = filter(None, [*conditions.of_study(study), review_words.note(study)])
    fitting = sum(end <= _MOST_CAUTION_LETTERS for end in accumulate(map(len, sentences)))
    if whole and fitting == len(sentences):
        return
    if not whole and (rest := len(sentences) - fitting):
        sentences[fitting:] = [f"Further cautions, which stand with the whole history: {rest:,}."]
    if sentences:
        heading = "Hypothetical history" if study.parameters.hypothetical else "About the history"
        show.text(f"**{heading}.** {words.literal(' '.join(sentences))}", "caution")


def onset_text(record: Record) -> str:
    return record.onset.isoformat(" ", "seconds") if record.timed else str(record.onset.date())


def _rows_table(
    name: str, caption: str, records: Sequence[Record], **further: Sequence[object]
) -> None:
    """Rows of the log, with the columns `further`. A column with nothing in it is not shown."""
    common = {
        "row": [record.row for record in records],
        "sheet": [record.sheet for record in records],
        "onset": [onset_text(record) for record in records],
        "satellite": [record.satellite or None for record in records],
    }
    # As objects, so that None stays None, which is false, and does not become NaN, which is true.
    rows = pd.DataFrame({**common, **further}, dtype=object)
    if not any(record.sheet for record in records):
        del rows["sheet"]
    remarks = [
        "; ".join(f"{heading}: {text}" for heading, text in record.remarks.items() if text)
        for record in records
    ]
    shown = rows.assign(remarks=remarks)
    if sum(map(len, remarks[: show.MOST_ROWS])) > _MOST_REMARK_LETTERS:
        shown = rows
        caption += f" A built dossier has the log's other columns in `tables/{name}.csv`."
    others = {
        f"{h} (log)" if h in rows else h: [record.remarks.get(h, "") for record in records]
        for h in dict.fromkeys(h for record in records for h in record.remarks)
    }
    show.table(
        name,
        caption,
        shown[[key for key in shown if any(shown[key])]],
        {key: _ROWS[key] for key in shown},  # A column of the log must not borrow a unit.
        stored=rows.join(pd.DataFrame(others, dtype=object)),
        result=False,
    )


def list_readings(name: str, readings: Sequence[Reading], history: History | None = None) -> None:
    """Without a history to carry them to the findings, their cautions are shown here."""
    rows = [
        (reading.title(sheet), *line)
        for sheet in readings
        for line in reading.lines(sheet, history)
    ]
    if rows:
        layout = {"table": "Table", "part": "Columns and rows", "read_as": "Read as"}
        show.table(
            name,
            "How the files were read. A column that is read as text affects no verdict.",
            pd.DataFrame(rows, columns=list(layout)),
            layout,
            result=False,
        )
    if history is None and (said := [text for sheet in readings for text in sheet.cautions]):
        show.text(words.literal(" ".join(said)), "caution")


def list_faults(history: History, name: str) -> None:
    """The history in as much detail as its source gives, and each row that is not counted."""
    list_readings(f"{name}_reading", history.readings, history)
    if history.by_year:
        parts = ["total", "continuous", "discrete", "unclassified", "wide"]
        years = pd.DataFrame(
            {"year": year} | {part: getattr(counts, part) for part in parts}
            for year, counts in history.by_year.items()
        )
        layout: Layout = {"year": "Year", **{p: count(p.capitalize(), unit="") for p in parts}}
        show.table(name, "Faults by year.", years, layout, most_rows=None, result=False)
    if history.faults:
        rows = [(n, f, record) for n, f in enumerate(history.faults, 1) for record in f.records]
        numbers, faults, records = zip(*rows, strict=True)
        _rows_table(
            name,
            "The rows of the log that are counted, in order of onset.",
            records,
            fault=numbers,
            kind=[record.kind for record in records],
            scope=["wide" if fault.wide else "narrow" for fault in faults],
            duration_min=[r.duration_hours and 60 * r.duration_hours for r in records],
            event=[record.event or None for record in records],
        )
    if history.set_aside:
        records, reasons = zip(*history.set_aside, strict=True)
        caption = "The rows of the log that are not counted."
        _rows_table(f"{name}_set_aside", caption, records, reason=reasons)

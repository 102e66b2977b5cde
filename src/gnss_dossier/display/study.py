"""Sentences and columns that describe a study's inputs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from gnss_dossier.display import reading, show, words
from gnss_dossier.display.show import Column
from gnss_dossier.params import Study
from gnss_dossier.rates.history import History, Reading, Record

PER_SATELLITE_HOUR = "per satellite-hour"
PER_CONSTELLATION_HOUR = "per constellation-hour"
MOST_ROWS_SHOWN = 60
_MOST_REMARK_LETTERS = 2500  # In a narrow column, more would fill pages.


def confidence_column(tails: Iterable[float]) -> Column:
    return Column("tail", "Confidence", tails, words.confidence, "probability")


def years_column(years: Iterable[float]) -> Column:
    return Column("years", "Years in service", years, words.exact, "years")


def bound_column(
    key: str, heading: str, bounds: Iterable[float], unit: str = PER_SATELLITE_HOUR, digits: int = 2
) -> Column:
    return Column(key, heading, bounds, lambda value: words.bound(value, digits), unit)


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


def subject(study: Study) -> str:
    """As 'the GPS history', in Markdown."""
    made_up = "hypothetical " if study.parameters.hypothetical else ""
    return f"the {made_up}{words.literal(study.constellation)} history"


def history_sentence(study: Study) -> str:
    history, counts = study.history, study.history.counts
    kinds = [
        f"{count:,} {kind}"
        for count, kind in [
            (counts.continuous, "continuous"),
            (counts.discrete, "discrete"),
            (counts.unclassified, "of unknown kind"),
        ]
        if count
    ]
    by_kind = f" ({', '.join(kinds)})" if counts.total > counts.unclassified else ""
    satellites = words.counted(round(history.satellites, 1), "satellite")
    return (
        f"From {history.period}, {subject(study)} has {words.counted(counts.total, 'fault')}"
        f"{by_kind} in {words.whole(history.exposure_hours)} satellite-hours, an average of "
        f"{satellites}."
    )


def cautions(study: Study) -> None:
    """All that a reader must know about the history before trusting a result."""
    history, note = study.history, study.parameters.faults.note
    sentences = [note, *history.cautions] if note else [*history.cautions]
    if history.set_aside:
        reasons = Counter(reason for _, reason in history.set_aside)
        rows = words.listing(f"{count:,} {reason}" for reason, count in reasons.items())
        sentences.append(f"Rows of the log that are not counted: {rows}.")
        if not history.counts.total:
            sentences.append("No row is counted: check that this log is the one for this study.")
    if sentences:
        heading = "Hypothetical history" if study.parameters.hypothetical else "About the history"
        show.text(f"**{heading}.** {words.literal(' '.join(sentences))}", "caution")


def _onset(record: Record) -> str:
    return record.onset.isoformat(" ", "seconds") if record.timed else str(record.onset.date())


def _rows_table(name: str, caption: str, records: Sequence[Record], own: Sequence[Column]) -> None:
    columns = [
        Column("row", "Row", (record.row for record in records), words.whole),
        *[Column("sheet", "Sheet", (record.sheet for record in records))] * bool(records[0].sheet),
        Column("onset", "Onset (UTC)", map(_onset, records)),
        Column("satellite", "Satellite", (record.satellite or None for record in records)),
        *own,
    ]
    taken = {column.key for column in columns}
    headings = list(records[0].remarks)
    remarks = (
        "; ".join(f"{heading}: {text}" for heading, text in record.remarks.items() if text)
        for record in records
    )
    shown = [*columns, Column("remarks", "Other columns", remarks)]
    if sum(map(len, list(shown[-1].values)[:MOST_ROWS_SHOWN])) > _MOST_REMARK_LETTERS:
        shown, caption = columns, f"{caption} The log's other columns are in `tables/{name}.csv`."
    others = [
        Column(f"{h} (log)" if h in taken else h, "", (record.remarks[h] for record in records))
        for h in headings
    ]
    show.table(
        name,
        caption,
        [column for column in shown if any(column.values)],
        stored=[*columns, *others],
        most_rows=MOST_ROWS_SHOWN,
        result=False,
    )


def list_readings(name: str, readings: Sequence[Reading], history: History | None = None) -> None:
    """Without a history to carry them to the findings, their cautions are shown here."""
    rows = [(reading.title(own), *line) for own in readings for line in reading.lines(own, history)]
    if rows:
        files, parts, meanings = zip(*rows, strict=True)
        show.table(
            name,
            "How the files were read. A column that is read as text affects no verdict.",
            [
                Column("table", "Table", files),
                Column("part", "Columns and rows", parts),
                Column("read_as", "Read as", meanings),
            ],
            most_rows=MOST_ROWS_SHOWN,
            result=False,
        )
    if history is None and (said := [text for own in readings for text in own.cautions]):
        show.text(words.literal(" ".join(said)), "caution")


def list_faults(history: History, name: str) -> None:
    """The history in as much detail as its source gives, and each row that is not counted."""
    list_readings(f"{name}_reading", history.readings, history)
    if history.by_year:
        years = history.by_year
        parts = ["total", "continuous", "discrete", "unclassified", "wide"]
        columns = [
            Column(part, part.capitalize(), [getattr(c, part) for c in years.values()], words.whole)
            for part in parts
        ]
        show.table(name, "Faults by year.", [Column("year", "Year", years), *columns], result=False)
    if history.faults:
        rows = [(n, f, record) for n, f in enumerate(history.faults, 1) for record in f.records]
        records = [record for *_, record in rows]
        minutes = (None if r.duration_hours is None else 60 * r.duration_hours for r in records)
        own = [
            Column("fault", "Fault", (number for number, *_ in rows), words.whole),
            Column("kind", "Kind", (record.kind for record in records)),
            Column("scope", "Scope", ("wide" if fault.wide else "narrow" for _, fault, _ in rows)),
            Column("duration_min", "Minutes", minutes, partial(words.short, digits=5), "min"),
            Column("event", "Event", (record.event or None for record in records)),
        ]
        _rows_table(name, "The rows of the log that are counted, in order of onset.", records, own)
    if history.set_aside:
        records, reasons = map(list, zip(*history.set_aside, strict=True))
        why = [Column("reason", "Reason", reasons)]
        _rows_table(f"{name}_set_aside", "The rows of the log that are not counted.", records, why)

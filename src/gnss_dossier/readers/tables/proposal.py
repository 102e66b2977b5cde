"""Where more than one reading fits a file: one whole proposal, for a person to confirm."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from gnss_dossier._support.errors import InputError, TableError, quoted
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.tables.layout import TEXT, UNDECIDED, ReadOptions
from gnss_dossier.readers.tables.table import Question, Table


class Entry(NamedTuple):
    value: str
    note: str = ""  # Why it is in doubt, and the choices.
    shown: str = ""  # A few of a column's cells.


@dataclass
class Proposal:
    settings: dict[str, Entry] = field(default_factory=dict)
    columns: dict[str, Entry] = field(default_factory=dict)
    problem: str = ""  # What would still stop the run.
    result: Any = None  # With the first choice for each doubt.

    def add(self, tables: Sequence[Table]) -> None:
        """What is not in it yet."""
        for table in tables:
            for index in sorted({*table.unread(), *table.fields.values()}):
                choices, why, sure = table.doubts.get(index, ([table.meaning(index)], "", True))
                cells = list(filter(None, dict.fromkeys(c[index] for _, c in table.rows[:50])))
                shown = ", ".join(quoted(cell[:25]) for cell in cells[:3])
                entry = _entry(choices, why) if not sure else Entry(choices[0], why)
                self.columns.setdefault(table.header[index], entry._replace(shown=shown))


def _entry(choices: Sequence[str], why: str) -> Entry:
    return Entry(UNDECIDED, f"{why} Choose from: {', '.join(choices)}.".strip())


Read = Callable[[ReadOptions], tuple[Any, list[Table]]]


def propose(read: Read, options: ReadOptions) -> Proposal:
    """Each doubt is noted and given its first choice, until the file is read or cannot be."""
    found = Proposal()
    for _ in range(9):
        try:
            found.result, tables = read(options)
        except Question as question:
            if question.setting:
                found.settings[question.setting] = _entry(question.choices, str(question))
                options = replace(options, **{question.setting: question.choices[0]})  # type: ignore[arg-type]
            for table in question.tables:
                found.add([table])
                meanings = {heading: table.meaning(i) for i, heading in enumerate(table.header)}
                columns, encoding = dict(options.columns) | meanings, table.sheet.encoding or None
                options = replace(options, columns=columns, encoding=encoding)
            continue
        except InputError as error:
            if not (found.columns or found.settings):
                raise
            found.problem = str(error)
            return found
        found.add(tables)
        first = tables[0]
        known = {
            "encoding": first.sheet.encoding,
            "sheet": "" if tables[1:] else first.sheet.name,
            "date_order": first.date_order,
        }
        found.settings = {k: Entry(v) for k, v in known.items() if v} | found.settings
        break
    return found


def read_or_propose(read: Read, path: Path, options: ReadOptions) -> tuple[Any, list[Reading]]:
    """Read at once where only one reading fits. Otherwise stop, with the proposal."""
    try:
        result, tables = read(options)
        return result, [table.reading() for table in tables]
    except Question as question:
        found, first = propose(read, options), question
    key, entries = options.key, found.columns.items()
    rows = [("Column", "Read as", "Some values"), *((h[:40], e.value, e.shown) for h, e in entries)]
    widths = [max(len(row[place]) for row in rows) for place in (0, 1)]
    changed = {heading: e.value for heading, e in entries if e.note or e.value != TEXT}
    lines = [
        f"{path}: more than one reading fits, so nothing was counted. This is the proposal.\n",
        *(f"  {a:{widths[0]}}  {b:{widths[1]}}  {c}" for a, b, c in rows if found.columns),
        "",
        *(f"  {key}.{name}: {e.value}. {e.note}".rstrip() for name, e in found.settings.items()),
        *(f"  {quoted(heading)}: {entry.note}" for heading, entry in entries if entry.note),
    ]
    if found.problem:
        lines.append(f"  With the first of the choices, this would remain: {found.problem}")
    files = path if key == "faults" else f"LOG --exposure {path}"
    lines.append("\nTo confirm it once, write it into a set and fill in what is undecided:")
    lines.append(f"  gnss-dossier init DIR --from {files}")
    if any(entry.note for entry in found.columns.values()):
        lines.append(f"Or state it yourself: {options.setting(changed)}")
    raise TableError("\n".join(lines), first.ignoring, first.cautious)

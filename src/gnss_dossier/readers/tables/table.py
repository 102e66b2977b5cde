"""A table under a header that we recognise, with a record of what became of each row and column."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from gnss_dossier._support.errors import TableError, named_rows, quoted
from gnss_dossier.rates.history import Reading
from gnss_dossier.readers.tables import headings
from gnss_dossier.readers.tables.footnotes import unmarked
from gnss_dossier.readers.tables.layout import TEXT, Layout, ReadOptions
from gnss_dossier.readers.tables.sheet import Row, Sheet

_BLANKS = {
    "", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nat", "none", "null", "unknown",
    "tbd",
}  # fmt: skip


class Question(TableError):
    """A doubt that a person can settle: on one setting, or on the columns of some tables."""

    tables: Sequence["Table"] = ()

    def __init__(self, why: str, setting: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(why)
        self.setting, self.choices = setting, choices


@dataclass
class Table:
    sheet: Sheet
    layout: Layout
    options: ReadOptions
    several: bool = False  # Whether other sheets are read with this one.
    header: list[str] = field(default_factory=list)  # Each name is there once.
    fields: dict[str, int] = field(default_factory=dict)
    declared: dict[int, str] = field(default_factory=dict)  # The meanings that the user states.
    meant: dict[int, str] = field(default_factory=dict)  # Those, and the ones that contents give.
    # By column: its choices, why it is in doubt, and whether the first need only be confirmed.
    doubts: dict[int, tuple[list[str], str, bool]] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    passed_over: list[tuple[int, str]] = field(default_factory=list)  # Each with what it is.
    cautions: list[str] = field(default_factory=list)
    date_order: str = ""  # Once its dates are read, if only one order fits.
    notes: dict[str, str] = field(default_factory=dict)  # By field: its unit or time scale.

    @property
    def numbers(self) -> list[int]:
        """Each row's number in the sheet."""
        return [row for row, _ in self.rows]

    def error(self, row: int, problem: str, **settings: str) -> TableError:
        return self.sheet.error(row, problem, **settings)

    def meaning(self, index: int) -> str:
        """As the setting `columns` would give it."""
        name = next((name for name, held in self.fields.items() if held == index), TEXT)
        meant = self.meant.get(index, name)
        return meant if name != TEXT or meant in ("group", "label") else TEXT

    def caution(self, text: str) -> None:
        self.cautions.append(f"Sheet {quoted(self.sheet.name)}: {text}" if self.several else text)

    def caution_rows(self, what: str, rows: Iterable[int], treatment: str) -> None:
        if found := sorted(rows):
            self.caution(f"Rows {what}: {named_rows(found)}. {treatment}")

    def caution_values(self, what: str, cells: Iterable[str], treatment: str) -> None:
        if found := sorted(set(cells)):
            listed = ", ".join(map(quoted, found[:5])) + (", …" if found[5:] else "")
            self.caution(f"{what}: {listed}. {treatment}")

    def written(self, name: str) -> list[str]:
        """The cells of a field as they are in the file; blanks if the table lacks it."""
        index = self.fields.get(name)
        return [""] * len(self.rows) if index is None else [cells[index] for _, cells in self.rows]

    def column(self, name: str) -> list[str]:
        """Those cells, ready to be parsed."""
        return list(map(plain, self.written(name)))

    def filled(self, name: str) -> list[str]:
        """As `column`, with 'n/a' and its like as blanks."""
        return [cell and filled(cell) for cell in self.written(name)]

    def numbered(self, name: str) -> Iterable[tuple[int, str]]:
        """As `filled`, each with the number of its row."""
        return zip(self.numbers, self.filled(name), strict=True)

    def quote(self, row: int, name: str) -> str:
        """One cell as it is in the file, for a message."""
        return quoted(dict(self.rows)[row][self.fields[name]])

    def require(self, *names: str) -> None:
        """Stop unless the table has a column for each of those fields."""
        if missing := [name for name in names if name not in self.fields]:
            raise self.options.no_column(self.sheet.path, missing[0])

    def refuse_struck(self) -> None:
        if struck := self.sheet.struck.intersection(self.numbers):
            problem = "it is struck through. Delete it, or remove the line if it counts."
            raise self.error(min(struck), problem)

    def heading(self, name: str) -> str:
        return self.header[self.fields[name]]

    def said(self, name: str) -> headings.Heading:
        """What the heading of a field says."""
        return headings.parse(self.heading(name) if name in self.fields else "")

    def as_text(self, heading: str) -> str:
        """The setting that stops a column from being read."""
        return self.options.setting({heading: TEXT})

    def holds(self, index: int) -> bool:
        """Whether a column has anything in it."""
        return any(cells[index] for _, cells in self.rows)

    def unread(self) -> list[int]:
        """The columns that hold something and are not fields."""
        read = self.fields.values()
        return [i for i in range(len(self.header)) if i not in read and self.holds(i)]

    def undeclared(self) -> list[int]:
        """The columns that are not read, and of which the user says nothing."""
        return [index for index in self.unread() if index not in self.declared]

    def other_columns(self, *also: str) -> list[dict[str, str]]:
        """For each row, the cells that are not those of a field, or are of one in `also`."""
        others = sorted([*self.unread(), *(self.fields[name] for name in also)])
        return [{self.header[i]: cells[i] for i in others} for _, cells in self.rows]

    def reading(self) -> Reading:
        """What became of each column and row, for the dossier."""
        meanings = {index: name for name, index in self.fields.items()}
        meanings |= {i: f"{n} ({self.notes[n]})" for i, n in meanings.items() if n in self.notes}
        meanings |= {i: "text, as set" if i in self.declared else TEXT for i in self.unread()}
        meanings |= {i: m for i, m in self.declared.items() if m == "group"}
        passed = {row for row, _ in self.passed_over}
        return Reading(
            self.options.key,
            self.sheet.name,
            tuple((self.header[index], meanings[index]) for index in sorted(meanings)),
            sum(row not in passed for row in self.numbers),
            tuple(sorted(self.passed_over)),
            tuple(self.cautions),
        )


def settled(tables: Sequence[Table]) -> None:
    """Stop if a column of any of them is in doubt."""
    if first := {t.header[i]: doubt[0][0] for t in tables for i, doubt in t.doubts.items()}:
        question, options = Question("Columns are in doubt."), tables[0].options
        question.tables, question.cautious = tables, options.setting(first)
        question.ignoring = options.setting(dict.fromkeys(first, TEXT))
        raise question


def plain(cell: str) -> str:
    """The cell without its marks, and with Unicode's variants of a character as one."""
    if "e+" in cell and re.fullmatch(r"\d\.\d{9,}e\+0\d", cell):  # As NumPy saves every number.
        return str(float(cell)).removesuffix(".0")
    # East Asian keyboards type letters and digits in a wide form.
    return unmarked(cell) if cell.isascii() else unicodedata.normalize("NFKC", unmarked(cell))


def filled(cell: str) -> str:
    """As `plain`, but empty for a cell that only stands for a blank."""
    text = plain(cell)
    return "" if text.lower() in _BLANKS else text


def has_word(stems: str, text: str) -> bool:
    """Whether a word of the text begins with one of the stems, which are a regular expression.

    Chinese and Japanese have no spaces, so there a stem may stand anywhere.
    """
    return bool(re.search(rf"(?:\b|(?=[\u3000-\ud7ff]))(?:{stems})", text.casefold()))

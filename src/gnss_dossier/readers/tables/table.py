"""A table under a header that we recognise, with a record of what became of each row and column."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from gnss_dossier._support.errors import InputError, TableError, named_rows, quoted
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

    def __init__(
        self,
        why: str,
        setting: str = "",
        choices: Sequence[str] = (),
        tables: Sequence["Table"] = (),
    ) -> None:
        super().__init__(why)
        self.why, self.setting, self.choices, self.tables = why, setting, choices, tables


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

    def take(self, index: int, meaning: str, doubt: str = "") -> None:
        """Read a column so. With a doubt, that is only proposed."""
        for name in [name for name, held in self.fields.items() if held == index]:
            del self.fields[name]
        self.meant[index] = meaning
        if meaning not in (TEXT, "label") and (match := self.layout.stated(meaning)):
            self.fields.setdefault(match.field, index)
        if doubt:
            self.doubts[index] = [meaning], doubt, True

    def ask(self, index: int, choices: list[str], why: str) -> None:
        """Leave a column to the user. Meanwhile it has the first of the choices."""
        self.take(index, choices[0])
        self.doubts[index] = choices, why, False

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

    def require(self, *names: str) -> None:
        """Stop unless the table has a column for each of those fields."""
        if missing := [name for name in names if name not in self.fields]:
            raise InputError(
                f"{self.sheet.path}: no column '{missing[0]}'. Add it, or name it with"
                f" {self.options.setting({'its heading': missing[0]})}."
            )

    def heading(self, name: str) -> str:
        return self.header[self.fields[name]]

    def said(self, name: str) -> headings.Heading:
        """What the heading of a field says."""
        return headings.parse(self.heading(name) if name in self.fields else "")

    def as_text(self, name: str) -> str:
        """The setting that stops a field's column from being read."""
        return self.options.setting({self.heading(name): TEXT})

    def unread(self) -> list[int]:
        """The columns that hold something and are not fields."""
        others = (i for i in range(len(self.header)) if i not in self.fields.values())
        return [i for i in others if any(cells[i] for _, cells in self.rows)]

    @property
    def anchor(self) -> int:
        """The column that places a row in time."""
        return next(self.fields[name] for name in self.layout.anchors if name in self.fields)

    def repeats(self, index: int) -> bool:
        """Whether a column may be of a second table: by its heading, or an empty one between."""
        between = range(*sorted([self.anchor, index]))
        unnamed = (i for i in between if self.header[i] == f"({i + 1})")
        again = self.layout.field_again(self.header[index]) in self.layout.anchors
        numbered = again and bool(re.search(r"\d\)?$", self.header[index]))
        return numbered or any(not any(cells[i] for _, cells in self.rows) for i in unnamed)

    def undeclared(self) -> list[int]:
        """The columns that are not read, and of which the user says nothing."""
        return [index for index in self.unread() if index not in self.declared]

    def other_columns(self, *also: str) -> list[dict[str, str]]:
        """For each row, the cells that are not those of a field, or are of one in `also`."""
        others = sorted([*self.unread(), *(self.fields[name] for name in also)])
        return [{self.header[i]: cells[i] for i in others} for _, cells in self.rows]

    def reading(self) -> Reading:
        """What became of each column and row, for the dossier."""
        meanings = {
            index: f"{name} ({self.notes[name]})" if name in self.notes else name
            for name, index in self.fields.items()
        }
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
    if doubts := {t.header[i]: doubt[0] for t in tables for i, doubt in t.doubts.items()}:
        question, options = Question("Columns are in doubt.", tables=tables), tables[0].options
        question.ignoring = options.setting(dict.fromkeys(doubts, TEXT))
        question.cautious = options.setting(
            {heading: found[0] for heading, found in doubts.items()}
        )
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

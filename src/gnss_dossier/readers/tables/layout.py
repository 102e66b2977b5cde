"""The columns of one kind of table, and which of a file's columns gives each."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from gnss_dossier._support.errors import InputError
from gnss_dossier.readers.tables import headings
from gnss_dossier.readers.tables.dates import is_date
from gnss_dossier.readers.tables.sheet import MAX_COLUMNS

TEXT, UNDECIDED = "text", "undecided"
# How surely a heading names its field. A likely one gives way to any other, and to its contents.
LIKELY, SYNONYM, OWN, STATED = range(4)


@dataclass(frozen=True)
class ReadOptions:
    """What a file cannot say about itself. `key` is the setting under which the user says it."""

    key: str = "faults"
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)

    def meaning(self, heading: str) -> str | None:
        """What the user says that this column is."""
        if not self.columns:
            return None
        key = headings.key(heading := " ".join(heading.split()))
        loose = (m for h, m in self.columns.items() if key and headings.key(h) == key)
        return self.columns.get(heading) or next(loose, None)

    def setting(self, meanings: Mapping[str, str]) -> str:
        """The value of `columns` with these entries added, as --set takes it."""
        pairs = ({**self.columns, **meanings}).items()
        listed = ", ".join(f"{json.dumps(h, ensure_ascii=False)}: {m}" for h, m in pairs)
        return f"{self.key}.columns={{{listed}}}"

    def no_column(self, path: Path, name: str, detail: str = "") -> InputError:
        cure = f"Add one, or name it with {self.setting({'its heading': name})}."
        return InputError(f"{path}: no column {detail or repr(name)}. {cure}")


class Match(NamedTuple):
    field: str
    strength: int


@dataclass(frozen=True)
class Layout:
    headings: Mapping[str, str]  # For each field: its own heading and the synonyms, with commas.
    anchors: Sequence[str]  # A header has one of these fields.
    dated: bool = False  # Whether those fields place a row in time.
    # The fields that a heading may name loosely, with a format or a unit, and more names for them.
    likely: Mapping[str, str] = field(default_factory=dict)
    stated_only: Sequence[str] = ()  # Meanings that only the setting `columns` gives.
    forms: Mapping[str, str] = field(default_factory=dict)  # Meanings that are a field's form.
    with_unit: Sequence[str] = ()  # Fields whose heading may give a unit of time.
    # The field that a column's contents allow, if any.
    by_contents: Callable[[Match, Any], str | None] = lambda match, _column: match.field

    @cached_property
    def _by_key(self) -> dict[str, Match]:
        return {
            headings.key(name): Match(field_name, SYNONYM if place else OWN)
            for field_name, names in self.headings.items()
            for place, name in reversed(list(enumerate(names.split(", "))))
        }

    @cached_property
    def _by_core(self) -> dict[str, str]:
        return {
            core: field_name
            for field_name, names in self.likely.items()
            for name in f"{self.headings.get(field_name, '')}, {names}".split(", ")
            if (core := headings.parse(name).core(with_unit=field_name not in self.with_unit))
        }

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys([*self.headings, *self.likely, *self.stated_only]))

    def match(self, heading: str) -> Match | None:
        """The field that a heading gives, and how surely; None if it gives none."""
        if found := self._by_key.get(headings.key(heading)):
            return found
        if not self.dated:
            return None
        parsed = headings.parse(heading)
        core = parsed.core(with_unit=True)
        field_name = self._by_core.get(core)
        if not core and (parsed.mjd or parsed.zone is not None or parsed.date_order):
            field_name = self.anchors[0]
        if field_name is None and (bare := self._by_core.get(parsed.core(with_unit=False))):
            field_name = bare if bare in self.with_unit else None
        return Match(field_name, LIKELY) if field_name else None

    def field_again(self, heading: str) -> str | None:
        """The field that a heading names, less the number that it gets where it is there twice."""
        found = self.match(re.sub(r"[\W_]*\d+\)?$", "", heading))
        return found.field if found else None

    def stated(self, meaning: str) -> Match | None:
        """The field for a value of the setting `columns`."""
        meaning = self.forms.get(meaning, meaning)
        found = Match(meaning, STATED) if meaning in (*self.fields, TEXT) else self.match(meaning)
        return found and Match(found.field, STATED)

    def matches(self, cells: Sequence[str], options: ReadOptions) -> dict[int, Match]:
        """By the index of the column. What the user states comes before the heading."""
        found = (
            self.stated(meaning) if (meaning := options.meaning(cell)) else self.match(cell)
            for cell in cells[: MAX_COLUMNS + 1]
        )
        return {index: match for index, match in enumerate(found) if match}

    def score(self, cells: Sequence[str], options: ReadOptions) -> int:
        """How like a header a row is; 0 if it cannot be one."""
        if not cells or cells[0].startswith("# "):
            return 0
        found = self.matches(cells, options)
        anchors = [index for index, match in found.items() if match.field in self.anchors]
        # 'Date' with a date beside it is part of a title.
        if all(is_date("".join(cells[index + 1 : index + 2]).strip()) for index in anchors):
            return 0
        return len({match.field for match in found.values()} - {TEXT})


def undated_layout(*columns: str) -> Layout:
    """Each column is a field's name and its synonyms. A header must have the first."""
    named = {names.partition(",")[0]: names for names in columns}
    return Layout(named, anchors=[*named][:1])

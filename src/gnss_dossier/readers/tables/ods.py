"""The sheets of an OpenDocument workbook.

The libraries for it leave out merged cells, or spell out a million empty rows, so it is read here.
"""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse

from gnss_dossier.readers.tables.sheet import MANY_COLUMNS, MAX_COLUMNS, Sheet, as_text, raised

_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def _name(qualified: str) -> str:
    return qualified.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    """By local name. The first of a name is the standard's, and a later one an extension's."""
    return {_name(key): value for key, value in reversed(element.attrib.items())}


class Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.sheet, self.row = path, Sheet(path), 1
        self.epoch = self.sheet.epoch
        self.merges: list[tuple[int, int, int]] = []
        self.struck: set[str] = set()
        self.raised: set[str] = set()

    def sheets(self, archive: zipfile.ZipFile) -> Iterator[Sheet]:
        for _, element in iterparse(archive.open("content.xml")):
            name = _name(element.tag)
            if name == "style":
                self._style(element)
            elif name == "null-date":
                self.epoch = datetime.fromisoformat(_attributes(element)["date-value"])
            elif name == "table-row":
                self._row(element)
                element.clear()
            elif name == "table":
                self.sheet.name, self.sheet.epoch = _attributes(element).get("name", ""), self.epoch
                self.sheet.fill_down(self.merges)
                yield self.sheet
                self.sheet, self.row, self.merges = Sheet(self.path), 1, []

    def _style(self, element: Element) -> None:
        name = _attributes(element).get("name", "")
        for properties in map(_attributes, element):
            if properties.get("text-line-through-style", "none") != "none":
                self.struck.add(name)
            if re.match(r"super|[1-9]", properties.get("text-position", "")):
                self.raised.add(name)

    def _row(self, element: Element) -> None:
        cells: list[str] = []
        column = 0
        for cell in element:
            given = _attributes(cell)
            repeats = int(given.get("number-columns-repeated", 1))
            # A covered cell may keep a value that nobody can see.
            if text := self._cell(cell, given, column) if _name(cell.tag) == "table-cell" else "":
                if column + repeats > 100 * MAX_COLUMNS:
                    raise self.sheet.error(self.row, MANY_COLUMNS)
                cells += [""] * (column - len(cells)) + [text] * repeats
                if given.get("style-name") in self.struck:
                    self.sheet.struck.add(self.row)
            if (rows := int(given.get("number-rows-spanned", 1))) > 1:
                self.merges.append((self.row, self.row + rows - 1, column))
            column += repeats
        repeats = int(_attributes(element).get("number-rows-repeated", 1))
        for row in range(self.row, self.row + repeats) if cells else ():
            self.sheet.add(row, cells)
        self.row += repeats

    def _cell(self, cell: Element, given: dict[str, str], column: int) -> str:
        shown = "\n".join(self._text(part) for part in cell if _name(part.tag) == "p")
        kind = given.get("value-type")
        if kind == "date":
            moment = datetime.fromisoformat(given["date-value"]).replace(tzinfo=None)
            if moment.hour == moment.minute == 0 and ":" in shown:
                self.sheet.midnights.add((self.row, column))
            return as_text(moment)
        if kind == "time" and (parts := _DURATION.fullmatch(given["time-value"])):
            days, hours, minutes, seconds = map(float, parts.groups("0"))
            return as_text(timedelta(days, seconds, minutes=minutes, hours=hours))
        if kind in ("float", "percentage", "currency") and not shown.startswith(("#", "Err:")):
            self.sheet.note_unit((self.row, column), shown)
            return as_text(float(given["value"]))
        if kind == "boolean":
            return given["boolean-value"].capitalize()
        if "formula" in given and kind is None and not len(cell):
            self.sheet.unsaved.setdefault(self.row, f"column {column + 1}")
        return shown

    def _text(self, element: Element) -> str:
        if _name(element.tag) in ("s", "tab", "line-break"):
            return " "
        text = (element.text or "") + "".join(self._text(e) + (e.tail or "") for e in element)
        style = _attributes(element).get("style-name")
        if style in self.struck:
            self.sheet.struck.add(self.row)
        return raised(text) if style in self.raised else text

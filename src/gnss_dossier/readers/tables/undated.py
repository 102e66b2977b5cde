"""A table of numbers that are not placed in time: failure modes, orbit errors, missed detection."""

import re
from collections.abc import Mapping
from pathlib import Path

from gnss_dossier._support.errors import quoted
from gnss_dossier.readers.tables import finding, headings
from gnss_dossier.readers.tables.layout import Layout, ReadOptions
from gnss_dossier.readers.tables.table import Table


def read_undated(
    path: Path, layout: Layout, options: ReadOptions, forms: Mapping[str, re.Pattern[str]]
) -> Table:
    """`forms` are those of the optional fields, to notice one under a heading that is not known."""
    (table,) = finding.read_tables(path, layout, options)
    row = table.numbers[0] if table.rows else 1
    for heading in map(table.heading, table.fields):
        if "%" in heading:
            raise table.error(row, f"{quoted(heading)} is in per cent. Give it as a share of 1.")
    for index in table.undeclared():
        heading = table.header[index]
        otherwise = f"Only if it is something else, set {table.as_text(heading)}."
        cells = {"".join(cells[index].lower().split()) for _, cells in table.rows} - {""}
        if layout.field_again(heading) in layout.anchors:
            problem = f"{quoted(heading)} looks like part of a second table."
            raise table.error(row, f"{problem} Move its rows into the first. {otherwise}")
        for name, form in forms.items():
            alike = name in headings.parse(heading).words or all(map(form.fullmatch, cells))
            if alike and name not in table.fields:
                problem = f"the column {quoted(heading)} looks like '{name}', but is not read."
                cure = f"If so, set {options.setting({heading: name})}."
                raise table.error(row, f"{problem} {cure} {otherwise}")
    table.refuse_struck()
    return table

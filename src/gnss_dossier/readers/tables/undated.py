"""A table of numbers that are not placed in time: failure modes, orbit errors, missed detection."""

import re
from collections.abc import Mapping
from pathlib import Path

from gnss_dossier._support.errors import quoted
from gnss_dossier.readers.tables import finding, headings
from gnss_dossier.readers.tables.layout import TEXT, Layout, ReadOptions
from gnss_dossier.readers.tables.table import Table


def read_undated(
    path: Path, layout: Layout, options: ReadOptions, forms: Mapping[str, re.Pattern[str]]
) -> Table:
    """`forms` are those of the optional fields, to notice one under a heading that is not known."""
    (table,) = finding.read_tables(path, layout, options)
    row = table.numbers[0] if table.rows else 1
    for name, index in table.fields.items():
        if "%" in table.header[index]:
            raise table.error(
                row, f"{quoted(table.heading(name))} is in per cent. Give it as a share of 1."
            )
    for index in table.undeclared():
        heading = table.header[index]
        cells = {"".join(cells[index].lower().split()) for _, cells in table.rows} - {""}
        if layout.field_again(heading) in layout.anchors:
            raise table.error(
                row,
                f"{quoted(heading)} looks like part of a second table. Move its rows into the"
                f" first. Only if it is something else, set {options.setting({heading: TEXT})}.",
            )
        for name, form in forms.items():
            alike = name in headings.parse(heading).words or all(map(form.fullmatch, cells))
            if alike and name not in table.fields:
                raise table.error(
                    row,
                    f"the column {quoted(heading)} looks like '{name}', and is not being read. If"
                    f" so, set {options.setting({heading: name})}. Only if it is something else,"
                    f" set {options.setting({heading: TEXT})}.",
                )
    if struck := sorted(table.sheet.struck.intersection(table.numbers)):
        raise table.error(
            struck[0], "it is struck through. Delete it, or remove the line if it counts."
        )
    return table

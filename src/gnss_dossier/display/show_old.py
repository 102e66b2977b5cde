"""What a notebook puts into the dossier: sentences, tables and figures.

Jupyter shows, and nbval compares, the Markdown of each. The pipeline reads the payload in the
output's metadata, which has the same content with its values at full precision.
"""

import io
import json
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from IPython.display import display
from matplotlib.figure import Figure

from gnss_dossier.display import figures, words
from gnss_dossier.payload import PAYLOAD, VECTOR_FIGURES

_LONGEST_CELL = 400


def markdown(cell: str) -> str:
    """The form of a column whose cells are our own Markdown."""
    return cell


def code(cell: str) -> str:
    """The form of a column of our own hashes and versions."""
    return f"`{cell}`"


@dataclass
class Column:
    """`key` and `unit` go to the CSV and results.json; `heading`, in Markdown, to the reader."""

    key: str
    heading: str
    values: Iterable[Any]
    form: Callable[[Any], str] = str
    unit: str = ""
    right: bool = False  # Aligned as numbers are, although its values are not numbers.

    def __post_init__(self) -> None:
        self.values = [value.item() if hasattr(value, "item") else value for value in self.values]


def _plain(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _emit(shown: dict[str, Any], /, **payload: Any) -> None:
    display(shown, raw=True, metadata={PAYLOAD: json.dumps(payload, allow_nan=False)})


def text(
    sentences: str,
    style: Literal["", "finding", "caution"] = "",
    record: Mapping[str, tuple[Any, str]] | None = None,
) -> None:
    """Markdown. `record` adds named values, each with its unit, to results.json."""
    values = {
        name: {"value": _plain(v), "unit": unit} for name, (v, unit) in (record or {}).items()
    }
    shown = "> " + sentences.replace("\n", "\n> ") if style else sentences
    _emit({"text/markdown": shown}, kind="text", text=sentences, style=style, values=values)


def _cell(column: Column, value: Any) -> str:
    cell = "–" if value is None else column.form(value)
    if column.form in (markdown, code):
        return cell
    return words.one_line(cell if len(cell) <= _LONGEST_CELL else f"{cell[:_LONGEST_CELL]}…")


def table(
    name: str,
    caption: str,
    columns: Sequence[Column],
    *,
    stored: Sequence[Column] | None = None,
    most_rows: int | None = None,
    result: bool = True,
) -> None:
    """A whole table, unless it is longer than `most_rows`, which the caption then says.

    The CSV file holds every row of `stored`, which are the columns shown unless given.
    With `result` false the table, which only lists inputs, stays out of results.json.
    """
    rows = list(zip(*(c.values for c in columns), strict=True))
    if most_rows and len(rows) > most_rows:
        caption += f" The first {most_rows} of {len(rows):,} rows; `tables/{name}.csv` has all."
    cells = [[_cell(c, v) for c, v in zip(columns, row, strict=True)] for row in rows[:most_rows]]
    rich = [c.form in (markdown, code) for c in columns]
    numeric = [c.right or any(isinstance(v, int | float) for v in c.values) for c in columns]
    lines = [
        [c.heading for c in columns],
        ["--:" if right else ":--" for right in numeric],
        *(
            [c if own else words.literal(c) for c, own in zip(row, rich, strict=True)]
            for row in cells
        ),
    ]
    grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    _emit(
        {"text/markdown": f"**Table.** {caption}\n\n{grid}"},
        kind="table",
        name=name,
        caption=caption,
        headings=lines[0],
        numeric=numeric,
        rich=rich,
        cells=cells,
        result=result,
        data={
            c.key: {"unit": c.unit, "values": [_plain(v) for v in c.values]}
            for c in stored or columns
        },
    )


def figure(name: str, caption: str, drawing: Figure) -> None:
    """Vector in a dossier; elsewhere a small PNG, which nbval does not compare."""
    data: dict[str, Any]
    if os.environ.get(VECTOR_FIGURES):
        data = {"image/svg+xml": figures.svg(drawing).decode()}
    else:
        buffer = io.BytesIO()
        drawing.savefig(buffer, format="png", dpi=110, metadata={"Software": None})
        data = {"image/png": buffer.getvalue()}
    _emit(data, kind="figure", name=name, caption=caption)
    _emit({"text/markdown": f"**Figure.** {caption}"}, kind="caption")

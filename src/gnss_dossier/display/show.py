"""What a notebook puts into the dossier: sentences, tables and figures.

Jupyter shows, and nbval compares, the Markdown of each. The pipeline reads the payload in the
output's metadata, which has the same content with its values at full precision.
"""

import io
import json
import math
import os
from collections.abc import Mapping
from typing import Any, Literal

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from gnss_dossier._support.payload import PAYLOAD, VECTOR_FIGURES, check_name
from gnss_dossier.display import columns, figures, links, words
from gnss_dossier.display.columns import Layout

Style = Literal["", "finding", "caution"]

MOST_ROWS = 60
_LONGEST_CELL = 400


def _emit(shown: dict[str, Any], /, **payload: Any) -> None:
    # Not in a build, whose cache takes each notebook to depend on no other.
    if "text/markdown" in shown and not os.environ.get(VECTOR_FIGURES):
        shown["text/markdown"] = links.for_jupyter(shown["text/markdown"])
    display(shown, raw=True, metadata={PAYLOAD: json.dumps(payload, allow_nan=False)})


def _value(cell: Any) -> Any:
    """As a number, a truth value, text or None."""
    if cell is None or type(cell) in (str, int):  # Most cells of a long log; pandas is slow here.
        return cell
    if pd.api.types.is_scalar(cell) and pd.isna(cell):
        return None
    cell = cell.item() if getattr(cell, "shape", None) == () else cell
    return cell if isinstance(cell, int | float | str) else str(cell)


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def text(
    sentences: str, style: Style = "", record: Mapping[str, tuple[Any, str]] | None = None
) -> None:
    """Markdown. `record` adds named values, each with its unit, to results.json."""
    if style not in ("", "finding", "caution"):
        raise ValueError(f"the style is {style!r}; it may be 'finding' or 'caution'")
    values = {}
    for name, pair in (record or {}).items():
        if not (isinstance(pair, tuple | list) and len(pair) == 2):
            raise ValueError(f"record {name!r} as (value, unit), not as {pair!r}")
        value, unit = pair
        is_words = isinstance(value, list) and all(isinstance(word, str) for word in value)
        stored = value if is_words else _finite(_value(value))
        values[check_name(name)] = {"value": stored, "unit": unit}
    shown = "> " + sentences.replace("\n", "\n> ") if style else sentences
    _emit({"text/markdown": shown}, kind="text", text=sentences, style=style, values=values)


def _by_column(frame: pd.DataFrame) -> dict[str, list[Any]]:
    """An index that says more than the order of the rows becomes columns."""
    index = frame.index
    if any(index.names) or not pd.api.types.is_integer_dtype(index):
        frame = (
            frame.reset_index(allow_duplicates=True) if len(frame) or any(index.names) else frame
        )
    found: dict[str, list[Any]] = {}
    for label, series in frame.items():
        key = " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)
        if pd.api.types.is_datetime64_any_dtype(series):
            series = series.astype(str).where(series.notna())
        values = list(map(_value, series.tolist()))
        # A missing value turns a column of whole numbers into floats.
        gaps = series.dtype.kind == "f" and None in values
        if gaps and all(v is None or v.is_integer() for v in values):
            values = [v if v is None or abs(v) > 1e15 else int(v) for v in values]
        while key in found:
            key += "'"
        found[key] = values
    return found


def _cell(column: columns.Column, value: Any) -> str:
    cell = "–" if value is None else column.form(value)
    if column.form in (columns.markdown, columns.code):
        return cell
    return words.one_line(cell if len(cell) <= _LONGEST_CELL else f"{cell[:_LONGEST_CELL]}…")


def _column(layout: Layout, key: str) -> columns.Column:
    found = layout.get(key, words.literal(key))
    return columns.Column(found) if isinstance(found, str) else found


def table(
    name: str,
    caption: str,
    frame: pd.DataFrame | pd.Series,
    layout: Layout | None = None,
    *,
    most_rows: int | None = MOST_ROWS,
    stored: pd.DataFrame | None = None,
    result: bool = True,
    printed: bool = True,
) -> None:
    """A DataFrame, whole unless it is longer than `most_rows`, which the caption then says.

    `layout` gives a heading for any of its columns. The CSV file and results.json hold every row
    of `stored`, which is the DataFrame itself unless given. With `result` false the table, which
    only lists inputs, stays out of results.json. With `printed` false a dossier only stores it.
    """
    if not isinstance(frame, pd.DataFrame | pd.Series):
        raise TypeError(f"a table is a DataFrame or a Series, not {type(frame).__name__}")
    values = _by_column(frame.to_frame(frame.name or "value") if frame.ndim == 1 else frame)
    if not values:
        return text("The table is empty.")
    shown = [_column(layout or {}, key) for key in values]
    rows = list(zip(*values.values(), strict=True))
    in_jupyter = caption
    if most_rows and len(rows) > most_rows:
        whole = f"`tables/{name}.csv`" if name else "its CSV file"
        cut = f"{caption} The first {most_rows} of {len(rows):,} rows;"
        caption, in_jupyter = f"{cut} {whole} has all.", f"{cut} a built dossier stores them all."
    cells = [list(map(_cell, shown, row)) for row in rows[:most_rows]]
    rich = [column.form in (columns.markdown, columns.code) for column in shown]
    numeric = [
        column.right or any(isinstance(value, int | float) for value in entries)
        for column, entries in zip(shown, values.values(), strict=True)
    ]
    lines = [
        [column.heading for column in shown],
        ["--:" if right else ":--" for right in numeric],
        *(
            [c if ours else words.literal(c) for c, ours in zip(row, rich, strict=True)]
            for row in cells
        ),
    ]
    grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    _emit(
        {"text/markdown": f"**Table.** {in_jupyter}\n\n{grid}"},
        kind="table",
        name=name and check_name(name),
        caption=caption,
        headings=lines[0],
        numeric=numeric,
        rich=rich,
        cells=cells,
        result=result,
        printed=printed,
        data={
            key: {"unit": _column(layout or {}, key).unit, "values": list(map(_finite, entries))}
            for key, entries in (values if stored is None else _by_column(stored)).items()
        },
    )


def figure(name: str, caption: str, drawing: Figure) -> None:
    """Vector in a dossier; elsewhere a small PNG, which nbval does not compare."""
    drawing = getattr(drawing, "figure", drawing)  # pandas' `plot` gives the axes.
    if not isinstance(drawing, Figure):
        raise TypeError(f"a figure is one of Matplotlib, not {type(drawing).__name__}")
    data: dict[str, Any]
    if os.environ.get(VECTOR_FIGURES):
        data = {"image/svg+xml": figures.svg(drawing).decode()}
    else:
        buffer = io.BytesIO()
        drawing.savefig(buffer, format="png", dpi=110, metadata={"Software": None})
        data = {"image/png": buffer.getvalue()}
    if drawing.canvas.manager:  # Or pyplot would show it again at the end of the cell.
        from matplotlib import pyplot

        pyplot.close(drawing)
    _emit(data, kind="figure", name=name and check_name(name), caption=caption)
    _emit({"text/markdown": f"**Figure.** {caption}"}, kind="caption")

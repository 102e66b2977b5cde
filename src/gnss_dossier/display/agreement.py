"""Printed values beside ours."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

import pandas as pd

from gnss_dossier.display import show, words
from gnss_dossier.display.columns import Column, Layout, markdown
from gnss_dossier.published.printed import paper
from gnss_dossier.published.verdicts import VERDICTS, Comparison, compare, require_agreement

_SIGNS = {"rounds": "✓", "last-digit": "≈", "differs": "≠", "not-reproducible": "?"}
_WIDEST_GRID = 4
_IN_SECTION = "printed"  # Begins the name of a table.
LAYOUT: Layout = {
    "where": "In the paper",
    "cell": "Value",
    "printed": Column("Printed", words.as_printed, right=True),
    "computed": Column("Ours", unit="as printed", right=True),
    "verdict": "Verdict",
}


def _ours(item: Comparison) -> str:
    """With two more digits than are printed, and in the same notation."""
    printed = item.value.printed
    if "e" in printed:
        return words.scientific(item.computed, len(Decimal(printed).as_tuple().digits) + 2)
    decimals = 2 - int(Decimal(printed).as_tuple().exponent)
    return words.whole(item.computed) if item.computed >= 1e4 else f"{item.computed:,.{decimals}f}"


def _pair(item: Comparison) -> str:
    pair = f"{words.as_printed(item.value.printed)} {_SIGNS[item.verdict]} {_ours(item)}"
    pair = pair.replace(" ", "\u00a0")
    return f"**{pair}**" if item.verdict == "differs" else pair


def _label(key: str) -> str:
    """A part of a cell's key as a reader would write it."""
    key = words.with_powers(key)
    key = key.replace("Pconst", "P_const").replace("Psat", "P_sat").replace("npa", "NPA")
    return key[0].upper() + key[1:]


def as_stored(items: Sequence[Comparison]) -> pd.DataFrame:
    """At full precision, as they are stored."""
    return pd.DataFrame(item.record for item in items)


def as_shown(items: Sequence[Comparison]) -> pd.DataFrame:
    """With labels and digits for a reader."""
    records = as_stored(items).drop(columns="paper")
    return records.assign(cell=records.cell.map(_label), computed=list(map(_ours, items)))


def table_name(*parts: str) -> str:
    return re.sub(r"\W+", "_", " ".join(parts).lower())


def _show(
    name: str, caption: str, shown: pd.DataFrame, layout: Layout, items: Sequence[Comparison]
) -> None:
    """A section shows its tables in Jupyter. A dossier has them once, in the appendix."""
    stored, printed = as_stored(items), not name.startswith(_IN_SECTION)
    show.table(name, caption, shown, layout, most_rows=None, stored=stored, printed=printed)


def show_list(name: str, caption: str, items: Sequence[Comparison], *, where: bool = False) -> None:
    """A row for each value."""
    shown = as_shown(items).drop(columns=[] if where else "where")
    _show(name, caption, shown, LAYOUT, items)


def show_place(prefix: str, items: Sequence[Comparison]) -> None:
    """One table or section of a paper, as a grid if it has several columns."""
    first = items[0].value
    name = table_name(prefix, first.paper, first.where)
    caption = f"The paper's {first.where} beside ours: {paper(first.paper).places[first.where]}."
    keys = pd.MultiIndex.from_tuples([item.value.cell.partition(" / ")[::2] for item in items])
    pairs = pd.Series(map(_pair, items), index=keys)
    grid = pairs.unstack().loc[keys.unique(0), keys.unique(1)]  # In the paper's order.
    if len(grid.columns) == 1 or len(items) < 0.7 * grid.size:
        show_list(name, caption, items)
        return
    if len(grid.columns) > _WIDEST_GRID:
        grid = grid.T
    signs = ", ".join(
        f"{_SIGNS[v]}\u00a0{v}" for v in VERDICTS if any(i.verdict == v for i in items)
    )
    caption += f" Each cell is the printed value, the verdict ({signs}) and our value."
    layout = {**LAYOUT, "row": "", **{key: Column(_label(key), markdown) for key in grid}}
    _show(name, caption, grid.rename(index=_label).rename_axis("row"), layout, items)


def reasons(items: Sequence[Comparison], verdict: str) -> list[str]:
    """Those given for that verdict, once each."""
    return list(dict.fromkeys(item.value.reason for item in items if item.verdict == verdict))


def _exceptions(items: Sequence[Comparison]) -> None:
    """The values that differ or cannot be recomputed. Where all agree, nothing is said."""
    said = []
    for verdict in "differs", "not-reproducible":
        for reason in reasons(items, verdict):
            found = [i for i in items if (i.verdict, i.value.reason) == (verdict, reason)]
            places = words.listing(dict.fromkeys(item.value.where for item in found))
            what = f"{words.counted(len(found), 'printed value')} cannot be recomputed"
            if verdict == "differs":
                what = words.listing(
                    f"{words.counted(n, 'printed value errs', 'printed values err')} on the"
                    f" {side} side"
                    for side, n in Counter(item.side for item in found).items()
                )
            said.append(f"**In the paper ({places}), {what}.** {reason}")
    if said:
        said.append("[The appendix](../summary/agreement.ipynb) has each value beside ours.")
        show.text(" ".join(said))


def hold_to_paper(key: str, where: str, computed: Mapping[str, float]) -> None:
    """Show a notebook's results beside the printed ones, and raise if they should agree."""
    items = compare(key, where, computed)
    require_agreement(items)
    show_place(_IN_SECTION, items)
    _exceptions(items)


def hold_all(key: str, name: str, places: Mapping[str, Mapping[str, float]]) -> None:
    """As `hold_to_paper`, for a few values from each of several places, in one list."""
    items = [item for where, computed in places.items() for item in compare(key, where, computed)]
    require_agreement(items)
    show_list(
        table_name(_IN_SECTION, key, name), "The paper's values beside ours.", items, where=True
    )
    _exceptions(items)

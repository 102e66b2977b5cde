"""Printed values beside ours."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

from gnss_dossier.display import show, words
from gnss_dossier.display.show import Column
from gnss_dossier.published.printed import paper
from gnss_dossier.published.verdicts import VERDICTS, Comparison, compare, require_agreement

_SIGNS = {"rounds": "✓", "last-digit": "≈", "differs": "≠", "not-reproducible": "?"}
_WIDEST_GRID = 4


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


def _records(items: Sequence[Comparison]) -> list[Column]:
    return [
        Column("paper", "", (item.value.paper for item in items)),
        Column("where", "", (item.value.where for item in items)),
        Column("cell", "", (item.value.cell for item in items)),
        Column("printed", "", (item.value.printed for item in items)),
        Column("computed", "", (item.computed for item in items), unit="as printed"),
        Column("verdict", "", (item.verdict for item in items)),
    ]


def _slug(*parts: str) -> str:
    return re.sub(r"\W+", "_", " ".join(parts).lower())


def tally(items: Sequence[Comparison]) -> str:
    """As '6 rounds, 2 differs'."""
    verdicts = Counter(item.verdict for item in items)
    return ", ".join(
        f"{verdicts[verdict]} *{verdict}*" for verdict in VERDICTS if verdicts[verdict]
    )


def _list(name: str, caption: str, items: Sequence[Comparison], *, where: bool = False) -> None:
    """A row for each value."""
    printed = (words.as_printed(item.value.printed) for item in items)
    columns = [
        Column("where", "In the paper", (item.value.where for item in items)),
        Column("cell", "Value", (_label(item.value.cell) for item in items)),
        Column("printed", "Printed", printed, right=True),
        Column("computed", "Ours", map(_ours, items), right=True),
        Column("verdict", "Verdict", (item.verdict for item in items)),
    ]
    show.table(name, caption, columns[not where :], stored=_records(items))


def _place(prefix: str, items: Sequence[Comparison]) -> None:
    """One table or section of a paper, as a grid if it has several columns."""
    first = items[0].value
    name = _slug(prefix, first.paper, first.where)
    caption = f"The paper's {first.where} beside ours: {paper(first.paper).places[first.where]}."
    keys = [item.value.cell.partition(" / ")[::2] for item in items]
    rows, columns = (list(dict.fromkeys(labels)) for labels in zip(*keys, strict=True))
    if len(columns) == 1 or len(items) < 0.7 * len(rows) * len(columns):
        _list(name, caption, items)
        return
    if len(columns) > _WIDEST_GRID:
        keys, rows, columns = [(column, row) for row, column in keys], columns, rows
    pairs = dict(zip(keys, map(_pair, items), strict=True))
    cells = {column: [pairs.get((row, column)) for row in rows] for column in columns}
    signs = ", ".join(
        f"{_SIGNS[v]}\u00a0{v}" for v in VERDICTS if any(i.verdict == v for i in items)
    )
    show.table(
        name,
        f"{caption} Each cell is the printed value, the verdict ({signs}) and our value.",
        [
            Column("row", "", map(_label, rows)),
            *(Column(key, _label(key), column, show.markdown) for key, column in cells.items()),
        ],
        stored=_records(items),
    )


def hold_to_paper(key: str, where: str, computed: Mapping[str, float]) -> None:
    """Show a notebook's results beside the printed ones, and raise if they should agree."""
    items = compare(key, where, computed)
    require_agreement(items)
    _place("printed", items)
    sentences = []
    for reason in _reasons(items, "differs"):
        sides = Counter(item.side for item in items if item.value.reason == reason)
        errs = words.listing(
            f"{words.counted(count, 'printed value errs', 'printed values err')} on the {side} side"
            for side, count in sides.items()
        )
        sentences.append(f"**{errs}.** {reason}")
    if sentences:
        show.text(" ".join(sentences))
    not_reproducible(items)


def _reasons(items: Sequence[Comparison], verdict: str) -> list[str]:
    return list(dict.fromkeys(item.value.reason for item in items if item.verdict == verdict))


def not_reproducible(items: Sequence[Comparison]) -> None:
    """Why some values cannot be recomputed, and what ours rest on instead."""
    for reason in _reasons(items, "not-reproducible"):
        show.text(f"**Not reproducible.** {reason}")


def hold_all(key: str, name: str, places: Mapping[str, Mapping[str, float]]) -> None:
    """As `hold_to_paper`, for a few values from each of several places, in one list."""
    items = [item for where, computed in places.items() for item in compare(key, where, computed)]
    require_agreement(items)
    _list(_slug("printed", key, name), "The paper's values beside ours.", items, where=True)
    not_reproducible(items)


def every_value(places: Mapping[str, Sequence[Comparison]]) -> None:
    """Each table of a paper, and one list of the values in its text."""
    in_text: list[Comparison] = []
    for where, items in places.items():
        if where.startswith("Table"):
            _place("agreement", items)
        else:
            in_text += items
    if in_text:
        name = _slug("agreement", in_text[0].value.paper, "text")
        _list(name, "The values in the paper's text.", in_text, where=True)


def overview(key: str, places: Mapping[str, Sequence[Comparison]]) -> None:
    """How many values of each table or section got each verdict."""
    tallies = [Counter(item.verdict for item in items) for items in places.values()]
    show.table(
        _slug("verdicts", key),
        "Verdicts by table or section of the paper.",
        [
            Column("where", "In the paper", places),
            Column("holds", "What it holds", (paper(key).places[w] for w in places), show.markdown),
            *(
                Column(verdict, _label(verdict), [found[verdict] for found in tallies], words.whole)
                for verdict in VERDICTS
                if any(found[verdict] for found in tallies)
            ),
        ],
    )


def differences(key: str, items: Sequence[Comparison]) -> None:
    """Each value that differs, the side on which it errs, and why."""
    listed = [item for item in items if item.verdict == "differs"]
    if not listed:
        return
    reasons = _reasons(listed, "differs")
    sides = Column("printed_errs", "Printed errs", (item.side for item in listed))
    show.table(
        _slug("differences", key),
        "The printed values that differ. *Unsafe* means that the printed value is too low. The "
        "reasons follow.",
        [
            Column("where", "In the paper", (item.value.where for item in listed)),
            Column("cell", "Cell", (_label(item.value.cell) for item in listed)),
            Column(
                "printed",
                "Printed",
                (item.value.printed for item in listed),
                words.as_printed,
                right=True,
            ),
            Column("computed", "Ours", map(_ours, listed), right=True),
            sides,
            Column(
                "reason", "Reason", (reasons.index(i.value.reason) + 1 for i in listed), words.whole
            ),
        ],
        stored=[*_records(listed), sides, Column("reason", "", (i.value.reason for i in listed))],
    )
    show.text("\n".join(f"{number}. {reason}" for number, reason in enumerate(reasons, 1)))

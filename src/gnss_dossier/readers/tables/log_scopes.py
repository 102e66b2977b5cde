"""Which columns of a log name the satellites, and could make a fault wide or a row several."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from gnss_dossier.readers.tables import classes, contents, satellites
from gnss_dossier.readers.tables.contents import BYSTANDER, REMARK, SATELLITE, Column
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.table import Table

LIST = "satellite_list"  # A row that names several satellites is one wide fault.
_NAME = r"(?:[GRECJ]|PRNs?|SVN?s?|GSAT)[-_ ]?\d+"
_ONE, _SIGNALS = re.compile(_NAME, re.IGNORECASE), re.compile(r"([A-FL]\d[\s,;&+/]*)+")
_LIST = re.compile(rf"{_NAME}(?:[\s,;&+/–-]+(?:and |to )?(?:{_NAME}|\d+))+", re.IGNORECASE)
_SCOPE = r"\w*wide|scope|extent|[ck]onstel|common|multi|const\b|umfang|portée|alcance|范围|星座"
_HOW_MANY = (
    r"count\b|(number|no|nr|num|nb) of|n\b|nb\b|num\b|qty|how many|\w*zahl\b|nombre|número de"
    r"|aantal|antal|liczba|количеств|число|数"
)
_FAULT = r"fault|event|failure|anomal|occurren|incident|case|störung|ereignis|panne|fall[ao]"
_NO_CAUSE = f"{SATELLITE}|{contents.MEASURED}|{contents.WHEN}|year|doy|week|block"
_YES, _NO = classes.YES | {"1", "1.0", "x"}, classes.NO | {"0", "0.0"}
_NO_FAULT = re.compile(
    r"false[- ](alarm|positive)|dismiss|reject|withdrawn|cancel|retract|duplicate|delet|invalid"
    r"|not? (a )?fault|exclude|spurious|fehlalarm|fausse al"
)


def judge(table: Table, onsets: Sequence[datetime]) -> None:
    """Give those columns their meanings, or put each doubt on the table."""
    for column in contents.unnamed(table):
        part = table.layout.field_again(column.heading) in table.layout.anchors
        if part and column.type == contents.NUMBER and table.repeats(column.index):
            table.ask(column.index, [TEXT], contents.SECOND_TABLE)
        elif not _count(column):
            _scope(column)
    if "satellite" not in table.fields:
        found = filter(_names_satellites, contents.unnamed(table))
        if best := min(
            found, key=lambda c: (c.names("svn|gsat"), not c.names(SATELLITE)), default=None
        ):
            table.take(best.index, "satellite")
    counts = zip(
        table.filled("scope"), table.filled("kind"), table.filled("satellite_count"), strict=True
    )
    # The rows of which nothing says yet whether they are wide.
    silent = [
        not (scope or count or classes.WIDE.search(kind.lower())) for scope, kind, count in counts
    ]
    index = table.fields.get("satellite")
    if (
        index is not None
        and table.meant.get(index) != LIST
        and _several(Column(table, index), silent)
    ):
        why = "A row is more than one satellite. If they had no one cause, give each a row instead."
        table.ask(index, [LIST], why)
    for column in contents.unnamed(table):
        if "constellation" not in table.fields and all(
            cell.upper() in satellites.NAMES for cell in column.values
        ):
            table.take(column.index, "constellation")
        elif not column.names(REMARK, BYSTANDER) and _more_satellites(column, silent):
            why = "If it makes a fault wide, say so in a column 'scope' instead."
            table.ask(column.index, [TEXT], why)
        elif "event" not in table.fields and _is_shared(column, onsets, silent):
            why = "Rows at one time share it, which makes them one wide fault."
            if column.names(_FAULT):
                table.take(column.index, "event", why)
            else:
                table.ask(column.index, ["event", TEXT], why)
    for column in contents.unnamed(table):
        cells = {cell for cell, quiet in zip(column.cells, silent, strict=True) if quiet and cell}
        wide = [cell for cell in cells if classes.WIDE_IN_PROSE.search(classes.folded(cell))]
        column.caution("word of a wide fault", wide if "event" not in table.fields else [])
    for column in (Column(table, index) for index in table.unread()):
        marks = {cell for cell in column.values if _NO_FAULT.match(cell.casefold())}
        table.caution_rows(
            f"that {column.heading!r} may mark as no fault",
            (row for row, cell in zip(table.numbers, column.cells, strict=True) if cell in marks),
            "They count; delete a row that should not.",
        )


def _number(cell: str) -> int:
    match = re.fullmatch(r"[~>≥x×]?(\d{1,3})(\.0)?([+x×]| (out )?of \d+)?", cell)
    return max(int(match[1]), 1) if match else 0


def _count(column: Column) -> bool:
    """Whether it counts the satellites or the faults of each row."""
    if (
        column.names(BYSTANDER)
        or not column.mostly(_number)
        or max(map(_number, column.values)) < 2
    ):
        return False
    # 'Fault #' numbers the rows, while '# faults' counts.
    counting = column.names(_HOW_MANY) and not re.search(
        r"(?i)(#|\bn|num|\bnb)\W*$", column.heading
    )
    alone, table = len(column.said.words) == 1, column.table
    if counting and column.names(SATELLITE, "affect"):
        table.take(column.index, "satellite_count")
    elif column.names(r"(\w*satellite[ns]|sats|svs|n(sv|sat)s?|satélites)\b") or (
        alone and column.names("affect")
    ):
        choices = ["satellite_count", TEXT if "satellite" in table.fields else "satellite"]
        table.ask(column.index, choices, "It may count a fault's satellites.")
    elif column.names(r"(faults|events|failures|occurrences|repeats)\b") or (
        counting and (alone or column.names(_FAULT))
    ):
        table.ask(column.index, [TEXT], "If it counts faults, give each a row instead.")
    return column.index in table.meant


def _scope(column: Column) -> None:
    """It may say that a fault is wide, in words or by yes and no."""
    table, words = column.table, {classes.folded(cell) for cell in column.values}
    if "scope" in table.fields or column.names(REMARK):
        return
    wide = set(filter(classes.WIDE.fullmatch, words))
    narrow = set(filter(classes.NARROW.fullmatch, words))
    if (
        column.names(_SCOPE)
        or narrow
        or not (all(table.filled("satellite")) or column.names(BYSTANDER, SATELLITE))
    ):
        wide |= set(filter(classes.MAYBE_WIDE.fullmatch, words))
    if words <= _YES | _NO and words & _YES and column.names(_SCOPE):
        table.take(column.index, "wide")
    elif words <= _YES | _NO and words & _NO and column.names("narrow|single sat"):
        table.ask(column.index, [TEXT], "If it gives the scope, write narrow or wide instead.")
    elif wide and words == wide | narrow:
        table.take(column.index, "scope")
    elif wide and not _names_satellites(column):
        choices = [TEXT] if "kind" in table.fields else ["kind", TEXT]
        table.ask(column.index, choices, "It speaks of a wide fault, which a kind or a scope can.")


def _names_satellites(column: Column) -> bool:
    if column.names(BYSTANDER, REMARK) or column.mostly(_SIGNALS.fullmatch):
        return False
    if column.mostly(lambda cell: _ONE.fullmatch(cell) or _LIST.fullmatch(cell)):
        return column.names(SATELLITE) or not column.mostly(lambda cell: re.search(r"\d{3}", cell))
    numbered = column.mostly(
        lambda cell: re.fullmatch(r"(?i)(\D{0,9}\d\d?(\.0)?\W*)+|all.*", cell[:99])
    )
    return numbered and column.names(SATELLITE)


def _several(column: Column, silent: Sequence[bool]) -> list[str]:
    series = satellites.series_of(column.said)
    cells = {cell for cell, quiet in zip(column.cells, silent, strict=True) if quiet and cell}
    return [c for c in cells if satellites.parse(c, series).number == satellites.SEVERAL]


def _more_satellites(column: Column, silent: Sequence[bool]) -> bool:
    further = column.names(r"others?\b|also|additional|weitere") and column.names(SATELLITE)
    named = column.names(SATELLITE, "affect|betroffen")
    listed = any(
        _LIST.fullmatch(c) and not _SIGNALS.fullmatch(c) for c in column.values if len(c) < 400
    )
    quiet = any(cell and quiet for cell, quiet in zip(column.cells, silent, strict=True))
    return bool((further and quiet) or ((named or listed) and _several(column, silent)))


def _is_shared(column: Column, onsets: Sequence[datetime], silent: Sequence[bool]) -> bool:
    """Whether it is an identifier that only rows at one time, on different satellites, share."""
    coded = column.mostly(re.compile(r"[^\d.,]{0,12}\d[\d/-]*").fullmatch)
    if not coded or column.type in (contents.DATE, contents.CLOCK) or column.names(_NO_CAUSE):
        return False
    rows = defaultdict(list)
    for cell, *row in zip(
        column.cells, onsets, column.table.filled("satellite"), silent, strict=True
    ):
        rows[cell].append(row)
    shared = [list(zip(*found, strict=True)) for cell, found in rows.items() if cell and found[1:]]
    together = all(max(times) - min(times) <= timedelta(days=1) for times, *_ in shared)
    return together and any(len(set(names)) > 1 and any(quiet) for _, names, quiet in shared)

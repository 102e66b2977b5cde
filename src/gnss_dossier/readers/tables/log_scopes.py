"""Which columns of a log name the satellites, and could make a fault wide or a row several."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import compress

from gnss_dossier.readers.tables import classes, contents, satellites
from gnss_dossier.readers.tables.contents import BYSTANDER, REMARK, SATELLITE, Column
from gnss_dossier.readers.tables.layout import TEXT
from gnss_dossier.readers.tables.table import Table

THEY_COUNT = "They count; delete a row that should not."
_NAME = r"(?:[GRECJ]|PRNs?|SVN?s?|GSAT)[-_ ]?\d+"
_ONE, _SIGNALS = re.compile(_NAME, re.IGNORECASE), re.compile(r"([A-FL]\d[\s,;&+/]*)+")
_LIST = re.compile(rf"{_NAME}(?:[\s,;&+/–-]+(?:and |to )?(?:{_NAME}|\d+))+", re.IGNORECASE)
_SCOPE = r"\w*wide|scope|extent|[ck]onstel|common|multi|const\b|umfang|portée|alcance|范围|星座"
_HOW_MANY = (
    r"count\b|(number|no|nr|num|nb) of|n\b|nb\b|num\b|qty|how many|\w*zahl\b|nombre|número de"
    r"|aantal|antal|liczba|количеств|число|数"
)
_FAULT = r"fault|event|failure|anomal|occurren|incident|case|störung|ereignis|panne|fall[ao]"
_FAULTS = r"(faults|events|failures|occurrences|repeats)\b"
_SATELLITES = r"(\w*satellite[ns]|sats|svs|n(sv|sat)s?|satélites)\b"
_NO_CAUSE = f"{SATELLITE}|{contents.MEASURED}|{contents.WHEN}|year|doy|week|block"
_NO_FAULT = re.compile(
    r"false[- ](alarm|positive)|dismiss|reject|withdrawn|cancel|retract|duplicate|delet|invalid"
    r"|not? (a )?fault|exclude|spurious|fehlalarm|fausse al"
)


def judge(table: Table, onsets: Sequence[datetime]) -> None:
    """Give those columns their meanings, or put each doubt on the table."""
    for column in contents.unnamed(table):
        part = table.layout.field_again(column.heading) in table.layout.anchors
        if part and column.type == contents.NUMBER and column.repeats():
            column.ask([TEXT], contents.SECOND_TABLE)
        elif not _count(column):
            _scope(column)
    if "satellite" not in table.fields:
        found = filter(_names_satellites, contents.unnamed(table))
        if ranked := sorted(found, key=lambda c: (c.names("svn|gsat"), not c.names(SATELLITE))):
            ranked[0].take("satellite")
    contents.find_constellation(table)
    # The rows of which nothing says yet whether they are wide.
    said = zip(*map(table.filled, ("scope", "satellite_count", "kind")), strict=True)
    silent = [not (scope or n or classes.WIDE.search(kind.lower())) for scope, n, kind in said]
    index = table.fields.get("satellite")
    unlisted = index is not None and table.meant.get(index) != satellites.LIST
    if unlisted and _several(column := Column(table, table.fields["satellite"]), silent):
        why = "A row is more than one satellite. If they had no one cause, give each a row instead."
        column.ask([satellites.LIST], why)
    for column in contents.unnamed(table):
        if not column.names(REMARK, BYSTANDER) and _more_satellites(column, silent):
            column.ask([TEXT], "If it makes a fault wide, say so in a column 'scope' instead.")
        elif "event" not in table.fields and _is_shared(column, onsets, silent):
            why = "Rows at one time share it, which makes them one wide fault."
            if column.names(_FAULT):
                column.take("event", why)
            else:
                column.ask(["event", TEXT], why)
    events = Counter(filter(None, table.filled("event")))
    alone = [q and events[e] < 2 for q, e in zip(silent, table.filled("event"), strict=True)]
    for column in contents.unnamed(table):
        cells = set(compress(column.cells, alone))
        wide = [cell for cell in cells if classes.WIDE_IN_PROSE.search(classes.folded(cell))]
        column.caution("word of a wide fault", wide)
    for column in (Column(table, index) for index in table.unread()):
        marks = {cell for cell in column.values if _NO_FAULT.match(cell.casefold())}
        rows = compress(table.numbers, (cell in marks for cell in column.cells))
        table.caution_rows(f"that {column.heading!r} may mark as no fault", rows, THEY_COUNT)


def _number(cell: str) -> int:
    match = re.fullmatch(r"[~>≥x×]?(\d{1,3})(\.0)?([+x×]| (out )?of \d+)?", cell)
    return max(int(match[1]), 1) if match else 0


def _count(column: Column) -> bool:
    """Whether it counts the satellites or the faults of each row."""
    plural = column.mostly(_number) and max(map(_number, column.values)) > 1
    if column.names(BYSTANDER) or not plural:
        return False
    # 'Fault #' numbers the rows, while '# faults' counts.
    numbering = re.search(r"(?i)(#|\bn|num|\bnb)\W*$", column.heading)
    counting, alone = column.names(_HOW_MANY) and not numbering, len(column.said.words) == 1
    if counting and column.names(SATELLITE, "affect"):
        column.take("satellite_count")
    elif column.names(_SATELLITES) or (alone and column.names("affect")):
        other = TEXT if "satellite" in column.table.fields else "satellite"
        column.ask(["satellite_count", other], "It may count a fault's satellites.")
    elif column.names(_FAULTS) or (counting and (alone or column.names(_FAULT))):
        column.ask([TEXT], "If it counts faults, give each a row instead.")
    return column.index in column.table.meant


def _scope(column: Column) -> None:
    """It may say that a fault is wide, in words or by yes and no."""
    table, words = column.table, {classes.folded(cell) for cell in column.values}
    if column.names(REMARK):
        return
    wide = set(filter(classes.WIDE.fullmatch, words))
    flags = words <= classes.FLAG_SET | classes.FLAG_CLEAR
    if "scope" in table.fields:
        if flags and column.names(r"\w*wide"):
            wide = words & classes.FLAG_SET
        rows = zip(column.cells, classes.read_scopes(table), strict=True) if wide else ()
        if any(classes.folded(cell) in wide and not said for cell, said in rows):
            column.ask([TEXT], "It calls a row wide that the scope does not. Correct one first.")
        return
    narrow = set(filter(classes.NARROW.fullmatch, words))
    otherwise_about = all(table.filled("satellite")) or column.names(BYSTANDER, SATELLITE)
    if column.names(_SCOPE) or narrow or not otherwise_about:
        wide |= set(filter(classes.MAYBE_WIDE.fullmatch, words))
    if flags and words & classes.FLAG_SET and column.names(_SCOPE):
        column.take("wide")
    elif flags and words & classes.FLAG_CLEAR and column.names("narrow|single sat"):
        column.ask([TEXT], "If it gives the scope, write narrow or wide instead.")
    elif wide and words == wide | narrow:
        column.take("scope")
    elif wide and not _names_satellites(column):
        choices = [TEXT] if "kind" in table.fields else ["kind", TEXT]
        column.ask(choices, "It speaks of a wide fault, which a kind or a scope can.")


def _names_satellites(column: Column) -> bool:
    if column.names(BYSTANDER, REMARK) or column.mostly(_SIGNALS.fullmatch):
        return False
    if column.mostly(lambda cell: _ONE.fullmatch(cell) or _LIST.fullmatch(cell)):
        return column.names(SATELLITE) or not column.mostly(lambda cell: re.search(r"\d{3}", cell))
    numbered = re.compile(r"(?i)(\D{0,9}\d\d?(\.0)?\W*)+|all.*")
    return column.names(SATELLITE) and column.mostly(lambda cell: numbered.fullmatch(cell[:99]))


def _several(column: Column, silent: Sequence[bool]) -> bool:
    series, cells = satellites.series_of(column.said), set(compress(column.cells, silent))
    return any(satellites.parse(cell, series).number == satellites.SEVERAL for cell in cells)


def _more_satellites(column: Column, silent: Sequence[bool]) -> bool:
    if column.names(r"others?\b|also|additional|weitere") and column.names(SATELLITE):
        return any(compress(column.cells, silent))
    short = (cell for cell in column.values if len(cell) < 400)
    listed = any(_LIST.fullmatch(cell) and not _SIGNALS.fullmatch(cell) for cell in short)
    return (listed or column.names(SATELLITE, "affect|betroffen")) and _several(column, silent)


def _is_shared(column: Column, onsets: Sequence[datetime], silent: Sequence[bool]) -> bool:
    """Whether it is an identifier that only rows at one time, on different satellites, share."""
    coded = column.mostly(r"[^\d.,]{0,12}\d[\d/-]*")
    if not coded or column.type in (contents.DATE, contents.CLOCK) or column.names(_NO_CAUSE):
        return False
    rows, labels = defaultdict(list), column.table.filled("satellite")
    for cell, *row in zip(column.cells, onsets, labels, silent, strict=True):
        rows[cell].append(row)
    shared = [list(zip(*found, strict=True)) for cell, found in rows.items() if cell and found[1:]]
    together = all(max(times) - min(times) <= timedelta(days=1) for times, *_ in shared)
    return together and any(len(set(names)) > 1 and any(quiet) for _, names, quiet in shared)

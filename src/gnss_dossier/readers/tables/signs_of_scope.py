"""Whether a column that is not read could make a row a wide fault, or several faults."""

import re

from gnss_dossier.readers.tables import classes, column_signs, satellites
from gnss_dossier.readers.tables.column_signs import Column, Doubt, Entry, first_doubt

_FLAGS = classes.YES | classes.NO | {"0", "1", "0.0", "1.0", "x"}
_SATELLITE = r"(?:[GREC]|PRNs?|SVN?s?|GSAT)[- ]?\d+"
_LIST = re.compile(
    rf"{_SATELLITE}(?:[\s,;&+/–-]+(?:and |to )?(?:{_SATELLITE}|\d+))+", re.IGNORECASE
)
_BARE_LIST = re.compile(r"\d\d?((, |; ?| and )\d\d?)+")
_SIGNALS = re.compile(r"([EC]\d[\s,;&+/]*)+", re.IGNORECASE)  # E1 and E5 are no satellites.


def as_count(column: Column) -> Doubt | None:
    """A doubt if the column may count the faults of each row."""
    if column.names(column_signs.BYSTANDER) or not column.mostly(_count):
        return None
    several = column.where(lambda cell: _count(cell) > 1)
    # 'Fault #' numbers the rows, while '# faults' counts.
    counting = column.names(column_signs.HOW_MANY) and not re.search(
        r"(?i)(#|\bn|num|\bnb)\W*$", column.heading
    )
    alone = len(column.said.words) == 1
    if (
        (counting and column.names(column_signs.SATELLITE))
        or column.names(r"(\w*satellite[ns]|sats|svs|n(sv|sat)s?|satélites|спутников)\b")
        or (alone and column.names(column_signs.AFFECTED))
    ):
        narrow = ((r, cell) for r, cell in several if not (r.wide or r.event))
        return first_doubt("a number of satellites", "satellite_count", narrow, True)
    plural = column.names(r"(faults|events|failures|anomalies|occurrences|repeats)\b")
    if plural or (counting and (alone or column.names(column_signs.FAULT))):
        return first_doubt("a number of faults", "count", several, True)
    return None


def _count(cell: str) -> int:
    match = re.fullmatch(r"[~>≥x×]?(\d{1,3})(\.0)?([+x×]| (out )?of \d+)?", cell)
    return max(int(match[1]), 1) if match else 0


def _of_satellites(column: Column) -> bool:
    return column.names(column_signs.SATELLITE) and not column.names(column_signs.BYSTANDER)


def _if_narrow(column: Column, looks_like: str, meaning: str, found: list[Entry]) -> Doubt | None:
    """Where the log's own scope says narrow, the user has decided. A remark never stops."""
    if undecided := [(record, cell) for record, cell in found if record.wide is None]:
        return first_doubt(looks_like, meaning, undecided, not column.names(column_signs.REMARK))
    return first_doubt(looks_like, meaning, (e for e in found if not e[0].wide), False)


def as_flag(column: Column) -> Doubt | None:
    """A doubt if the column may say, by yes or no, that a fault is wide."""
    if not column.mostly(lambda cell: cell.casefold() in _FLAGS):
        return None
    if column.names(column_signs.SCOPE):
        ticked = column.where(lambda cell: cell.casefold() in _FLAGS - classes.NO - {"0", "0.0"})
        return _if_narrow(column, "a scope", "wide", ticked)
    denied = column.where(lambda cell: cell.casefold() in classes.NO | {"0", "0.0"})
    return _if_narrow(column, "a scope", "", denied) if column.names("narrow|single sat") else None


def as_scope(column: Column) -> Doubt | None:
    """A doubt if the column may say in words that a fault is wide."""
    about_satellites = (
        column.names(column_signs.SCOPE)
        or (column.names(column_signs.AFFECTED) and not column.names(column_signs.BYSTANDER))
        or _of_satellites(column)
        or column.mostly(lambda cell: re.fullmatch(_SATELLITE, cell))
        or any(classes.NARROW.fullmatch(classes.folded(cell)) for cell in column.values[:1000])
    )
    unrelated = column.names(f"{column_signs.REMARK}|{column_signs.BYSTANDER}")
    found = column.saying(classes.WIDE.fullmatch) + [
        (record, cell)
        for record, cell in column.saying(classes.MAYBE_WIDE.fullmatch)
        if about_satellites or not (record.satellite or unrelated)
    ]
    return _if_narrow(column, "a scope", "satellite" if _of_satellites(column) else "scope", found)


def as_list(column: Column) -> Doubt | None:
    """A doubt if the column may name further satellites."""
    named, series = _of_satellites(column), satellites.series_of(column.said)

    def is_list(cell: str) -> bool:
        listed = len(cell) < 400 and _LIST.fullmatch(cell) and not _SIGNALS.fullmatch(cell)
        return bool(named or listed) and satellites.parse(cell, series).number == satellites.SEVERAL

    further = column.names("others?\\b|also|additional|weitere") and not column.names(
        column_signs.BYSTANDER
    )
    found = column.where(is_list)
    found += [e for e in column.where(_BARE_LIST.fullmatch) if further or not e[0].satellite]
    if further:
        found += column.where(
            lambda cell: (
                re.fullmatch(_SATELLITE, cell) or (named and cell.isdecimal() and int(cell[:9]))
            )
        )
    found = [entry for entry in found if not entry[0].event]
    return _if_narrow(
        column,
        "more satellites" if further else "a list of satellites",
        "" if further else "satellite",
        found,
    )


def as_hint(column: Column) -> Doubt | None:
    """What is worth a caution alone."""
    wide = column.saying(classes.WIDE_IN_PROSE.search)
    narrow = ((record, cell) for record, cell in wide if not (record.wide or record.event))
    if doubt := first_doubt("word of a wide fault", "", narrow, False):
        return doubt
    unplaced = [e for e in column.entries if not (e[0].satellite or e[0].constellation)]
    if unplaced and column.mostly(lambda cell: len(cell) < 20 and satellites.parse(cell).system):
        return first_doubt("a satellite or its constellation", "", unplaced, False)
    return None

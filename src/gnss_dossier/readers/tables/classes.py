"""A fault's kind and scope, from the words that a log uses for them."""

import re
from collections.abc import Sequence

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import Kind
from gnss_dossier.readers.tables import satellites
from gnss_dossier.readers.tables.table import Table, has_word

_CONTINUOUS = ("continuous", "c", "clock", "signal", "manoeuvre", "maneuver", "physical")
_DISCRETE = ("discrete", "d", "navigation message", "message", "ephemeris", "upload")
_KIND_STEMS: dict[Kind, str] = {
    "continuous": "continuous|clock|signal|man(oe|e)uv|thrust|physical|frequency|oscillator|phase"
    "|deform|waveform|power|attitude|payload",
    "discrete": r"discrete|nav(igation)?\b|message|ephemer|upload|eopp?\b|earth orient|parameter"
    "|coefficient|almanac|data",
}
YES = {"yes", "y", "true", "ja", "oui", "sí", "si", "sim", "да", "是", "✓", "✔"}
NO = {"no", "n", "false", "nein", "non", "não", "нет", "否", "✗"}
# In a column that asks whether a fault is wide, a 1 is no count.
FLAG_SET, FLAG_CLEAR = YES | {"1", "1.0", "x"}, NO | {"0", "0.0"}
_FAULT = r"( (faults?|failure|event|anomaly|error|outage))?"
# These mean a wide fault wherever they stand.
_WIDE = (
    r"(constellation|system|fleet)[- ]?wide|wide(?![- ]?(lane|band|area))|common[- ](cause|mode)"
    r"|(all|multiple|several|many|multi|\d*[2-9]|\d\d)[- ](\w+ )?(satellites?|svs?|sats?|prns)"
    r"|(entire|whole) (constellation|fleet)|p ?const|konstellationsweit|systemweit"
    r"|alle satelliten|tous les satellites|toute la constellation|todos los satélites"
    r"|все спутники|全星座"
)
WIDE = re.compile(rf"({_WIDE}|wf|[ck]onstellation){_FAULT}")
WIDE_IN_PROSE = re.compile(rf"(?<!not )(?<!no )(?<!non-)(?<![\w-])({_WIDE})\b")
# And these only where the column is about satellites.
MAYBE_WIDE = re.compile(
    r"all|multiple|multi|several|many|global|common|system|w|alle|mehrere|breit|weit|tous|large"
    r"|plusieurs|todos|varios|amplio|tutti|все|全部|所有"
)
NARROW = re.compile(
    rf"(narrow|nf|(single|one|individual)([- ](satellite|sv|sat))?|satellite|sv|local|isolated"
    rf"|einzeln|eng|schmal|étroit|estrecho){_FAULT}"
)


def folded(cell: str) -> str:
    """In lower case, with single spaces and no underscores."""
    return " ".join(cell[:400].casefold().replace("_", " ").split())


def _kind(words: str) -> Kind | None:
    if (word := words.removesuffix(" fault")) in _CONTINUOUS + _DISCRETE:
        return "discrete" if word in _DISCRETE else "continuous"
    found = [kind for kind, stems in _KIND_STEMS.items() if has_word(stems, words)]
    hedged = has_word(r"not?\b|non\b|or\b", words) or "?" in words
    return found[0] if len(found) == 1 and not hedged else None


def is_free(cell: str) -> bool:
    """Whether a kind's cell says more than the kind, and so is worth keeping as a remark."""
    return bool(cell) and folded(cell).removesuffix(" fault") not in _CONTINUOUS + _DISCRETE


def _scope(words: str, flag: bool) -> bool | None:
    if words in (FLAG_SET if flag else YES) or WIDE.fullmatch(words) or MAYBE_WIDE.fullmatch(words):
        return True
    return False if words in (FLAG_CLEAR if flag else NO) or NARROW.fullmatch(words) else None


def read_scopes(table: Table) -> list[bool | None]:
    """Whether the scope's own column calls each row wide. None if it does not say."""
    flag = "wide" in (*table.said("scope").words, table.meant.get(table.fields.get("scope", -1)))
    cells = table.filled("scope")
    scope_of = {cell: _scope(folded(cell), flag) for cell in set(cells)}
    return [scope_of[cell] for cell in cells]


def _satellite_counts(table: Table) -> list[bool]:
    """Whether each row says that it took more than one."""
    several = {"": False}
    for row, cell in table.numbered("satellite_count"):
        if cell not in several:
            number = re.fullmatch(r"[~>≥]?(\d{1,6})(\.0)?\+?(?: (?:out )?of \d+)?", cell)
            if not number and satellites.parse(cell).number != satellites.SEVERAL:
                raise table.error(row, f"{quoted(cell)} is no number of satellites. Correct it.")
            several[cell] = not number or int(number[1]) > 1 or cell != cell.strip(">≥+")
    return [several[cell] for cell in table.filled("satellite_count")]


def read_classes(
    table: Table, named: Sequence[satellites.Named]
) -> list[tuple[Kind | None, bool | None, bool]]:
    """Each row's kind and whether it is wide, or None; and whether its scope is 'either'."""
    kinds, scopes = ([folded(cell) for cell in table.filled(name)] for name in ("kind", "scope"))
    kind_of = {words: _kind(words) for words in set(kinds)}
    wide_kinds = {k for k in kind_of if WIDE.fullmatch(k) or WIDE_IN_PROSE.search(k)}
    listed, found = satellites.LIST in table.meant.values(), []
    columns = table.numbers, kinds, scopes, read_scopes(table), named, _satellite_counts(table)
    for row, kind, scope, wide, satellite, counted in zip(*columns, strict=True):
        several = satellite.number == satellites.SEVERAL
        if scope not in ("", "either") and wide is None:
            problem = f"the scope {table.quote(row, 'scope')} is not known. Write narrow or wide."
            cure = f"If the column says neither, set {table.as_text(table.heading('scope'))}."
            raise table.error(row, f"{problem} {cure}")
        if kind in wide_kinds and wide is False:
            written = table.quote(row, "kind")
            raise table.error(row, f"it is narrow, but its kind is {written}. Correct one.")
        if wide is None and (kind in wide_kinds or counted or (listed and several)):
            wide = True
        if (several or counted) and not wide:
            raise table.error(
                row,
                f"{table.quote(row, 'satellite' if several else 'satellite_count')} is more than"
                " one satellite. If they had one cause, give the row the scope wide, in a column"
                " 'scope'. Otherwise give each a row of its own.",
            )
        found.append((kind_of[kind], wide, scope == "either"))
    unknown = {k for k in kind_of if k and not (kind_of[k] or NARROW.fullmatch(k))} - wide_kinds
    table.caution_values(
        "These kinds are not known as continuous or discrete",
        (cell for cell, kind in zip(table.written("kind"), kinds, strict=True) if kind in unknown),
        "Such a fault counts as whichever is worse, and as narrow unless its scope says otherwise.",
    )
    return found

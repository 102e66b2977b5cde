"""A fault's kind and scope, from the words that a log uses for them."""

import re

from gnss_dossier._support.errors import quoted
from gnss_dossier.rates.history import Kind
from gnss_dossier.readers.tables.table import Table, has_word

_KINDS: dict[str, Kind] = {
    **dict.fromkeys(
        ["continuous", "c", "clock", "signal", "manoeuvre", "maneuver", "physical"], "continuous"
    ),
    **dict.fromkeys(
        ["discrete", "d", "navigation message", "message", "ephemeris", "upload"], "discrete"
    ),
}
_KIND_STEMS: dict[Kind, str] = {
    "continuous": "continuous|clock|signal|man(oe|e)uv|thrust|physical|frequency|oscillator|phase"
    "|deform|waveform|power|attitude|payload",
    "discrete": r"discrete|nav(igation)?\b|message|ephemer|upload|eopp?\b|earth orient|parameter"
    "|coefficient|almanac|data",
}
YES = {"yes", "y", "true", "ja", "oui", "sí", "si", "sim", "да", "是", "✓", "✔"}
NO = {"no", "n", "false", "nein", "non", "não", "нет", "否", "✗"}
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
    if exact := _KINDS.get(words.removesuffix(" fault")):
        return exact
    found = [kind for kind, stems in _KIND_STEMS.items() if has_word(stems, words)]
    return (
        found[0]
        if len(found) == 1 and not has_word(r"not?\b|non\b|or\b", words) and "?" not in words
        else None
    )


def is_free(cell: str) -> bool:
    """Whether a kind's cell says more than the kind, and so is worth keeping as a remark."""
    return bool(cell) and folded(cell).removesuffix(" fault") not in _KINDS


def _scope(words: str, flag: bool) -> bool | None:
    """`flag` is for a column that asks whether the fault is wide, where a 1 is no count."""
    if (
        words in YES
        or WIDE.fullmatch(words)
        or MAYBE_WIDE.fullmatch(words)
        or (flag and words in ("1", "1.0", "x"))
    ):
        return True
    return (
        False
        if words in NO or NARROW.fullmatch(words) or (flag and words in ("0", "0.0"))
        else None
    )


def read_classes(table: Table) -> list[tuple[Kind | None, bool | None, bool]]:
    """Each row's kind and whether it is wide, or None; and whether its scope is 'either'."""
    kinds, scopes = ([folded(cell) for cell in table.filled(name)] for name in ("kind", "scope"))
    flag = "wide" in (*table.said("scope").words, table.meant.get(table.fields.get("scope", -1)))
    kind_of = {words: _kind(words) for words in set(kinds)}
    scope_of = {words: _scope(words, flag) for words in set(scopes)}
    wide_kinds = {k for k in kind_of if WIDE.fullmatch(k) or WIDE_IN_PROSE.search(k)}
    found = []
    for index, (row, kind, scope) in enumerate(zip(table.numbers, kinds, scopes, strict=True)):
        wide = scope_of[scope]
        if scope not in ("", "either") and wide is None:
            raise table.error(
                row,
                f"the scope {quoted(table.written('scope')[index])} is not known. Write narrow or"
                f" wide. If the column says neither, set {table.as_text('scope')}.",
            )
        if kind in wide_kinds and wide is False:
            raise table.error(
                row,
                f"it is narrow, but its kind is {quoted(table.written('kind')[index])}. Correct"
                " one.",
            )
        found.append((kind_of[kind], True if kind in wide_kinds else wide, scope == "either"))
    unknown = {
        k for k in kind_of if k and not (kind_of[k] or k in wide_kinds or NARROW.fullmatch(k))
    }
    table.caution_values(
        "These kinds are not known as continuous or discrete",
        (cell for cell, kind in zip(table.written("kind"), kinds, strict=True) if kind in unknown),
        "Such a fault counts as whichever is worse, and as narrow unless its scope says otherwise.",
    )
    return found

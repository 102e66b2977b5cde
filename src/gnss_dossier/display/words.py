"""Numbers and users' text as they are written in a sentence or a table."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

from gnss_dossier._support.domain import HOURS_PER_YEAR

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SPACE = "\u00a0"  # A number is never broken across lines.


def rounded(value: float, digits: int, rounding: str) -> Decimal:
    # Through twelve digits first, or binary noise would round 3 × 1e-5 up to 3.1e-5.
    number = Context(prec=digits, rounding=rounding).create_decimal(f"{value:.12e}")
    return number.quantize(Decimal(1).scaleb(number.adjusted() - digits + 1))


def power(exponent: int) -> str:
    return f"10{str(exponent).translate(_SUPERSCRIPTS)}"


def _scientific(number: Decimal) -> str:
    exponent = number.adjusted()
    return f"{number.scaleb(-exponent)}{_SPACE}×{_SPACE}{power(exponent)}".replace("-", "−")


def scientific(value: float, digits: int = 2, rounding: str = ROUND_HALF_UP) -> str:
    """As 2.8 × 10⁻⁵."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "∞" if value > 0 else "–"
    return _scientific(rounded(value, digits, rounding))


def number(value: float, digits: int = 3, rounding: str = ROUND_HALF_UP) -> str:
    """To that many digits, with a power of ten only if it is very large or small."""
    if not 0.01 <= abs(value) < 1e6:
        return scientific(value, digits, rounding)
    return f"{rounded(value, digits, rounding):,f}".replace("-", "−")


def bound(value: float, digits: int = 2) -> str:
    """An upper bound, rounded up so that what is shown is still one."""
    return (number if 1 <= value < 1000 else scientific)(value, digits, ROUND_CEILING)


def up(value: float, digits: int = 2) -> str:
    """A factor, or a time still needed, rounded up."""
    return number(value, digits, ROUND_CEILING)


def limit(value: float, digits: int = 2) -> str:
    """A value not to be exceeded, rounded down."""
    return number(value, digits, ROUND_FLOOR)


def exact(value: float) -> str:
    """An input, with the digits that it was given."""
    given = Decimal(f"{value:.10g}").normalize()
    return f"{given:,f}" if value == 0 or 0.01 <= value < 1e13 else _scientific(given)


def short(value: float, digits: int = 3, rounding: str = ROUND_HALF_UP) -> str:
    """To at most that many digits, without trailing zeros."""
    return exact(float(rounded(value, digits, rounding))) if value else "0"


def as_printed(text: str) -> str:
    return _scientific(Decimal(text)) if "e" in text else f"{Decimal(text):,f}"


def with_powers(text: str) -> str:
    """Text in which each number such as 6.6e-3 is written with its power of ten."""
    return re.sub(r"\b\d(\.\d+)?[eE]-\d{1,3}\b", lambda match: tail(float(match[0])), text)


def whole(value: float) -> str:
    return f"{value:,.0f}"


def tail(value: float) -> str:
    """As 0.05 or 10⁻⁹."""
    return exact(value).removeprefix(f"1{_SPACE}×{_SPACE}")


def confidence(tail_probability: float) -> str:
    """As 95% or 1 − 10⁻⁹."""
    if tail_probability >= 1e-3:
        return f"{(100 - 100 * Decimal(f'{tail_probability:.10g}')).normalize():f}%"
    return f"1{_SPACE}−{_SPACE}{tail(tail_probability)}"


def share(value: float) -> str:
    """As 2.4%, rounded up. Only the whole is 100%."""
    percent = rounded(100 * value, 2, ROUND_CEILING) if value else 0
    return "over 99%" if percent == 100 and value < 1 else f"{Decimal(percent):f}%"


def percent(share: float) -> str:
    """As 2.4%, to the nearest tenth."""
    return f"{100 * share:.1f}%"


def availability(share: float) -> str:
    """As 99.7%, rounded down."""
    return f"{math.floor(1000 * share + 1e-9) / 10:.1f}%"


def duration(hours: float, rounding: str = ROUND_CEILING) -> str:
    """As '45 min' or '1.5 h'."""
    if hours < 1:
        return f"{short(60 * hours, 3, rounding)}{_SPACE}min"
    return f"{short(hours, 3, rounding)}{_SPACE}h"


def window(months: float) -> str:
    """Its length, in days or hours if the months are not whole."""
    if months % 1 == 0:
        return counted(months, "month")
    days = months * HOURS_PER_YEAR / 12 / 24
    return f"{number(days)} days" if days >= 1 else f"{number(24 * days)} hours"


def counted(count: float, noun: str, plural: str = "") -> str:
    """As '1 fault' or '28 faults'."""
    return f"{exact(count)} {noun if count == 1 else plural or f'{noun}s'}"


def listing(items: Iterable[str]) -> str:
    """As 'a, b and c'."""
    *rest, last = items
    return f"{', '.join(rest)} and {last}" if rest else last


def first_few(items: Sequence[str], most: int = 3) -> str:
    """A listing that counts the rest."""
    return listing([*items[:most], *([f"{len(items) - most:,} more"] if items[most:] else [])])


def one_line(text: str) -> str:
    """Text on one line, with controls shown by their code so that they cannot reorder it."""
    return "".join(
        f"[U+{ord(c):04X}]" if unicodedata.category(c) in ("Cc", "Cf", "Cs") else c
        for c in " ".join(re.split(r"[ \t\n\r\f\v\u2028\u2029]+", text)).strip()
    )


def literal(text: str) -> str:
    """A user's text for use in Markdown, where it stays text."""
    special = r"""[!"#$&'*+<=>@\[\\\]^_`{|}~]|^-|-(?=-)|\.(?=\.)|(?<=\d)[.)](?= |$)"""
    return re.sub(special, lambda match: f"&#{ord(match[0])};", one_line(text))

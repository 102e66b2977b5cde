"""Footnote marks, which must not become digits of the value that they follow."""

import re

RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_MARK = rf"(?:[{RAISED_DIGITS}ᵃᵇᶜᵈᵉ˒⁽⁾*†‡§]|\[\^?(?:\d\d?|[a-c*]|st|nd|rd|th)\])"
_MARKS = re.compile(rf" ?{_MARK}+")
_NOTE = re.compile(rf"{_MARK}|#|\(\d\d?\)|(notes?|sources?|legend|key|n\.?b\.?)\b ?\d?[:.]", re.I)
_POWER = re.compile(rf"(?:(?<=\d) ?[x×*·] ?10|(?<![\d.,])10(?=⁻))([⁻⁺]?[{RAISED_DIGITS}]+)")
_LOWERED = str.maketrans(f"{RAISED_DIGITS}⁻⁺", "0123456789-+")


def unmarked(text: str) -> str:
    """Without its marks. A power of ten, as in 2 × 10⁻⁵, becomes 2e-5."""
    if text.isascii() and "*" not in text and "[" not in text:
        return text

    def power(match: re.Match[str]) -> str:
        return f"{'1' if match[0].startswith('10') else ''}e{match[1].translate(_LOWERED)}"

    return _MARKS.sub("", _POWER.sub(power, text)).strip() or text


def is_note(text: str) -> bool:
    """Whether a line begins as a footnote or a comment does."""
    return bool(_NOTE.match(text))

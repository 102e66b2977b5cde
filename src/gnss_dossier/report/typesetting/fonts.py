"""The fonts of the PDF. They come with our dependencies, so a PDF is the same on any machine."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont

from gnss_dossier._support.bundled import package_folder

# The first is built into Typst; the others stand in for the letters that it lacks.
FAMILIES = ("Libertinus Serif", "DejaVu Sans", "Noto Sans CJK SC")


@cache
def font_files() -> list[Path]:
    return [
        package_folder("matplotlib") / "mpl-data/fonts/ttf/DejaVuSans.ttf",
        package_folder("noto_cjk_sans_otc") / "NotoSansCJK-Regular.ttc",
    ]


@cache
def _covered(path: Path) -> frozenset[int]:
    with TTFont(path, fontNumber=0, lazy=True) as font:
        return frozenset(font.getBestCmap())


def _has_glyph(character: str) -> bool:
    return character.isascii() or any(ord(character) in _covered(path) for path in font_files())


def _is_control(character: str) -> bool:
    return unicodedata.category(character).startswith("C")


def printable(text: str) -> str:
    """`text` with each character that no font has written as its code, since PDF/A forbids gaps."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(c if _has_glyph(c) and not _is_control(c) else f"[U+{ord(c):04X}]" for c in text)


def lacking(source: str) -> list[str]:
    """The letters that `printable` has written as codes, for want of a font."""
    codes = {int(code, 16) for code in re.findall(r"\[U\+((?:10|[0-9A-F])?[0-9A-F]{4})\]", source)}
    return [c for c in map(chr, sorted(codes)) if not (_is_control(c) or _has_glyph(c))]

"""The fonts of the PDF. They come with our dependencies, so a PDF is the same on any machine."""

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


def printable(text: str) -> str:
    """`text` with each character that no font has written as its code, since PDF/A forbids gaps."""

    def known(character: str) -> bool:
        if unicodedata.category(character).startswith("C"):
            return False
        return character.isascii() or any(ord(character) in _covered(f) for f in font_files())

    return "".join(c if known(c) else f"[U+{ord(c):04X}]" for c in text)

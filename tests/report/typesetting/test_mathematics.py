"""Common TeX through our pandoc and our Typst, whose names for some symbols differ."""

import io
import unicodedata

import pytest
import typst
from pypdf import PdfReader

from gnss_dossier.report.typesetting import fonts, pandoc, pdf

SYMBOLS = """
    cup bigcup oplus oslash bigoplus circ bullet star ast dagger setminus wedge vee neg pm mp times
    div cdot cdots ldots le ge ll gg ne approx sim simeq cong equiv propto triangleq lesssim prec
    succeq subset subseteq in notin emptyset forall exists partial nabla infty hbar ell Re angle
    parallel mid top to leftarrow Rightarrow mapsto implies iff sum prod int oint langle rangle
    rfloor lVert prime triangle square checkmark sqcup uplus boxplus leqslant coloneqq varepsilon
    Omega lim arg Pr bmod quad degree circleddash Cap llbracket rrbracket perp lceil
"""
MENDED = {
    "cap": "∩", "bigcap": "⋂", "sqcap": "⊓", "otimes": "⊗", "bigotimes": "⨂", "odot": "⊙",
    "bigodot": "⨀", "ominus": "⊖",
}  # fmt: skip


def typst_of(markdown):
    return pandoc.write(pandoc.parse([markdown]), "typst")[0]


def test_the_common_symbols_are_set():
    source = typst_of(" ".join(f"$a \\{name} b$" for name in [*SYMBOLS.split(), *MENDED]))
    made = typst.compile(source.encode(), ignore_system_fonts=True)
    text = unicodedata.normalize("NFKC", PdfReader(io.BytesIO(made)).pages[0].extract_text())
    assert set(MENDED.values()) <= set(text)


def test_text_is_not_taken_for_a_symbol_and_no_space_overprints():
    assert '"sect times.circle"' in typst_of(r"$\text{sect times.circle}$")
    assert "#h(" not in typst_of(r"$a\!b\;c$")


@pytest.mark.parametrize(("text", "script"), [("भारत", "Devanagari"), ("ไทย", "Thai")])
def test_characters_without_a_font_are_warned_of(text, script):
    assert f"({script})" in pdf.font_warning([fonts.printable(text)])
    assert pdf.font_warning([fonts.printable("卫星 Ж \u202e")]) == ""

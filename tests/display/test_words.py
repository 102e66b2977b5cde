"""Numbers and users' text in sentences."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from gnss_dossier.display import words
from gnss_dossier.report.typesetting import pandoc


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (words.scientific(2.7649e-5), "2.8 × 10⁻⁵"),
        (words.bound(2.701e-5), "2.8 × 10⁻⁵"),
        (words.bound(3 * 1e-5), "3.0 × 10⁻⁵"),
        (words.bound(9.99e-6), "1.0 × 10⁻⁵"),
        (words.up(1234.0), "1,300"),
        (words.limit(0.0199), "0.019"),
        (words.exact(2235330.0), "2,235,330"),
        (words.confidence(0.001), "99.9%"),
        (words.confidence(0.5), "50%"),
        (words.confidence(1e-17), "1 − 10⁻¹⁷"),
        (words.confidence(2.5e-7), "1 − 2.5 × 10⁻⁷"),
        (words.counted(1, "fault"), "1 fault"),
    ],
)
def test_numbers(written, expected):
    assert written.replace("\u00a0", " ") == expected


@given(st.floats(1e-30, 1e30))
def test_a_bound_is_never_shown_lower(value):
    digits = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    shown = float(words.bound(value).replace("\u00a0×\u00a010", "e").translate(digits))
    assert value * (1 - 1e-12) <= shown <= value * 1.1 * (1 + 1e-12)


@given(st.text("ab1 .-)(!\"#$&'*+<=>@[\\]^_`{|}~:/\n\u2063中", min_size=1).filter(str.strip))
@example("1. [a](b) <script> $x$ --- ...")
def test_literal_text_survives_markdown(text):
    ((paragraph,),) = pandoc.parse([words.literal(text)])
    assert paragraph["t"] == "Para"
    assert {part["t"] for part in paragraph["c"]} <= {"Str", "Space"}
    assert pandoc.plain_text(paragraph["c"]) == words.one_line(text)

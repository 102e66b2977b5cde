import jinja2
import pytest

from gnss_dossier.display.prose import plain, prose, typeset


def test_a_template_is_filled_from_the_callers_variables_and_unwrapped():
    seen, rate = 1, 6.91e-6  # noqa: F841
    text = prose("""
        With {{ seen|counted("fault") }},
        {% if seen > 1 %}
        which are many,
        {% endif %}
        P_sat is {{ rate|bound }}.

        {% for item in "ab" %}
        - {{ item }}
          too
        {% endfor %}
    """)
    assert text == "With 1 fault, $P_\\text{sat}$ is 7.0\u00a0×\u00a010⁻⁶.\n\n- a too\n- b too"


@pytest.mark.parametrize("form", ["{{ name }}", "{{ [name]|listing }}", "{{ [name]|join }}"])
def test_a_value_stays_text(form):
    name = "<b>$x$ *y* [z](#w) {{ 1 + 1 }}\n# `v`"
    text = prose(form, name=name)
    assert not set(text) & set("<>$*[]{}`\n")
    assert plain(text) == name.replace("\n", " ")
    assert prose("{{ inner }}", inner=text) == text


def test_a_missing_value_is_an_error_and_no_gap_in_a_sentence():
    with pytest.raises(jinja2.UndefinedError):
        prose("{{ unknown }}")
    with pytest.raises(ValueError, match="None"):
        prose("{{ value }}", value=None)


def test_symbols_are_typeset_and_stored_plain():
    assert typeset("MFD_sat and b_nom") == r"$\mathrm{MFD}_\text{sat}$ and $b_\text{nom}$"
    assert plain(typeset("MFD_sat and b_nom")) == "MFD_sat and b_nom"

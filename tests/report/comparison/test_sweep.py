"""Sweeps, and the comparison of their dossiers."""

import csv
from datetime import UTC, datetime

import pytest
from helpers import page_text, results
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gnss_dossier._support.errors import BuildError, InputError
from gnss_dossier.commands.cli import main
from gnss_dossier.params.sweep import combine
from gnss_dossier.report.comparison import findings, page
from gnss_dossier.report.pipeline.outcome import Outcome

BOUND = next(f for f in findings.FINDINGS if f.key == "rate_bound_per_hour")


def table(out):
    with (out / "comparison.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
def test_a_failing_combination_is_reported_and_the_rest_compared(command, dossier, tmp_path):
    dossier("gps")
    done = command("build", "gps", "--sweep", "prior=jeffreys,unifrom,uniform", "--out", tmp_path)
    assert done.returncode == 1
    assert "gps_prior-unifrom was not built" in done.stderr
    jeffreys, typo, uniform = table(tmp_path)
    assert (typo["built"], typo["p_sat"]) == ("no", "")
    assert "uniform" in typo["error"]
    assert results(tmp_path / jeffreys["dossier"]) == results(dossier("gps"))
    for row, shape in (jeffreys, 5.5), (uniform, 6):
        found = results(tmp_path / row["dossier"])
        pooled = found["tables"]["rate_bounds"]["rows"][-1]["pooled"]
        assert pooled == pytest.approx(stats.gamma.isf(1e-9, shape) / float(row["exposure_hours"]))
        assert float(row[BOUND.key]) == found["values"][BOUND.key]["value"]
    text = page_text(tmp_path / "comparison.html")
    assert "the choice of prior moves it by a factor of 1.0" in text
    assert "Not built: prior = unifrom" in text
    assert "no source for the date of the fifth" in text


@pytest.mark.parametrize(
    ("sweeps", "cause"),
    [
        (["prior"], "expected KEY=A,B"),
        (["prior=a,,b"], "expected KEY=A,B"),
        (["prior=uniform,uniform"], "twice"),
        (["prior=uniform", "prior=jeffreys"], "would undo"),
        (["period.end=2017-01-01", "period=null"], "would undo"),
        (["tails=[0.05,0.01"], "brackets"),
        (["priro=uniform,jeffreys"], "prior"),
        ([f"k{i}=1,2,3" for i in range(40)], "the limit is 200"),
    ],
)
def test_a_bad_sweep_builds_nothing(tmp_path, capsys, sweeps, cause):
    assert main(["build", "gps", "--out", str(tmp_path), *(f"--sweep={s}" for s in sweeps)]) == 2
    assert cause in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_a_value_may_be_a_mapping():
    own, named = combine(["gps"], [], ["prior={shape: 2, constellation_years: 0.5}, uniform"])
    assert (own.load().study.prior.shape, named.load().study.prior.shape) == (2, 1)
    assert named.name == "gps_prior-uniform"


@given(
    st.lists(
        st.text("aA-_./\\é: 1", min_size=1).map(str.strip).filter(bool),
        min_size=1,
        unique=True,
        max_size=12,
    )
)
def test_each_combination_has_its_own_safe_folder(values):
    names = [c.name for c in combine(["gps"], [], [f"{k}={','.join(values)}" for k in "ab"])]
    assert len({name.casefold() for name in names}) == len(values) ** 2
    assert all(set(name) <= set("abcdefgps0123456789._-") and len(name) < 100 for name in names)


def outcomes(sweeps, bounds):
    """Made-up results."""
    return [
        Outcome(combination, None, True, {BOUND.key: bound})
        if bound
        else Outcome(combination, BuildError("<b>broken</b>"))
        for combination, bound in zip(combine(["gps"], [], sweeps), bounds, strict=True)
    ]


def test_an_effect_is_measured_with_all_else_equal():
    grid = outcomes(["a=1,2", "b=1,2,3"], [1e-5, 2e-5, None, 5e-5, 6e-5, 9e-5])
    measured = [(e.choice, e.factor) for e in findings.effects(grid, BOUND)]
    assert measured == [("a", pytest.approx(5)), ("b", pytest.approx(2))]


def test_users_text_stays_text_and_their_files_stay(tmp_path):
    texts = ["<script>$x^$</script>", "=1+1 ก", "c"]
    found = outcomes([f"title={','.join(texts)}"], [1e-5, 2e-5, None])
    now = datetime.now(UTC)
    html, _ = page.write(found, tmp_path, now)
    assert "<script>" not in html.read_text(encoding="utf-8")
    assert "<b>broken</b>" in page_text(html)
    assert f"{texts[0]} (hypothetical)" in page_text(html)
    assert [row["sweep:title"] for row in table(tmp_path)] == [texts[0], f"'{texts[1]}", "c"]
    page.write(found, tmp_path, now)
    html.write_text("mine")
    with pytest.raises(InputError, match="would be lost"):
        page.write(found, tmp_path, now)
    assert html.read_text() == "mine"

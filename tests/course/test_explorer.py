"""The explorers' controls against SciPy and mpmath, and their notebook in real JupyterLab."""

import html
import itertools
import json
import re
import shutil
import subprocess
import sys

import in_process
import mpmath
import numpy as np
import pytest
from araim_oracle import oracle
from helpers import ROOT
from playwright.sync_api import expect
from real_lab import PATIENCE_MS, lab, needs_lab, run_all
from scipy import stats

from gnss_dossier.araim.operations import OPERATIONS
from gnss_dossier.display import words
from gnss_dossier.params.parts.fmea_raim import RaimBlock

NOTEBOOK = ROOT / "notebooks/course/explorer.ipynb"
START = {"faults": 28, "years": 8.5, "satellites": 30, "prior": "jeffreys", "tail": 0.05}


@pytest.fixture(scope="module")
def notebook():
    return in_process.run("course/explorer").variables


@pytest.fixture
def rate(notebook):
    return notebook["rate_explorer"](**START, commitment_per_hour=1e-5)


@pytest.fixture
def bias(notebook):
    return notebook["bias_explorer"](RaimBlock(), 15)


@pytest.fixture
def level(notebook):
    return notebook["level_explorer"](5, 0, 11, 1.5)


def moved(panel, **positions):
    for name, value in positions.items():
        panel.controls[name].value = value
    return html.unescape(panel.sentences.value)


def by_least_squares(bias_m, satellite, p_fa):
    """The mean vertical error, its sigma, and the probability of an alarm."""
    azimuth, elevation, sigma = RaimBlock().example_sky()
    az, el = np.radians(azimuth), np.radians(elevation)
    rows = np.c_[np.cos(el) * np.sin(az), np.cos(el) * np.cos(az), np.sin(el), np.ones(el.size)]
    rows /= sigma[:, None]
    shift, (residual,), *_ = np.linalg.lstsq(rows, bias_m * np.eye(el.size)[satellite] / sigma)
    alarm = stats.ncx2.sf(stats.chi2.isf(p_fa, el.size - 4), el.size - 4, residual)
    return abs(shift[2]), np.sqrt(np.linalg.inv(rows.T @ rows)[2, 2]), alarm


@pytest.mark.parametrize(
    ("positions", "shape", "hours"),
    [
        ({}, 28.5, 2_235_330),
        ({"faults": 0, "prior": "uniform", "tail": 1e-9}, 1, 2_235_330),
        # This expert's belief is worth three faults in one year of the whole constellation.
        ({"faults": 2, "years": 3, "satellites": 24, "prior": "realistic"}, 5, 4 * 24 * 8766),
    ],
)
def test_the_rate_controls_against_scipy_and_mpmath(rate, positions, shape, hours):
    shown, tail = moved(rate, **positions), positions.get("tail", 0.05)
    bound = stats.gamma.isf(tail, shape) / hours
    above = float(mpmath.gammainc(shape, 1e-5 * hours, regularized=True))
    assert f"mean is {words.scientific(shape / hours, 3)} " in shown
    assert f"at {words.confidence(tail)} is {words.bound(bound, 3)}." in shown
    assert f"probability of {words.number(above)}." in shown
    assert ("does not support" in shown) == (bound > 1e-5)


def test_the_years_still_needed_are_enough(rate):
    years = float(re.search(r"after ([\d.]+) years", moved(rate))[1])
    assert "does not support" in moved(rate, years=years - 0.1)
    assert "The bound supports" in moved(rate, years=years)


def test_an_improper_posterior_gives_a_message_and_no_stale_picture(rate):
    assert "has no posterior when no fault" in moved(rate, faults=0, prior="albert")
    assert rate.picture.value == ""
    assert "the bound at" in moved(rate, faults=1)
    assert rate.picture.value.startswith("<img")


@pytest.mark.parametrize(("bias_m", "satellite", "p_fa"), [(22, 0, 8e-6), (12.5, 8, 1e-2)])
def test_the_bias_controls_against_least_squares(notebook, bias, bias_m, satellite, p_fa):
    shown = moved(bias, bias_m=bias_m, satellite=satellite, p_fa=p_fa)
    error, sigma, alarm = by_least_squares(bias_m, satellite, p_fa)
    level = notebook["BiasedSky"](RaimBlock()).level_m(p_fa)
    risk = (1 - alarm) * stats.foldnorm.sf(level / sigma, error / sigma)
    assert f"position by {error:.1f} m" in shown
    assert f"raises an alarm with a probability of {words.number(alarm)}." in shown
    assert f"without an alarm with a probability of {words.number(risk)}," in shown


@pytest.mark.parametrize(("narrow", "wide", "years"), [(5, 2, 11), (60, 0, 5)])
def test_the_level_controls_against_the_plain_algorithm(notebook, level, narrow, wide, years):
    sky, hours = notebook["told_sky"](narrow, wide, years, 1.5), years * 8766
    p_sat, p_const = (narrow + 0.5) / 24 / hours, (wide + 1.5) / hours
    expected = oracle(sky.with_probabilities(p_sat, p_const), OPERATIONS["lpv-200"])
    said = moved(level, narrow=narrow, wide=wide, years=years)
    assert f"The VPL is {words.up(expected[0], 3)} m." in said


def test_without_a_bias_every_alarm_is_false(bias):
    assert f"raises an alarm with a probability of {words.number(8e-6)}." in moved(bias, bias_m=0)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["rate", "bias", "level"])
def test_every_corner_of_the_controls_gives_an_answer(name, request):
    def ends(control):
        if hasattr(control, "options"):
            return control.options[0][1], control.options[-1][1]
        return control.min, control.max

    panel = request.getfixturevalue(name)
    for corner in itertools.product(*map(ends, panel.controls.values())):
        view = panel.view(**dict(zip(panel.controls, corner, strict=True)))
        assert view.drawing or "there is no level" in view.text
        assert not re.search(r"\bnan\b|\binf\b|∞|–", view.text), corner


def test_only_an_explorer_needs_ipywidgets(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    with pytest.raises(ImportError, match="'lab' extra"):
        in_process.run("course/explorer")
    check = (
        "import sys, gnss_dossier.report.execution.preload; sys.exit('ipywidgets' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", check], check=True)


def test_the_notebook_stores_no_widget():
    """Their ids are random, and without their kernel they show as errors."""
    notebook = json.loads(NOTEBOOK.read_text(encoding="utf-8"))
    stored = [notebook["metadata"], *(cell.get("outputs") for cell in notebook["cells"])]
    assert "vnd.jupyter.widget" not in json.dumps(stored)


@needs_lab
def test_the_controls_move_the_numbers_in_jupyterlab(tmp_path):
    def shows(panel, text):
        expect(panel.get_by_role("status")).to_contain_text(text, timeout=PATIENCE_MS)

    def bound_after(faults):
        return f"is {words.bound(stats.gamma.isf(0.05, faults + 0.5) / 2_235_330, 3)}."

    shutil.copy(NOTEBOOK, tmp_path)
    # Tall enough for the whole notebook: JupyterLab draws only the cells in view.
    with lab(tmp_path, [], f"lab/tree/{NOTEBOOK.name}", height=6200) as page:
        run_all(page)
        labels = "Confidence", "Bias (m)"
        rate, bias = (page.locator(".widget-vbox", has_text=text) for text in labels)

        shows(rate, bound_after(28))
        before = rate.locator("img").get_attribute("src")
        rate.get_by_role("slider").first.press("ArrowRight")
        shows(rate, bound_after(29))
        expect(rate.locator("img")).not_to_have_attribute("src", before, timeout=PATIENCE_MS)

        shows(bias, f"probability of {words.number(by_least_squares(15, 0, 8e-6)[2])}.")
        bias.get_by_role("slider").first.press("ArrowRight")
        error, _, alarm = by_least_squares(15.5, 0, 8e-6)
        shows(bias, f"position by {error:.1f} m")
        shows(bias, f"probability of {words.number(alarm)}.")

        level = page.locator(".widget-vbox", has_text="Wide faults")
        shows(level, "narrow fault is 2.4")
        level.get_by_role("slider").first.press("ArrowRight")
        shows(level, "narrow fault is 2.9")
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        expect(page.get_by_text("At the start.").locator("visible=true")).to_have_count(0)

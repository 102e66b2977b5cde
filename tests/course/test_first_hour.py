"""The course as a student meets it: the start, the links, the exercises."""

import math
import re
import runpy
import shlex

import in_process
import nbformat
import pytest
from helpers import ROOT
from playwright.sync_api import expect
from real_lab import PATIENCE_MS, lab, needs_lab

from gnss_dossier._support import bundled
from gnss_dossier.commands.cli import main

TOOL = runpy.run_path(str(ROOT / "tools/link_notebooks.py"))
NAMES = sorted(
    path.relative_to(bundled.NOTEBOOKS).as_posix()
    for pattern in ("*.ipynb", "*/*.ipynb")
    for path in bundled.NOTEBOOKS.glob(pattern)
    if ".ipynb_checkpoints" not in path.parts
)
CURE = "Run `python tools/link_notebooks.py`."


def read(name):
    return nbformat.read(bundled.NOTEBOOKS / name, as_version=4)


def markdown_of(notebook):
    """Each Markdown cell and stored output."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            yield cell.source
        yield from (output.data.get("text/markdown", "") for output in cell.get("outputs", []))


@pytest.mark.parametrize("name", NAMES)
def test_every_link_leads_to_a_notebook_or_its_cell_inside_labs_root(name):
    for address in re.findall(r"\]\(([^\s)]+)", " ".join(markdown_of(read(name)))):
        file, _, fragment = address.partition("#")
        path = ((bundled.NOTEBOOKS / name).parent / file).resolve()
        assert path.is_file(), f"{address} is dead. {CURE}"
        assert path.is_relative_to(bundled.NOTEBOOKS)
        assert not fragment or fragment in {f"cell-id={cell.id}" for cell in read(path).cells}


@pytest.mark.parametrize("name", NAMES)
def test_equations_count_from_one_and_no_link_is_stale(name):
    notebook = read(name)
    equations = re.findall(r"\$\$(.+?)\$\$", " ".join(markdown_of(notebook)), re.DOTALL)
    numbers = [re.findall(r"\\tag\{(\d+)\}", equation) for equation in equations]
    assert numbers == [[str(n + 1)] for n in range(len(equations))], CURE
    TOOL["link"](notebook)
    assert notebook == read(name), CURE


@pytest.mark.parametrize("name", NAMES)
def test_a_file_of_a_build_is_named_only_as_such(name):
    for text in markdown_of(read(name)):
        assert "built dossier" in text or not re.search(r"tables/\w+\.csv|results\.json", text)


def test_the_references_page_is_the_list_that_a_dossier_uses():
    assert read("references.ipynb").cells == TOOL["references_page"]().cells, CURE


@pytest.mark.parametrize(("name", "questions"), [("exercises", 8), ("explorer", 3)])
def test_every_answer_is_folded_and_every_exercise_has_a_cell_to_work_in(name, questions):
    cells = read(f"course/{name}.ipynb").cells
    answers = [i for i, c in enumerate(cells) if c.source in ("### Solution", "### Answers")]
    assert len(answers) == questions
    assert all(cells[i].metadata["jp-MarkdownHeadingCollapsed"] for i in answers)
    # Running all cells ends on the last, and JupyterLab unfolds the section that holds it.
    assert cells[-1].source.startswith("## ")
    if name == "exercises":
        assert all(cells[i - 1].source.startswith("# Your answer") for i in answers)


@pytest.mark.parametrize(("years", "share", "verb"), [(11, 0.1, "breaks"), (8, 0.02, "keeps")])
def test_rare_long_faults_pass_the_rule_as_often_as_the_formula_says(years, share, verb):
    given = {"satellites": 31, "years": years, "rate_per_hour": 4e-6, "long_share": share}
    shown = in_process.run("course/exercises", long_faults=given)
    no_long_fault = math.exp(-share * 4e-6 * 31 * 24 * (365 * years + years // 4))
    sound, flawed = shown.tables["wrongly_passed"].unreserved
    assert flawed > 0.15
    assert flawed == pytest.approx(sound * no_long_fault, abs=0.05)  # Three standard errors.
    assert f"31 satellites for {years} years" in shown.text
    assert f"which {verb} the commitment" in shown.text
    assert f"no long fault with a probability of {no_long_fault:.1%}" in shown.text


@needs_lab
def test_make_lab_opens_on_the_course_and_its_links_reach_their_cells(tmp_path):
    def seen(text):
        found = page.locator(".jp-RenderedMarkdown").get_by_text(text).first
        expect(found).to_be_in_viewport(timeout=PATIENCE_MS)

    main(["init", str(tmp_path), "--notebooks"])
    recipe = re.search(r"jupyter lab (.*) \$\(LAB_OPTIONS\)", (ROOT / "Makefile").read_text())
    with lab(tmp_path, shlex.split(recipe[1])) as page:
        seen("Start here")
        page.get_by_role("link", name="exercise 8").click()
        seen("8. When the rule is wrong")
        expect(page.get_by_role("heading", name="Solution").last).to_be_visible()
        expect(page.get_by_text("two identical logs").locator("visible=true")).to_have_count(0)

        page.get_by_role("tab", name="start.ipynb").click()
        page.get_by_role("link", name="the rate explorer").click()
        seen("The left panel is the posterior")
        page.get_by_role("link", name="Milner et al. (2016)").click()
        seen("Bayesian inference of GNSS failures")

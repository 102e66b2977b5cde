"""What keeps the notebooks, the environments and the layers in order."""

import ast
import doctest
import graphlib
import re
import tomllib

import jinja2.meta
import nbformat
import pytest
import yaml
from helpers import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from gnss_dossier._support import bundled
from gnss_dossier.display import prose
from gnss_dossier.params.schema import HistorySet
from gnss_dossier.report.pipeline.jobs import declared_parameters

NOTEBOOKS = sorted(
    p.relative_to(bundled.NOTEBOOKS).as_posix() for p in bundled.NOTEBOOKS.glob("*/*.ipynb")
)
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIRED = {
    *PROJECT["dependencies"],
    *(r for extra in PROJECT["optional-dependencies"].values() for r in extra),
}


def read_notebook(name):
    return nbformat.read(bundled.NOTEBOOKS / name, as_version=4)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_stores_outputs_for_nbval_to_compare(name):
    """nbval passes a cell that was never run, or that is marked to be ignored."""
    cells = [cell for cell in read_notebook(name).cells if cell.cell_type == "code"]
    assert cells[0].metadata.tags == ["parameters"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        assert "nbval" not in f"{cell.source} {cell.metadata}".lower()
        assert cell.outputs or not re.search(r"^show\.", cell.source, re.M)
    assert any(cell.outputs for cell in cells)
    assert (bundled.NOTEBOOKS / name).stat().st_size < 200_000


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_parameters_cell_names_the_published_set_and_holds_none_of_it(name):
    declared = declared_parameters(read_notebook(name))
    assert declared.get("parameter_set", "published") == "published"
    assert not any(value for key, value in declared.items() if key in HistorySet.model_fields)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_branch_of_a_template_names_only_the_notebooks_variables(name):
    """A run tries one branch, and ruff does not look into a template."""
    cells = [cell.source for cell in read_notebook(name).cells if cell.cell_type == "code"]
    known, used = set(), set()
    for node in ast.walk(ast.parse("\n".join(cells))):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            known.add(node.id)
        elif isinstance(node, ast.arg | ast.keyword):
            known.add(node.arg)
        elif isinstance(node, ast.alias | ast.FunctionDef):
            known.add(getattr(node, "asname", None) or node.name)
        elif isinstance(node, ast.Constant) and re.search(r"\{\{[ -]|\{%", str(node.value)):
            used |= jinja2.meta.find_undeclared_variables(prose.ENVIRONMENT.parse(node.value))
    assert used <= known


def test_conda_and_the_pins_follow_pyproject():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = {entry.replace("jupyter_client", "jupyter-client") for entry in [*conda, *pip["pip"]]}
    assert listed - {"pip", "--editable=."} == {*REQUIRED, f"python{PROJECT['requires-python']}"}
    pins = re.findall(r"^(\S+)==(\S+)", (ROOT / "constraints.txt").read_text(), re.M)
    for requirement in map(Requirement, REQUIRED):
        versions = [
            version for name, version in pins if name == canonicalize_name(requirement.name)
        ]
        assert versions
        assert all(version in requirement.specifier for version in versions)


# Each layer may import those before it.
LAYERS = [
    {"_support", "__version__"},
    {"rates", "laas", "sbas", "raim", "araim", "monitor", "orbits"},
    {"readers"},
    {"params"},
    {"published"},
    {"display", "show"},
    {"report", "report.execution", "report.typesetting"},
    {"report.pipeline", "monitor.run", "monitor.fetch"},
    {"report.comparison", "report.frames"},
    {"commands"},
    {"__main__", "__init__"},
]
RANKS = {name: index for index, layer in enumerate(LAYERS) for name in layer}
MODULES = {
    ".".join(path.relative_to(bundled.PACKAGE).with_suffix("").parts): path
    for path in bundled.PACKAGE.rglob("*.py")
}


def rank(name):
    return RANKS.get(".".join(name.split(".")[:2]), RANKS[name.split(".")[0]])


def imported(node):
    """Each name in full, within functions too. An import for types alone is never run."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        yield from (f"{getattr(node, 'module', '')}.{name.name}".strip(".") for name in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported(child)


def test_imports_point_one_way_and_form_no_cycle():
    graph = {}
    for module, path in MODULES.items():
        names = set(imported(ast.parse(path.read_text(encoding="utf-8"))))
        ours = {name.partition(".")[2] for name in names if name.startswith("gnss_dossier.")}
        assert all(rank(name) <= rank(module) for name in ours), path
        if rank(module) <= RANKS["rates"]:
            assert not {n.split(".")[0] for n in names} & {
                "matplotlib",
                "IPython",
                "yaml",
                "csv",
            }, path
        graph[module] = MODULES.keys() & (ours | {name.rpartition(".")[0] for name in ours})
    graphlib.TopologicalSorter(graph).prepare()  # It raises on a cycle, and names it.


def test_the_library_examples_run():
    outcome = doctest.testfile(
        str(ROOT / "docs/library.md"), module_relative=False, encoding="utf-8"
    )
    assert outcome.attempted
    assert not outcome.failed

"""The links and paths in the docs, and in the comments and messages of the code, lead somewhere."""

import ast
import io
import re
import tokenize
from pathlib import Path

import pytest
from helpers import ROOT

from gnss_dossier._support import bundled
from gnss_dossier.params.catalogue import catalogue

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CODE = ["src", "tests", "tools", "benchmarks"]
TOP = [*CODE, "docs", "notebooks", "params"]
FILES = [
    path
    for folder in TOP
    for path in (ROOT / folder).rglob("*")
    if path.is_file() and not {"__pycache__", ".ipynb_checkpoints"} & set(path.parts)
]
# A path may leave out its first folders, as `rates/test_bounds.py` does.
LISTING = "".join(f"/{path.relative_to(ROOT).as_posix()}\n" for path in FILES)
# Other paths, such as `study/params.yml`, are in a user's folder or a built dossier.
OUR_FOLDERS = {*TOP, *re.findall(r"^/(?:src/gnss_dossier|notebooks)/(\w+)/", LISTING, re.M)}
# It ends in a slash or a suffix, which tells it from "and/or" and from a path with a <placeholder>.
PATH = re.compile(r"(?<![\w./<>{}-])(?:[\w-]+/)+(?:[\w.-]+\.[a-z]\w*|(?![\w<{*]))")
MODULE = re.compile(r"(?<![\w./<>*-])\w+\.py\b")
DOCS_REFERENCE = re.compile(r"\bdocs/[\w-]+\.md(?:#[\w-]+)?")


def without_code_blocks(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.S | re.M)


def anchors(page):
    """Those that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.+)", without_code_blocks(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    text = re.sub(r"`[^`]*`", "", without_code_blocks(page))
    targets = re.findall(r"\]\(([^)\s]+)", text) + re.findall(r'src="([^"]+)"', text)
    return [target for target in targets if "://" not in target]


def resolves(link, page):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


def exists(path):
    return (f"/{path}" if path.endswith("/") else f"/{path}\n") in LISTING


def missing_paths(text):
    named = PATH.findall(text) + MODULE.findall(text)
    ours = {path for path in named if path.split("/")[0] in OUR_FOLDERS or path.endswith(".py")}
    return {path for path in ours if not exists(path)}


def comments_and_docstrings(path):
    source = path.read_text("utf-8")
    if path.suffix != ".py":
        return "\n".join(re.findall(r"(?:^|\s)#.*", source))
    tokens = tokenize.generate_tokens(io.StringIO(source).readline)
    found = [token.string for token in tokens if token.type == tokenize.COMMENT]
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            found.append(ast.get_docstring(node) or "")
    return "\n".join(found)


def files(*suffixes):
    """This file is left out, since it names wrong paths on purpose."""
    return [path for path in FILES if path.suffix in suffixes and path != Path(__file__)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_and_anchor_resolves(page):
    assert not [link for link in links(page) if not resolves(link, page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_path_in_a_page_exists(page):
    assert not missing_paths(page.read_text("utf-8"))


def test_every_folder_of_the_architecture_exists():
    """Even one whose name is no longer among ours."""
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    assert not [path for path in PATH.findall(text) if not exists(path)]


def test_each_path_in_a_comment_or_docstring_exists():
    missing = {
        (path, name)
        for path in files(".py", ".yml")
        for name in missing_paths(comments_and_docstrings(path))
    }
    assert not missing


def test_each_reference_from_the_code_to_the_docs_resolves():
    """In messages and notebooks too."""
    found = {
        (path, link)
        for path in files(".py", ".yml", ".ipynb", ".j2", ".typ", ".csv")
        for link in DOCS_REFERENCE.findall(path.read_text("utf-8"))
    }
    assert found
    assert not {(path, link) for path, link in found if not resolves(link, PAGES[0])}


def test_the_readme_lists_every_page():
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= set(links(PAGES[0]))


def test_the_glossary_that_the_docs_link_to_covers_every_part():
    stored = (bundled.NOTEBOOKS / "summary/glossary.ipynb").read_text("utf-8")
    terms = {term for part in catalogue().values() for term in part.terms}
    assert not {term for term in terms if f"| {term} |" not in stored}


def test_a_wrong_path_or_anchor_is_found():
    text = "See `tests/rates/`, old/gone.py, gone.py, `monitor/gone/` and `notebooks/<part>/`."
    assert missing_paths(text) == {"old/gone.py", "gone.py", "monitor/gone/"}
    assert resolves("docs/dossier.md#resultsjson", PAGES[0])
    assert not resolves("docs/dossier.md#gone", PAGES[0])

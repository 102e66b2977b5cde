"""What docs/traceability.md names exists, and it names every notebook of the five papers."""

import pkgutil
import re

import pytest
from helpers import ROOT

from gnss_dossier.published.check import PAPER_OF_PART

NOTEBOOKS = ROOT / "notebooks"
PAGE = (ROOT / "docs/traceability.md").read_text(encoding="utf-8")
SECTIONS = {
    re.search(r"`notebooks/(\w+)/`", section)[1]: section for section in PAGE.split("\n## ")[1:]
}


def named(column, part):
    """The code spans in one column of a part's table."""
    rows = [line.split("|")[1:-1] for line in SECTIONS[part].splitlines() if line.startswith("|")]
    assert {len(row) for row in rows} == {4}
    index = [heading.strip() for heading in rows[0]].index(column)
    names = {name for row in rows for name in re.findall(r"`([^`]+)`", row[index])}
    assert names
    return names


@pytest.mark.parametrize("part", PAPER_OF_PART)
def test_the_notebooks_exist_and_none_is_left_out(part):
    paths = {
        NOTEBOOKS / (name if "/" in name else f"{part}/{name}") for name in named("Notebook", part)
    }
    assert not {path for path in paths if not path.is_file()}
    assert (
        not set((NOTEBOOKS / part).glob("*.ipynb")) - paths - {NOTEBOOKS / part / "findings.ipynb"}
    )


@pytest.mark.parametrize("part", PAPER_OF_PART)
def test_the_library_names_import(part):
    for name in named("Library", part):
        pkgutil.resolve_name(f"gnss_dossier.{name}")


@pytest.mark.parametrize("part", PAPER_OF_PART)
def test_the_tests_exist(part):
    in_the_key = re.findall(r"`(\S+::\S+)`", PAGE.split("\n## ")[0])
    for name in named("Test", part).union(in_the_key):
        file, function = name.split("::")
        assert f"\ndef {function}(" in (ROOT / "tests" / file).read_text(encoding="utf-8"), name

"""The pages of a dossier, gathered from the executed notebooks."""

import re
from collections.abc import Mapping, Sequence
from string import ascii_uppercase

from nbformat import NotebookNode

from gnss_dossier._support.errors import BuildError
from gnss_dossier.report.typesetting import outputs
from gnss_dossier.report.typesetting.document import (
    Cell,
    Chapter,
    Figure,
    Page,
    Prose,
    Table,
    markdown_cell,
)


def gather(chapters: Sequence[Chapter], executed: Mapping[str, NotebookNode]) -> list[Page]:
    numbers = {"section": map(str, range(1, len(chapters) + 1)), "appendix": iter(ascii_uppercase)}
    pages = []
    for chapter in chapters:
        cells = [
            cell for name in chapter.notebooks for cell in _cells(name, executed[name], chapter.own)
        ]
        if chapter.role == "assessment":  # It shares notebooks with its annex, but not every cell.
            cells = [cell for cell in cells if "annex" not in cell.source.metadata.get("tags", [])]
        stem = chapter.notebooks[0].removesuffix(".ipynb")
        page = Page("index", "", chapter.role, chapter.part_title, cells, chapter.own)
        if chapter.role in numbers:
            page.slug = stem.removeprefix("summary/").replace("/", "-")
            page.number = next(numbers[chapter.role])
        else:
            page.cells.insert(0, markdown_cell("", f"# {chapter.role.capitalize()}"))
        if chapter.own:
            _complete(page, *stem.partition("/")[2].split("_", 1))
        pages.append(page)
    _check_values(pages)
    return pages


def _cells(name: str, notebook: NotebookNode, own: bool) -> list[Cell]:
    found, number = [], 0
    for cell in notebook.cells:
        number += "injected-parameters" not in cell.metadata.get("tags", [])
        where = f"{name}, cell {number}"
        if cell.cell_type == "markdown":
            found.append(Cell(name, cell, outputs.markdown_blocks(cell), where))
        elif cell.cell_type == "code":
            blocks = outputs.blocks(where, cell.outputs, own)
            unprinted = [b for b in blocks if isinstance(b, Table) and not b.printed]
            printed = [b for b in blocks if not isinstance(b, Table) or b.printed]
            found.append(Cell(name, cell, printed, where, unprinted))
    return found


def _complete(page: Page, number: str, stem: str) -> None:
    """A section of the user's may lack a title, and its tables and figures their names."""
    first = next(iter(page.blocks), None)
    if not (isinstance(first, Prose) and re.match(r"\s*# +\S", first.text.markdown)):
        title = stem.replace("_", " ").strip().capitalize() or f"Section {number}"
        page.cells.insert(0, markdown_cell(page.notebooks[0] if page.cells else "", f"# {title}"))
    written = (b for cell in page.cells if cell.source.cell_type == "markdown" for b in cell.blocks)
    for place, picture in enumerate((b for b in written if isinstance(b, Figure)), 1):
        picture.name = f"section_{number}_picture_{place}"
    computed = (b for cell in page.cells if cell.source.cell_type == "code" for b in cell.blocks)
    for place, block in enumerate((b for b in computed if not isinstance(b, Prose)), 1):
        block.name = block.name or f"section_{number}_output_{place}"


def _check_values(pages: Sequence[Page]) -> None:
    """No section may record a value over another's, such as P_sat."""
    seen: set[str] = set()
    for cell in (cell for page in pages for cell in page.cells):
        for name in (n for block in cell.blocks if isinstance(block, Prose) for n in block.values):
            if name in seen:
                raise BuildError(
                    f"{cell.where}: the dossier has a value '{name}' already. Rename it."
                )
            seen.add(name)

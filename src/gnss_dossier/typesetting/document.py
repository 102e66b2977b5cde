"""The dossier as pages of prose, tables and figures, gathered from the executed notebooks."""

import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import Any, Literal

import nbformat
from nbformat import NotebookNode

from gnss_dossier.payload import PAYLOAD

STANDING = "This dossier supports an approval. It is not one."
HYPOTHETICAL = "Hypothetical: the inputs of this dossier are made up."


@dataclass(frozen=True)
class Chapter:
    """One page of the site, and one section of the PDF."""

    notebooks: tuple[str, ...]  # Paths below notebooks/.
    role: Literal["findings", "section", "appendix"] = "section"
    part_title: str = ""
    own: bool = False  # Whether the user wrote it, so that its ordinary output is shown too.


@dataclass
class Piece:
    """Some Markdown, and what it becomes."""

    markdown: str
    inline: bool = False
    tree: list[dict[str, Any]] = field(default_factory=list)
    rendered: dict[str, str] = field(default_factory=dict)  # By format.


@dataclass
class Prose:
    text: Piece
    style: str = ""
    values: dict[str, Any] = field(default_factory=dict)


@dataclass
class Table:
    name: str
    caption: Piece
    headings: list[Piece]
    numeric: list[bool]
    cells: list[list[Piece | str]]  # A string is plain text.
    data: dict[str, dict[str, Any]]
    result: bool
    label: str = ""


@dataclass
class Figure:
    name: str
    caption: Piece
    svg: str
    label: str = ""


Block = Prose | Table | Figure


@dataclass
class Cell:
    notebook: str
    source: NotebookNode
    blocks: list[Block]


@dataclass
class Page:
    slug: str
    number: str  # Empty for the findings and the references.
    role: str
    part_title: str
    cells: list[Cell]
    title: str = ""

    @property
    def notebooks(self) -> list[str]:
        return list(dict.fromkeys(cell.notebook for cell in self.cells if cell.notebook))

    @property
    def blocks(self) -> list[Block]:
        return [block for cell in self.cells for block in cell.blocks]

    @property
    def group(self) -> str:
        """The heading under which the contents list it."""
        return self.part_title or ("Appendices" if self.role == "appendix" else "")


@dataclass
class Document:
    title: str
    hypothetical: bool
    pages: list[Page]

    @property
    def blocks(self) -> list[Block]:
        return [block for page in self.pages for block in page.blocks]

    @property
    def values(self) -> dict[str, Any]:
        """The named results, each with its unit."""
        return {k: v for b in self.blocks if isinstance(b, Prose) for k, v in b.values.items()}


def pieces(blocks: Sequence[Block]) -> Iterator[Piece]:
    for block in blocks:
        yield block.text if isinstance(block, Prose) else block.caption
        if isinstance(block, Table):
            yield from block.headings
            yield from (cell for row in block.cells for cell in row if isinstance(cell, Piece))


def markdown_cell(notebook: str, text: str) -> Cell:
    return Cell(notebook, nbformat.v4.new_markdown_cell(text), [Prose(Piece(text))])


def gather(chapters: Sequence[Chapter], executed: Mapping[str, NotebookNode]) -> list[Page]:
    numbers = {"section": map(str, range(1, len(chapters) + 1)), "appendix": iter(ascii_uppercase)}
    pages = []
    for chapter in chapters:
        cells = [
            markdown_cell(name, cell.source)
            if cell.cell_type == "markdown"
            else Cell(name, cell, [b for out in cell.outputs if (b := _block(name, out))])
            for name in chapter.notebooks
            for cell in executed[name].cells
            if cell.cell_type != "raw"
        ]
        if chapter.role == "findings":
            cells.insert(0, markdown_cell("", "# Findings"))
        slug = (
            chapter.notebooks[0].removesuffix(".ipynb").removeprefix("summary/").replace("/", "-")
        )
        slug, number = (
            ("index", "") if chapter.role == "findings" else (slug, next(numbers[chapter.role]))
        )
        pages.append(Page(slug, number, chapter.role, chapter.part_title, cells))
    return pages


def _block(notebook: str, output: NotebookNode) -> Block | None:
    if PAYLOAD not in output.get("metadata", {}):
        # A warning may hold a path of this machine, and a repr is not fit to print.
        stray = output.get("text") or output.get("data", {}).get("text/plain", "")
        print(f"{notebook}: output left out of the dossier: {stray.strip()[:500]}", file=sys.stderr)
        return None
    payload = json.loads(output.metadata[PAYLOAD])
    if payload["kind"] == "text":
        return Prose(Piece(payload["text"]), payload["style"], payload["values"])
    if payload["kind"] == "caption":
        return None
    caption = Piece(payload["caption"], inline=True)
    if payload["kind"] == "figure":
        return Figure(payload["name"], caption, output.data["image/svg+xml"])
    cells: list[list[Piece | str]] = [
        [Piece(c, inline=True) if rich else c for c, rich in zip(row, payload["rich"], strict=True)]
        for row in payload["cells"]
    ]
    headings = [Piece(heading, inline=True) for heading in payload["headings"]]
    return Table(
        payload["name"],
        caption,
        headings,
        payload["numeric"],
        cells,
        payload["data"],
        payload["result"],
    )

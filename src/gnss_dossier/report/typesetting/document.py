"""The dossier as pages of prose, tables and figures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from gnss_dossier.params.document import DocumentBlock

if TYPE_CHECKING:
    from nbformat import NotebookNode

STANDING = "This {} supports an approval. It is not one."
HYPOTHETICAL = "Hypothetical: the inputs of this dossier are made up."
UNSIGNED = "This assessment has no standing until it is signed."
SIGNATURE_HEADINGS = ("Role", "Name", "Signature", "Date")


@dataclass(frozen=True)
class Chapter:
    """One page of the site, and one section of the PDF."""

    notebooks: tuple[str, ...]  # Paths below notebooks/.
    role: Literal["assessment", "findings", "section", "appendix"] = "section"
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
    printed: bool = True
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
    source: "NotebookNode"
    blocks: list[Block]
    where: str = ""  # For a message.
    unprinted: list[Table] = field(default_factory=list)  # Stored, but printed elsewhere.


@dataclass
class Page:
    slug: str
    number: str  # Empty for the findings and the references.
    role: str
    part_title: str
    cells: list[Cell]
    own: bool = False  # Whether the user wrote it.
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
    control: DocumentBlock = field(default_factory=DocumentBlock)  # All of it is the user's text.
    logo: bytes = b""

    @property
    def logo_name(self) -> str:
        suffix = "png" if self.logo.startswith(b"\x89PNG") else "jpg"
        return f"logo.{suffix}" if self.logo else ""

    @property
    def kind(self) -> str:
        """An assessment is a document of one page. Its annex is the dossier."""
        return "assessment" if self.pages[0].role == "assessment" else "dossier"

    @property
    def stored(self) -> list[Table | Figure]:
        """Each that gets a file."""
        cells = (cell for page in self.pages for cell in page.cells)
        return [
            b for cell in cells for b in (*cell.blocks, *cell.unprinted) if not isinstance(b, Prose)
        ]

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
    import nbformat  # Slow to import, and a dossier that is up to date has no use for it.

    return Cell(notebook, nbformat.v4.new_markdown_cell(text), [Prose(Piece(text))])

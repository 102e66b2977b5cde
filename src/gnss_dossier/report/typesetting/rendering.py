"""Each piece of Markdown in a format. A piece that pandoc refuses is traced to its cell."""

from collections.abc import Callable

from gnss_dossier._support.errors import BuildError
from gnss_dossier.report.typesetting import pandoc
from gnss_dossier.report.typesetting.document import Document, Piece, pieces
from gnss_dossier.report.typesetting.pandoc import Node


def parse(document: Document) -> None:
    try:
        _parse(list(pieces(document.blocks)))
    except BuildError:
        # A cell of the user's may leave a code fence open, which Jupyter allows.
        for piece in (p for page in document.pages if page.own for p in pieces(page.blocks)):
            _parse([piece])
        _parse([p for page in document.pages if not page.own for p in pieces(page.blocks)])


def _parse(chosen: list[Piece]) -> None:
    for piece, tree in zip(chosen, pandoc.parse([p.markdown for p in chosen]), strict=True):
        piece.tree = tree


def render(document: Document, change: Callable[[Node], Node], target: str, *options: str) -> None:
    def write(chosen: list[Piece]) -> None:
        trees = [pandoc.transform(piece.tree, change) for piece in chosen]
        for piece, text in zip(chosen, pandoc.write(trees, target, *options), strict=True):
            piece.rendered[target] = text

    try:
        write(list(pieces(document.blocks)))
    except BuildError:
        for cell in (cell for page in document.pages if page.own for cell in page.cells):
            try:
                write(list(pieces(cell.blocks)))
            except BuildError as error:
                raise BuildError(f"{cell.where} cannot be typeset: {error}") from None
        raise

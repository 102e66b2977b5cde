"""Number the sections, equations, tables and figures, and resolve the links to them."""

import posixpath
import re
import sys
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from gnss_dossier._support.errors import BuildError, quoted
from gnss_dossier.display import links
from gnss_dossier.published.printed import references
from gnss_dossier.report.typesetting import pandoc, rendering
from gnss_dossier.report.typesetting.document import (
    Cell,
    Document,
    Page,
    Prose,
    markdown_cell,
    pieces,
)
from gnss_dossier.report.typesetting.pandoc import Node, node

_EQUATION_NAME = re.compile(r"\s*%\s*(\w+)\n")
_NUMBER_IN_JUPYTER = re.compile(r"\\tag\{\d+\}\n?")


@dataclass(frozen=True)
class Target:
    href: str  # As page.html#anchor.
    label: str  # Replaces the link's text; a citation has none and keeps its own.


def typeset(document: Document) -> dict[str, Target]:
    """Parse all Markdown, add the references, and leave each piece with its final tree."""
    cited = _add_references(document)
    rendering.parse(document)
    targets: dict[str, Target] = {}
    reserved = {page.slug for page in document.pages}
    for page in document.pages:
        _number(page, targets, reserved)
    for key, block in zip(cited, document.pages[-1].blocks[1:], strict=False):
        assert isinstance(block, Prose)
        block.text.tree = [node("Div", [f"ref-{key}", ["reference"], []], block.text.tree)]
        targets[f"#ref-{key}"] = Target(f"references.html#ref-{key}", "")
    _resolve(document, targets)
    return targets


def typeset_assessment(assessment: Document, annex: Mapping[str, Target]) -> None:
    """It numbers its own tables. Any other link is to the annex."""
    rendering.parse(assessment)
    targets: dict[str, Target] = {}
    (page,) = assessment.pages
    unshared = (cell for cell in page.cells if cell.notebook not in annex)
    for block in (block for cell in unshared for block in cell.blocks):
        while not isinstance(block, Prose) and f"#{block.name}" in annex:
            block.name += "_"  # A section of the user's has that name, and keeps it.
    _number(page, targets, set())
    cited = {key: Target(t.href, t.label and f"annex, {t.label}") for key, t in annex.items()}
    _resolve(assessment, cited | targets)


def _resolve(document: Document, targets: dict[str, Target]) -> None:
    for page in document.pages:
        for cell in page.cells:
            for piece in pieces(cell.blocks):
                piece.tree = pandoc.transform(piece.tree, partial(_link, cell, page, targets))
                if piece.inline:
                    piece.tree = [_inline(block) for block in piece.tree]


def _inline(block: Node) -> Node:
    return node("Plain", block["c"]) if block["t"] == "Para" else block


def _add_references(document: Document) -> list[str]:
    text = " ".join(piece.markdown for piece in pieces(document.blocks))
    known = references()
    named = re.findall(r"(?:\]\(#|#cell-id=)ref-([\w-]+)\)", text)
    cited = sorted(known.keys() & named, key=known.__getitem__)
    cells = [markdown_cell("", entry) for entry in ["# References", *map(known.__getitem__, cited)]]
    document.pages.append(Page("references", "", "appendix", "", cells))
    return cited


def _number(page: Page, targets: dict[str, Target], reserved: set[str]) -> None:
    seen: Counter[str] = Counter()
    alone = page.role == "assessment"

    def next_number(kind: str) -> str:
        seen[kind] += 1
        return str(seen[kind]) if alone else f"{page.number or 'F'}.{seen[kind]}"

    def register(name: str, label: str) -> None:
        if f"#{name}" in targets or name in reserved:
            raise BuildError(
                f"{page.notebooks[0]}: a page, table, figure or equation is named '{name}' already."
                " Rename it."
            )
        targets[f"#{name}"] = Target(f"{page.slug}.html#{name}", label)

    def numbered(item: Node) -> Node:
        if item["t"] == "Header":
            level, _, inlines = item["c"]
            if level == 1 and not page.title:
                page.title = pandoc.plain_text(inlines)
                return node("Header", 1, [page.slug, [], [["number", page.number]]], inlines)
            # The findings join several notebooks under the title of the first.
            number = next_number("heading") if level <= 2 and (page.number or alone) else ""
            return node("Header", max(level, 2), ["", [], [["number", number]]], inlines)
        if item["t"] == "Para" and [part["t"] for part in item["c"]] == ["Math"]:
            kind, source = item["c"][0]["c"]
            if kind["t"] == "DisplayMath":
                number, source = next_number("equation"), _NUMBER_IN_JUPYTER.sub("", source)
                if named := _EQUATION_NAME.match(source):
                    register(named[1], f"Equation\u00a0{number}")
                formula = node("Plain", [node("Math", kind, source[named.end() if named else 0 :])])
                attributes = [named[1] if named else "", ["equation"], [["number", number]]]
                return node("Div", attributes, [formula])
        return item

    for block in page.blocks:
        if isinstance(block, Prose):
            block.text.tree = pandoc.transform(block.text.tree, numbered)
        else:
            kind = type(block).__name__
            block.label = f"{kind}\u00a0{next_number(kind)}"
            register(block.name, block.label)
    kind = "Appendix" if page.role == "appendix" else "Section"
    label = f"{kind}\u00a0{page.number}" if page.number else f"the {page.title.lower()}"
    targets |= dict.fromkeys(page.notebooks, Target(f"{page.slug}.html#{page.slug}", label))


def _link(cell: Cell, page: Page, targets: dict[str, Target], item: Node) -> Node:
    if item["t"] not in ("Link", "Image"):
        return item
    attributes, inlines, (address, title) = item["c"]
    address, title = links.by_name(address, title)
    key = address
    if not address.startswith("#"):
        key = posixpath.normpath(posixpath.join(posixpath.dirname(cell.notebook), address))
    if item["t"] == "Link" and page.own and re.match(r"(?i)https?://|mailto:", address):
        return item
    if page.role == "assessment" and key not in targets:  # The annex need not have that part.
        return node("Span", attributes, inlines)
    if item["t"] == "Image" or key not in targets:
        problem = f"{cell.where} refers to {quoted(address)}, which is not in the dossier."
        if not page.own:
            raise BuildError(problem)
        if item["t"] == "Image":
            problem += (
                " A picture must be an attachment, or a file named from the notebook's folder."
            )
        print(problem, file=sys.stderr)
        return node("Span", attributes, [*inlines, node("Str", " [not in this dossier]")])
    target = targets[key]
    text = [node("Str", target.label)] if target.label else inlines
    link = node("Link", attributes, text, [target.href, ""])
    if title == "as":  # [words](target "as") keeps its words, and adds the number after them.
        return node(
            "Span", attributes, [*inlines, node("Space"), node("Str", "("), link, node("Str", ")")]
        )
    return link

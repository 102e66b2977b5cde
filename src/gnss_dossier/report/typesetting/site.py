"""The HTML site: a page for each section, with no script and no outside request."""

import re
import shutil
from dataclasses import replace
from functools import cache, lru_cache
from html import escape, unescape
from itertools import groupby
from pathlib import Path
from typing import Any

import nbformat
from nbconvert.exporters.templateexporter import TemplateExporter
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from gnss_dossier.display import words
from gnss_dossier.params.document import DocumentBlock
from gnss_dossier.report.typesetting import rendering
from gnss_dossier.report.typesetting.document import (
    HYPOTHETICAL,
    SIGNATURE_HEADINGS,
    STANDING,
    UNSIGNED,
    Block,
    Cell,
    Document,
    Figure,
    Page,
    Piece,
    Prose,
    Table,
    markdown_cell,
)
from gnss_dossier.report.typesetting.pandoc import Node, node

_HERE = Path(__file__).parent
_LEAST_HEADINGS = 4  # For a page to have contents of its own.
_LONG_CELL = 28


def write_site(dossier: Document, assessment: Document | None, folder: Path, pdfs: bool) -> None:
    """It opens with the assessment, if there is one, and then the findings that this lacks."""
    documents = [assessment, dossier] if assessment else [dossier]
    for document in documents:
        rendering.render(document, _numbers_shown, "html", "--mathml")
    (folder / "static").mkdir()
    for asset in (_HERE / "static").iterdir():
        shutil.copyfile(asset, folder / "static" / asset.name)
    control, pages = dossier.control, list(dossier.pages)
    if dossier.logo:
        (folder / "static" / dossier.logo_name).write_bytes(dossier.logo)
    if assessment:
        annex = (p if p.group else replace(p, part_title="The annex") for p in pages[1:])
        pages = [_opening(assessment.pages[0], pages[0], control), *annex]
    for index, page in enumerate(pages):
        notebook = nbformat.v4.new_notebook()
        headings: list[str] = []
        for number, cell in enumerate(page.cells):
            # The outputs go in as typeset HTML, so the copy leaves them behind.
            new = getattr(nbformat.v4, f"new_{cell.source.cell_type}_cell")
            html = _anchored("\n".join(map(_block, cell.blocks)), headings)
            metadata = {**cell.source.metadata, "html": html}
            notebook.cells.append(new(cell.source.source, id=f"cell-{number}", metadata=metadata))
        resources: dict[str, Any] = {
            "title": dossier.title,
            "banner": HYPOTHETICAL if dossier.hypothetical else "",
            "standing": STANDING.format("dossier"),
            "mark": words.one_line(control.mark),
            "particulars": [words.one_line(line) for line in control.particulars],
            "logo": dossier.logo_name,
            "pdfs": [document.kind for document in documents] if pdfs else [],
            "headings": headings if len(headings) >= _LEAST_HEADINGS else [],
            "index": index,
            "notebooks": page.notebooks,
            "pages": [{"slug": p.slug, "number": p.number, "title": p.title} for p in pages],
            "groups": [
                (group, list(indices))
                for group, indices in groupby(range(len(pages)), lambda i: pages[i].group)
            ],
        }
        text, _ = _exporter().from_notebook_node(notebook, resources)
        (folder / f"{page.slug}.html").write_bytes(text.encode())


def _anchored(html: str, headings: list[str]) -> str:
    """With an anchor on each heading, which is added to `headings`."""

    def anchor(match: re.Match[str]) -> str:
        headings.append(re.sub(r"</?a\b[^>]*>", "", match[2]))
        return f'<h2 id="heading-{len(headings)}"{match[1]}>{match[2]}</h2>'

    return re.sub(r"<h2([^>]*)>(.*?)</h2>", anchor, html, flags=re.S)


def _typeset(html: str) -> Cell:
    cell = markdown_cell("", "")
    cell.blocks = [Prose(Piece("", rendered={"html": html}))]
    return cell


def _opening(assessment: Page, findings: Page, control: DocumentBlock) -> Page:
    head = "".join(f"<th>{heading}</th>" for heading in SIGNATURE_HEADINGS)
    rows = "".join(
        f"<tr><td>{role}</td><td>{escape(words.one_line(name))}</td><td></td><td></td></tr>"
        for role, name in control.signatories
    )
    table = f'<table class="signatures"><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>'
    cells = [*assessment.cells, _typeset(f"<h2>Signatures</h2><p>{UNSIGNED}</p>{table}")]
    if rest := [cell for cell in findings.cells[1:] if cell.notebook not in assessment.notebooks]:
        cells += [_typeset("<h2 class=further>Further findings of the annex</h2>"), *rest]
    return replace(assessment, cells=cells)


@cache
def _exporter() -> TemplateExporter:
    lexer, formatter = PythonLexer(), HtmlFormatter(nowrap=True)
    # The dossiers of a sweep share nearly all their code.
    coloured = lru_cache(1000)(lambda source: highlight(source, lexer, formatter))
    return TemplateExporter(
        template_file=str(_HERE / "templates" / "page.html.j2"), filters={"python": coloured}
    )


def inline_style() -> str:
    """The site's style for a page that stands alone, and so without the font of the formulae."""
    style = (_HERE / "static" / "dossier.css").read_text(encoding="utf-8")
    return re.sub(r"@font-face {.*?}", "", style, flags=re.S)


def _numbers_shown(item: Node) -> Node:
    if item["t"] == "Header":
        level, (anchor, _, attributes), inlines = item["c"]
        number = dict(attributes)["number"]
        prefix = [node("RawInline", "html", f'<span class="number">{number}</span> ')]
        return node("Header", level, [anchor, [], []], prefix + inlines if number else inlines)
    if item["t"] == "Div" and "equation" in item["c"][0][1]:
        (anchor, classes, attributes), blocks = item["c"]
        number = node("RawBlock", "html", f"<span>({dict(attributes)['number']})</span>")
        return node("Div", [anchor, classes, []], [node("Div", ["", [], []], blocks), number])
    return item


def _html(content: Piece | str) -> str:
    return content.rendered["html"] if isinstance(content, Piece) else escape(content)


def _block(block: Block) -> str:
    if isinstance(block, Prose):
        text = _html(block.text)
        return f'<div class="{block.style}">{text}</div>' if block.style else text
    caption = f"<b>{block.label}.</b> {_html(block.caption)}"
    if isinstance(block, Figure):
        described = escape(_without_markup(block.caption) or block.label)
        image = f'<img src="figures/{block.name}.svg" alt="{described}">'
        content = (
            f'<div class="scroll" tabindex="0">{image}</div><figcaption>{caption}</figcaption>'
        )
    else:
        download = f'<a class="download" href="tables/{block.name}.csv" download>CSV</a>'
        content = (
            f"<figcaption>{caption} {download}</figcaption>"
            f'<div class="scroll" tabindex="0">{_table(block)}</div>'
        )
    return f'<figure id="{block.name}">{content}</figure>'


def _table(table: Table) -> str:
    """One with several columns of running text is stacked on a narrow screen, under its labels."""
    texts = (
        [c.markdown if isinstance(c, Piece) else c for c in column]
        for column in zip(*table.cells, strict=True)
    )
    stacked = sum(max(map(len, column)) > _LONG_CELL for column in texts) >= 2
    attributes = [" class=numeric" if numeric else "" for numeric in table.numeric]
    head = "".join(
        f"<th{a}>{_html(h)}</th>" for a, h in zip(attributes, table.headings, strict=True)
    )
    if stacked:
        labels = (escape(_without_markup(heading)) for heading in table.headings)
        attributes = [
            f'{a} data-label="{label}"' for a, label in zip(attributes, labels, strict=True)
        ]
    rows = (
        "".join(f"<td{a}>{_html(cell)}</td>" for a, cell in zip(attributes, cells, strict=True))
        for cells in table.cells
    )
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    opening = "<table class=stacked>" if stacked else "<table>"
    return f"{opening}<thead><tr>{head}</tr>\n</thead><tbody>{body}</tbody></table>"


def _without_markup(piece: Piece) -> str:
    return unescape(re.sub(r"<annotation.*?</annotation>|<[^>]*>", "", _html(piece)))

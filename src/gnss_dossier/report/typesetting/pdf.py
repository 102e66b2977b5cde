"""The PDF, set by Typst. All text goes in as string literals, so none of it can be code."""

import re
import shutil
import unicodedata
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

import typst

from gnss_dossier import __version__
from gnss_dossier._support import scratch
from gnss_dossier._support.errors import BuildError
from gnss_dossier.display import words
from gnss_dossier.report.typesetting import fonts, pandoc, rendering
from gnss_dossier.report.typesetting.document import (
    HYPOTHETICAL,
    SIGNATURE_HEADINGS,
    STANDING,
    UNSIGNED,
    Block,
    Document,
    Figure,
    Piece,
    Prose,
    Table,
)
from gnss_dossier.report.typesetting.pandoc import Node, node

_TEMPLATE = Path(__file__).with_name("templates") / "dossier.typ"
_LONGEST_UNWRAPPED_CELL = 28
_LONGEST_UNBROKEN_TABLE = 12  # In lines.
_MOST_UNBROKEN_REFERENCES = 10
MOST_ASSESSMENT_PAGES = 10
_SIZES_PT = {"dossier": [10.5], "assessment": [9.7, 9, 8.25, 7.5]}
_PAGE = re.compile(rb"/Type\s*/Page\b")


def write_pdf(source: str, document: Document, folder: Path, built: datetime) -> None:
    """As dossier.pdf or assessment.pdf. The assessment is set smaller if it would be too long."""
    with scratch.folder() as root:
        shutil.copyfile(_TEMPLATE, root / _TEMPLATE.name)
        for block in document.blocks:
            if isinstance(block, Figure):
                (root / f"{block.name}.svg").write_bytes(block.svg.encode())
        if document.logo:
            (root / document.logo_name).write_bytes(document.logo)
        (root / "main.typ").write_bytes(source.encode())
        (root / "fonts").mkdir()  # Typst reads whole folders, and matplotlib's holds many more.
        for path in fonts.font_files():
            shutil.copyfile(path, root / "fonts" / path.name)
        for size_pt in _SIZES_PT[document.kind]:
            content = _compile(root, size_pt, built)
            if len(_PAGE.findall(content)) <= MOST_ASSESSMENT_PAGES:
                break
        (folder / f"{document.kind}.pdf").write_bytes(content)


def font_warning(sources: Iterable[str]) -> str:
    """Empty if the fonts have every character of those documents."""
    if not (lacking := fonts.lacking("".join(sources))):
        return ""
    scripts = dict.fromkeys(unicodedata.name(c, "unnamed").split()[0].capitalize() for c in lacking)
    return (
        f"No font of the PDF has {words.counted(len(lacking), 'character')} of your text"
        f" ({', '.join(list(scripts)[:5])}). The PDF gives each by its code, as"
        f" [U+{ord(lacking[0]):04X}]; the HTML has them."
    )


def _compile(root: Path, size_pt: float, built: datetime) -> bytes:
    try:
        return typst.compile(
            root / "main.typ",
            root=root,
            font_paths=[root / "fonts"],
            ignore_system_fonts=True,
            sys_inputs={"size": str(size_pt)},
            pdf_standards=["a-2u"],
            timestamp=int(built.timestamp()),
        )
    except typst.TypstError as error:
        raise BuildError(f"The PDF could not be set: {error.diagnostic}") from None


def _string(text: str) -> str:
    return '"' + fonts.printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _array(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _flags(flags: Iterable[bool]) -> str:
    return _array(str(flag).lower() for flag in flags)


def _content(content: Piece | str) -> str:
    return f"[{content.rendered['typst']}]" if isinstance(content, Piece) else _string(content)


def _raw(text: str) -> Node:
    return node("RawInline", "typst", text)


def _as_typst(item: Node) -> Node:
    """Our own calls in place of the nodes that pandoc would write in its way."""
    kind = item["t"]
    if kind == "Str":
        return _raw(f"#{_string(item['c'])};")
    if kind in ("Code", "CodeBlock"):
        lines = ' + "\\n" + '.join(map(_string, item["c"][1].expandtabs().split("\n")))
        return (
            _raw(f"#raw({lines});")
            if kind == "Code"
            else node("RawBlock", "typst", f"#printed({lines})")
        )
    if kind == "HorizontalRule":
        return node("RawBlock", "typst", "#line(length: 100%, stroke: 0.4pt)")
    if kind == "Quoted":
        marks = "“”" if item["c"][0]["t"] == "DoubleQuote" else "‘’"
        return node("Span", ["", [], []], [_raw(marks[0]), *item["c"][1], _raw(marks[1])])
    if kind == "Link":
        _, inlines, (address, _) = item["c"]
        inside = re.fullmatch(r"[\w-]+\.html#([\w-]+)", address)
        call = f"#link({f'<{inside[1]}>' if inside else _string(address)})["
        return node("Span", ["", [], []], [_raw(call), *inlines, _raw("];")])
    if kind == "Header":
        level, (anchor, _, attributes), inlines = item["c"]
        call = f"#section({level}, {_string(dict(attributes)['number'])})["
    elif kind == "Div":
        (anchor, (name,), attributes), (block,) = item["c"]
        call = f"#{name}({', '.join(_string(value) for _, value in attributes)})["
        inlines = block["c"]
    else:
        return item
    return node("Para", [_raw(call), *inlines, _raw(f"]<{anchor}>" if anchor else "]")])


def _within_assessment(item: Node) -> Node:
    """A link cannot lead into another file, so one to the annex is its words alone."""
    if item["t"] == "Link" and not item["c"][2][0].startswith("index.html#"):
        return node("Span", ["", [], []], item["c"][1])
    return _as_typst(item)


def typst_source(document: Document, built: datetime) -> str:
    alone, control = document.kind == "assessment", document.control
    rendering.render(document, _within_assessment if alone else _as_typst, "typst")
    settings = {
        "title": _string(document.title),
        "kicker": _string("Assessment" if alone else ""),
        "particulars": _array(map(_string, control.particulars)),
        "logo": _string(document.logo_name),
        "mark": _string(control.mark),
        "standing": _string(STANDING.format(document.kind)),
        "banner": _string(HYPOTHETICAL if document.hypothetical else ""),
        "byline": _string(f"Built on {built:%Y-%m-%d} by gnss-dossier {__version__}"),
        "fonts": _array(map(_string, fonts.FAMILIES)),
    }
    lines = [
        f'#import "{_TEMPLATE.name}": *',
        f"#show: dossier.with({', '.join(f'{key}: {value}' for key, value in settings.items())})",
    ]
    if alone:
        rows = (_array(map(_string, row)) for row in [SIGNATURE_HEADINGS, *control.signatories])
        signatures = f"#signatures({_string(UNSIGNED)}, {', '.join(rows)})"
        # The kicker stands for the page's own title. The signatures never have a page alone.
        _, *body, closing = map(_block, document.blocks)
        return "\n\n".join([*lines, *body, _together([closing, signatures])])
    group = ""
    for page in document.pages:
        if page.group and page.group != group:
            lines.append(f"#part({_string(group := page.group)})")
        blocks = list(map(_block, page.blocks))
        short_end = page is document.pages[-1] and len(blocks) <= _MOST_UNBROKEN_REFERENCES
        lines += [_together(blocks)] if short_end else blocks
        if page.role == "findings":
            entries = (
                _array([_string(p.group), _string(p.number), _string(p.title), f"<{p.slug}>"])
                for p in document.pages
            )
            lines.append(f"#contents({_array(entries)})")
    return "\n\n".join(lines)


def _together(blocks: Iterable[str]) -> str:
    return "#block(breakable: false, width: 100%, above: 1.6em)[\n" + "\n\n".join(blocks) + "\n]"


def _block(block: Block) -> str:
    if isinstance(block, Prose):
        text = block.text.rendered["typst"]
        return f"#callout({_string(block.style)})[{text}]" if block.style else text
    head = f"{_string(block.label)}, {_content(block.caption)}"
    if isinstance(block, Figure):
        described = _string(pandoc.plain_text(block.caption.tree) or block.label)
        return f'#drawing({head}, "{block.name}.svg", {described})<{block.name}>'
    return f"#listing({head}, {_table_arguments(block)})<{block.name}>"


def _table_arguments(table: Table) -> str:
    texts = [[c.markdown if isinstance(c, Piece) else c for c in row] for row in table.cells]
    texts = texts or [["–"] * len(table.headings)]  # Typst cannot measure a table without a row.
    wrapping = [
        any(len(text) > (_LONGEST_UNWRAPPED_CELL if " " in text else 40) for text in column)
        for column in zip(*texts, strict=True)
    ]
    letters = 60 if sum(wrapping) < 2 else 100 // len(wrapping) + 1  # On a line of a column.
    lines = sum(1 + max(map(len, row)) // letters for row in texts)
    arguments = [
        _flags(table.numeric),
        _flags(wrapping),
        str(lines > _LONGEST_UNBROKEN_TABLE).lower(),
        _array(map(_content, table.headings)),
        *(_content(cell) for row in table.cells or texts for cell in row),
    ]
    return ", ".join(arguments)

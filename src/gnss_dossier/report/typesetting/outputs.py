"""From a cell's outputs to the blocks of the dossier."""

import base64
import io
import json
import re
import sys

from nbformat import NotebookNode
from PIL import Image

from gnss_dossier._support.payload import PAYLOAD, check_name
from gnss_dossier.readers.pictures import PICTURE, SVG
from gnss_dossier.report.typesetting.document import Block, Figure, Piece, Prose, Table

MOST_PRINTED_LINES = 100
_PAGE_PIXELS = 640
# What the last line of a cell often leaves behind, such as the axes of a plot.
_BARE_OBJECT = re.compile(r"(array\()?\[*<.*>\]*(,\s*dtype=object\))?|Text\(.*\)", re.DOTALL)


def blocks(where: str, outputs: list[NotebookNode], own: bool) -> list[Block]:
    """`own` is for a section of the user's, whose ordinary output is shown too."""
    found: list[Block] = []
    for output in outputs:
        if PAYLOAD in output.get("metadata", {}):
            found += _described(output)
        elif own and (ordinary := _ordinary(output)) is not None:
            found += ordinary
        else:
            # A warning may hold a path of this machine, and a repr is not fit to print.
            stray = output.get("text") or output.get("data", {}).get("text/plain", "")
            print(
                f"{where}: output left out of the dossier: {stray.strip()[:500]}", file=sys.stderr
            )
    return found


def _described(output: NotebookNode) -> list[Block]:
    payload = json.loads(output.metadata[PAYLOAD])
    if payload["kind"] == "text":
        return [Prose(Piece(payload["text"]), payload["style"], payload["values"])]
    if payload["kind"] == "caption":
        return []
    name, caption = payload["name"] and check_name(payload["name"]), Piece(payload["caption"], True)
    if payload["kind"] == "figure":
        return [Figure(name, caption, output.data["image/svg+xml"])]
    cells: list[list[Piece | str]] = [
        [Piece(c, inline=True) if rich else c for c, rich in zip(row, payload["rich"], strict=True)]
        for row in payload["cells"]
    ]
    headings = [Piece(heading, inline=True) for heading in payload["headings"]]
    stored = payload["data"], payload["result"], payload.get("printed", True)
    return [Table(name, caption, headings, payload["numeric"], cells, *stored)]


def _ordinary(output: NotebookNode) -> list[Block] | None:
    """None for what a dossier cannot show."""
    data = output.get("data", {})
    if output.get("name") == "stdout":
        return _printed(output.text)
    for kind in "text/markdown", "text/latex":
        if kind in data:
            return [Prose(Piece(data[kind]))]
    if "image/svg+xml" in data:
        return [Figure("", Piece("", True), data["image/svg+xml"])]
    if "image/png" in data:
        return [Figure("", Piece("", True), _as_svg(data["image/png"]))]
    if "text/plain" not in data:
        return None
    if _BARE_OBJECT.fullmatch(data["text/plain"]):
        return [] if len(data) == 1 else None
    return _printed(data["text/plain"])


def _printed(text: str) -> list[Block]:
    plain = re.sub(r"\x1b\[[0-9;]*[A-Za-z]|[^\n]*\r(?=[^\n])", "", text).expandtabs()
    lines = plain.rstrip().splitlines()
    if rest := lines[MOST_PRINTED_LINES:]:
        lines[MOST_PRINTED_LINES:] = [f"… and {len(rest):,} more lines, in the executed notebook."]
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", plain))])
    return [Prose(Piece("\n".join([fence, *lines, fence])))] if lines else []


def markdown_blocks(cell: NotebookNode) -> list[Block]:
    """A picture that has a paragraph of its own is a figure there. Any other follows the text."""
    found: list[Block] = []
    later: list[Block] = []
    source, text, done = cell.source, "", 0
    for match in PICTURE.finditer(source) if cell.get("attachments") else ():
        stored = cell.attachments.get((match["address"] or "").removeprefix("attachment:"))
        if not stored:
            continue
        ((kind, data),) = stored.items()
        svg = base64.b64decode(data).decode() if kind == SVG else _as_svg(data, kind, _PAGE_PIXELS)
        figure = Figure("", Piece(match["caption"], True), svg)
        text, done = text + source[done : match.start()], match.end()
        if (not text.strip() or text.endswith("\n\n")) and re.match(
            r" *(\n\s*\n|\s*\Z)", source[done:]
        ):
            found += [Prose(Piece(text)), figure]
            text = ""
        else:
            text += match["caption"]
            later.append(figure)
    found += [Prose(Piece(text + source[done:])), *later]
    return [b for b in found if not (done and isinstance(b, Prose) and not b.text.markdown.strip())]


def _as_svg(encoded: str, kind: str = "image/png", least_width: int = 0) -> str:
    """A figure is as wide as the text, so a small picture is given margins."""
    width, height = Image.open(io.BytesIO(base64.b64decode(encoded))).size
    whole = max(width, least_width)
    shift = f'x="{(whole - width) // 2}" ' if whole > width else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{whole}" height="{height}"'
        f' viewBox="0 0 {whole} {height}"><image {shift}width="{width}" height="{height}"'
        f' href="data:{kind};base64,{"".join(encoded.split())}"/></svg>'
    )

"""Many pieces of Markdown through pandoc in one run: to its syntax tree, and on to a format."""

import json
import os
import re
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pypandoc

from gnss_dossier._support.errors import BuildError

Node = dict[str, Any]
Tree = list[Node]

# The pinned binary, not whichever pandoc is newest on the machine.
_PANDOC = Path(pypandoc.__file__).with_name("files") / (
    "pandoc.exe" if os.name == "nt" else "pandoc"
)
_API_VERSION = [1, 23, 1]
# Users' text cannot forge this: its format characters are always spelt out.
_BREAK = "\u2063piece\u2063"
# Pandoc does not know the first, and writes the two spaces wrongly for Typst.
_TEX = {"degree": r"{}^\circ", "!": " ", ";": r"\:"}
# Names of symbols that our pandoc writes, and that our Typst has dropped.
_TYPST = {
    "sect": "∩", "sect.big": "⋂", "sect.sq": "⊓", "sect.sq.big": "⨅", "sect.double": "⋒",
    "times.circle": "⊗", "times.circle.big": "⨂", "dot.circle": "⊙", "dot.circle.big": "⨀",
    "minus.circle": "⊖", "dash.circle": "⊝", "bracket.l.double": "⟦", "bracket.r.double": "⟧",
}  # fmt: skip
# A string is matched whole, so that users' text in it is left alone.
_STRING_OR_NAME = re.compile(r'\\.|"(?:\\.|[^"\\])*"|[a-z]+(?:\.[a-z]+)*')


def node(kind: str, *content: Any) -> Node:
    if not content:
        return {"t": kind}
    return {"t": kind, "c": content[0] if len(content) == 1 else list(content)}


def _run(text: str, *options: str) -> str:
    done = subprocess.run(
        [_PANDOC, "--sandbox", "--fail-if-warnings", *options],
        input=text.encode(),
        capture_output=True,
        check=False,
    )
    if done.returncode:
        raise BuildError(f"pandoc failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout.decode().replace("\r\n", "\n")


def parse(pieces: Sequence[str]) -> list[Tree]:
    """A tree for each piece. HTML in the Markdown becomes plain text."""
    source = f"\n\n{_BREAK}\n\n".join(pieces)
    document = json.loads(
        _run(source, "--from=commonmark+tex_math_dollars+smart+pipe_tables", "--to=json")
    )
    trees: list[Tree] = [[]]
    for block in transform(document["blocks"], _as_text):
        if pieces[1:] and block == node("Para", [node("Str", _BREAK)]):
            trees.append([])
        else:
            trees[-1].append(block)
    if len(trees) != len(pieces):
        raise BuildError("A Markdown cell leaves a code fence or an HTML block open.")
    return trees


def _as_text(item: Node) -> Node:
    if item["t"] == "Math":
        kind, source = item["c"]
        return node(
            "Math", kind, re.sub(r"\\([A-Za-z]+|.)", lambda m: _TEX.get(m[1], m[0]), source)
        )
    if item["t"] == "RawInline":
        return node("Str", item["c"][1])
    return node("Para", [node("Str", item["c"][1])]) if item["t"] == "RawBlock" else item


def write(trees: Sequence[Tree], target: str, *options: str) -> list[str]:
    """Each tree in the target format."""
    blocks = [block for tree in trees for block in [*tree, node("RawBlock", target, _BREAK)]]
    document = {"pandoc-api-version": _API_VERSION, "meta": {}, "blocks": blocks}
    text = _run(json.dumps(document), "--from=json", f"--to={target}", "--wrap=none", *options)
    if target == "typst":
        text = _STRING_OR_NAME.sub(lambda match: _TYPST.get(match[0], match[0]), text)
    return [piece.strip() for piece in text.split(_BREAK)[:-1]]


def transform(tree: Any, change: Callable[[Node], Node]) -> Any:
    """A copy of the tree with `change` applied to every node, innermost first."""
    if isinstance(tree, list):
        return [transform(item, change) for item in tree]
    if isinstance(tree, dict):
        return change({key: transform(value, change) for key, value in tree.items()})
    return tree


def plain_text(inlines: Tree) -> str:
    pieces = []

    def collect(item: Node) -> Node:
        if item["t"] in ("Str", "Space", "SoftBreak"):
            pieces.append(item.get("c", " "))
        return item

    transform(inlines, collect)
    return "".join(pieces)

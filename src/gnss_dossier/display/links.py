"""Links by name, as `[text](#name)`, in a form that JupyterLab follows too.

JupyterLab finds an anchor only in a notebook that it has drawn already, but always finds a cell by
its id. So the address names the notebook and the cell, and the title keeps the name:
`[text](../part/notebook.ipynb#cell-id=cell-4 "name")`. A reference's cell has its name for an id.
"""

import json
import re
from functools import cache

from gnss_dossier._support import bundled

REFERENCES = "references.ipynb"

_LINK = re.compile(r'\]\(([^\s()]+)(?:\s+"([^"]*)")?\)')
_TO_A_CELL = re.compile(r"[^:#]+\.ipynb#cell-id=([\w-]+)")
_NAMED = re.compile(r'(?:\$\$\s*%\s*(?=\w+\n)|show\.(?:table|figure)\(\s*")(\w+)')


@cache
def _places() -> dict[str, str]:
    """The cell of each equation, table and figure that a bundled notebook names."""
    return {
        name: f"../{path.parent.name}/{path.name}#cell-id={cell['id']}"
        for path in sorted(bundled.NOTEBOOKS.glob("*/*.ipynb"))
        for cell in json.loads(path.read_bytes())["cells"]
        for name in _NAMED.findall("".join(cell["source"]))
        if "id" in cell
    }


def by_name(address: str, title: str) -> tuple[str, str]:
    """A link to a cell as `#name`, with the title "as" or none. Any other link is unchanged."""
    if not (cell := _TO_A_CELL.fullmatch(address)):
        return address, title
    first, _, rest = title.partition(" ")
    name, title = (rest, first) if first == "as" else (title, "")
    return f"#{name or cell[1]}", title


def for_jupyter(markdown: str) -> str:
    """Each link by name leads to the cell that holds it now. An unknown name is left alone."""

    def to_cell(link: re.Match[str]) -> str:
        address, title = by_name(link[1], link[2] or "")
        name = address.removeprefix("#")
        if address.startswith("#ref-"):
            return f"](../{REFERENCES}#cell-id={name})"
        if address.startswith("#") and name in _places():
            return f']({_places()[name]} "{"as " if title == "as" else ""}{name}")'
        return link[0]

    return _LINK.sub(to_cell, markdown)

"""Make the notebooks' citations, links and equation numbers work in JupyterLab.

Usage: python tools/link_notebooks.py. It changes only Markdown, stored outputs included, runs
nothing, and writes notebooks/references.ipynb. A second run changes nothing.
"""

import itertools
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from gnss_dossier._support import bundled
from gnss_dossier.display import links
from gnss_dossier.published.printed import references

# A paragraph of its own, since a dossier numbers no other.
_EQUATION = re.compile(
    r"(?:\A|(?<=\n\n))\$\$((?:(?!\$\$).)+?)(?:\\tag\{\d+\}\n?)?\$\$(?=\n\n|\n?\Z)", re.DOTALL
)
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def link(notebook: NotebookNode) -> None:
    """Equations count from 1, as they do after the section's number in a dossier."""
    numbers = itertools.count(1)

    def tagged(equation: re.Match[str]) -> str:
        end = "\n" if equation[1].endswith("\n") else ""
        return rf"$${equation[1]}\tag{{{next(numbers)}}}{end}$$"

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _EQUATION.sub(tagged, links.for_jupyter(cell.source))
        for output in cell.get("outputs", []):
            if "text/markdown" in output.get("data", {}):
                output.data["text/markdown"] = links.for_jupyter(output.data["text/markdown"])


def references_page() -> NotebookNode:
    """A cell for each work, in the order of a dossier's list."""
    cells = {"title": "# References\n\nThe works that the notebooks cite."}
    cells |= {f"ref-{key}": text for key, text in sorted(references().items(), key=lambda r: r[1])}
    return nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_markdown_cell(text, id=name) for name, text in cells.items()],
        metadata=_METADATA,
    )


def link_file(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    link(notebook)
    nbformat.write(notebook, path)


def write_references() -> None:
    nbformat.write(references_page(), bundled.NOTEBOOKS / links.REFERENCES)


if __name__ == "__main__":
    write_references()
    for path in sorted(bundled.NOTEBOOKS.glob("*/*.ipynb")):
        link_file(path)

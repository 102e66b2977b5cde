"""Run notebooks on their own defaults and store the outputs that nbval compares with.

Usage: python tools/refresh_notebooks.py [NOTEBOOK...]. Read the diff before you commit it.
"""

import base64
import io
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
from link_notebooks import link, write_references
from nbclient import NotebookClient
from PIL import Image

from gnss_dossier._support import bundled
from gnss_dossier.report.execution.kernels import kernel
from gnss_dossier.report.pipeline.results import keep_displayed_outputs


def small_png(encoded: str) -> str:
    buffer = io.BytesIO()
    picture = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    picture.quantize(48, Image.Quantize.FASTOCTREE).save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()


def refreshed(path: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    with kernel(path.parent, vector_figures=False) as manager:
        client = NotebookClient(notebook, km=manager, record_timing=False, store_widget_state=False)
        client.execute()
        client.kc.stop_channels()
    keep_displayed_outputs(notebook)
    link(notebook)
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.data:
                output.data["image/png"] = small_png(output.data["image/png"])
    return notebook


if __name__ == "__main__":
    paths = [Path(name).resolve() for name in sys.argv[1:]]
    paths = paths or sorted(bundled.NOTEBOOKS.glob("*/*.ipynb"))
    with ThreadPoolExecutor(2) as pool:
        notebooks = list(pool.map(refreshed, paths))
    # Only now, since a running notebook reads the others to find what it links to.
    for notebook, path in zip(notebooks, paths, strict=True):
        nbformat.write(notebook, path)
    write_references()

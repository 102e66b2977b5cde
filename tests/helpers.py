import csv
import json
import os
import re
import shutil
from html import unescape
from pathlib import Path

import numpy as np
from pypdf import PdfReader

ROOT = Path(__file__).parents[1]
DATA = Path(__file__).with_name("data")
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)


def results(folder):
    return json.loads((folder / "results.json").read_bytes())


def spaced(text):
    return " ".join(text.split())


def page_text(path):
    """What a reader sees of a page, with its code folded away."""
    hidden = r"<(details|annotation|title)\b.*?</\1>"
    text = re.sub(hidden, "", path.read_text(encoding="utf-8"), flags=re.S)
    return spaced(unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>", " ", text))))


def pdf_pages(folder):
    return [spaced(page.extract_text()) for page in PdfReader(folder / "dossier.pdf").pages]


def edited_checkout(folder, name, old, new):
    """A copy of the project with one change, and the environment that makes Python use it."""
    for part in "src", "notebooks", "params":
        shutil.copytree(ROOT / part, folder / part)
    text = (folder / name).read_text(encoding="utf-8")
    assert old in text
    (folder / name).write_text(text.replace(old, new), encoding="utf-8")
    return {"PYTHONPATH": os.fspath(folder / "src")}


def reference(name):
    """A table of reference figures, by column."""
    return np.genfromtxt(
        DATA / f"{name}.csv", delimiter=",", names=True, dtype=None, encoding="utf-8"
    )


def rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))

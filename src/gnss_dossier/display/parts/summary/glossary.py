"""The terms and symbols that a dossier's parts use."""

import re
from collections.abc import Collection
from pathlib import Path

import pandas as pd

from gnss_dossier.display import columns
from gnss_dossier.display.columns import Column, Layout
from gnss_dossier.params.catalogue import catalogue
from gnss_dossier.readers.yaml_file import read_yaml

LAYOUT: Layout = {
    key: Column(key.capitalize(), columns.markdown) for key in ("term", "symbol", "meaning")
}
_GREEK = "alpha beta gamma delta epsilon theta lambda mu nu rho sigma tau phi"


def _place(name: str) -> tuple[int, str]:
    """Alphabetical, with the Greek letters last."""
    letter = re.match(r"\$\\([A-Za-z]+)", name)
    return (1 + _GREEK.find(letter[1].lower()) if letter else 0), name.strip("$").casefold()


def entries(kind: str, parts: Collection[str]) -> pd.DataFrame:
    """`kind` is 'terms' or 'symbols'."""
    known = read_yaml(Path(__file__).with_name("data") / "glossary.yml")
    used = known["always"][kind] | {
        name: meaning or known["shared"][kind][name]
        for part in parts
        for name, meaning in getattr(catalogue()[part], kind).items()
    }
    rows = sorted(used.items(), key=lambda entry: _place(entry[0]))
    return pd.DataFrame(rows, columns=[kind.removesuffix("s"), "meaning"])

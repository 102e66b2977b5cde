"""The terms and symbols that a dossier's parts use."""

from collections.abc import Collection
from pathlib import Path

from gnss_dossier.display import show
from gnss_dossier.display.show import Column
from gnss_dossier.readers.yaml_file import read_yaml


def table(kind: str, heading: str, caption: str, parts: Collection[str]) -> None:
    entries = read_yaml(Path(__file__).with_name("data") / "glossary.yml")[kind]
    used = {name: text for name, text, *users in entries if not users or set(users) & {*parts}}
    columns = [
        Column(heading.lower(), heading, used, show.markdown),
        Column("meaning", "Meaning", used.values(), show.markdown),
    ]
    show.table(kind, caption, columns, result=False)

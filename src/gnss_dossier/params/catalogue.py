"""What each part's part.yml says of it."""

from functools import cache

from pydantic import Field

from gnss_dossier._support import bundled
from gnss_dossier.params.fields import Block, validated
from gnss_dossier.readers.yaml_file import read_yaml


class Headline(Block):
    """A value of results.json that a comparison of dossiers shows."""

    label: str
    form: str  # A function of `display.words`.
    answer: bool = True  # False for what only describes the question.


class Part(Block):
    title: str
    order: int
    leads: bool = False  # Whether its findings come first.
    paper: str | None = None  # Its module in `published`.
    headlines: dict[str, Headline] = Field(default_factory=dict)
    # For the glossary. One without a meaning has it in the glossary's own file.
    terms: dict[str, str | None] = Field(default_factory=dict)
    symbols: dict[str, str | None] = Field(default_factory=dict)


@cache
def catalogue() -> dict[str, Part]:
    """By name, in the order of a dossier."""
    parts = {
        name: validated(Part, read_yaml(bundled.NOTEBOOKS / name / "part.yml"), f"{name}/part.yml")
        for name in bundled.part_names()
    }
    return dict(sorted(parts.items(), key=lambda item: item[1].order))

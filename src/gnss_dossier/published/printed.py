"""The printed values of each paper, and the notes that go with them."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from gnss_dossier.readers.yaml_file import read_yaml

DATA = Path(__file__).with_name("data")


@dataclass(frozen=True)
class Printed:
    paper: str
    where: str
    cell: str
    printed: str  # As text, since its last digit is its precision.
    reason: str = ""  # Why it differs, or why it cannot be reproduced.
    confirmed: float | None = None  # For a difference, what an independent calculation gave.

    @property
    def reproducible(self) -> bool:
        """Whether no reason is noted against it, or it was confirmed all the same."""
        return not self.reason or self.confirmed is not None


@dataclass(frozen=True)
class Paper:
    title: str
    citation: str
    places: dict[str, str]  # What each table or section holds.
    readings: list[str]  # How the text had to be read.
    values: list[Printed]


def read_rows(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def paper(key: str) -> Paper:
    notes = read_yaml(DATA / f"{key}.yml")
    values = [
        Printed(
            key,
            row["where"],
            row["cell"],
            row["printed"],
            notes["reasons"][row["reason"]] if row["reason"] else "",
            float(row["confirmed"]) if row["confirmed"] else None,
        )
        for row in read_rows(f"{key}.csv")
    ]
    return Paper(notes["title"], notes["citation"], notes["places"], notes["readings"], values)


def references() -> dict[str, str]:
    return read_yaml(DATA / "references.yml")

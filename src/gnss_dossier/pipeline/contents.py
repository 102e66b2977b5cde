"""Which notebooks make a dossier, and in what order."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from gnss_dossier import bundled

# In the order of the dossier. A part's notebooks are those of its folder, sorted by name.
PART_TITLES = {"bayesian_rates": "Bayesian bounds on the fault rate"}


@dataclass(frozen=True)
class Chapter:
    """One page of the site, and one section of the PDF."""

    notebooks: tuple[str, ...]  # Paths below notebooks/.
    role: Literal["findings", "section", "appendix"] = "section"
    part_title: str = ""


def chapters(parts: Sequence[str]) -> list[Chapter]:
    chosen = [part for part in PART_TITLES if part in parts]
    findings = ["summary/findings.ipynb", *(f"summary/findings_{part}.ipynb" for part in chosen)]
    sections = [
        Chapter((f"{part}/{path.name}",), part_title=PART_TITLES[part])
        for part in chosen
        for path in sorted((bundled.NOTEBOOKS / part).glob("*.ipynb"))
    ]
    return [
        Chapter(tuple(findings), "findings"),
        Chapter(("summary/history.ipynb",)),
        *sections,
        Chapter(("summary/agreement.ipynb",), "appendix"),
        Chapter(("summary/provenance.ipynb",), "appendix"),
    ]

"""What a build is asked for, and what is kept of it: its findings, or why it failed."""

import re
from dataclasses import dataclass, field
from typing import Any

from gnss_dossier.params.sweep import Combination
from gnss_dossier.report.typesetting.document import Document, Prose


@dataclass(frozen=True)
class Options:
    pdfs: bool = True
    since: bytes | None = None  # A snapshot of the last issue.


@dataclass(frozen=True)
class Outcome:
    combination: Combination
    error: Exception | None = None
    hypothetical: bool = False
    values: dict[str, Any] = field(default_factory=dict)
    cautions: tuple[str, ...] = ()  # Those of the findings page, as escaped HTML.


def outcome_of(combination: Combination, dossier: Document) -> Outcome:
    cautions = (
        re.sub(r"</?a\b[^>]*>", "", block.text.rendered["html"])
        for block in dossier.pages[0].blocks
        if isinstance(block, Prose) and block.style == "caution"
    )
    values = {name: entry["value"] for name, entry in dossier.values.items()}
    return Outcome(combination, None, dossier.hypothetical, values, tuple(cautions))

"""What a check of a dossier found."""

from dataclasses import dataclass, field
from typing import Any

# By reason, the places whose value a later correction changes, with the old and the new.
Corrected = dict[str, list[tuple[str, Any, Any]]]


@dataclass(frozen=True)
class Report:
    problems: list[str]
    scope: str = ""  # What was compared, if there is no problem.
    corrected: Corrected = field(default_factory=dict)
    rebuilt: bool = True
    not_run: list[str] = field(default_factory=list)  # The dossier's own sections.

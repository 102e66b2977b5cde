"""What a check of a dossier found."""

from dataclasses import dataclass, field

from gnss_dossier.report.pipeline.verification.differences import Change


@dataclass(frozen=True)
class Report:
    problems: list[str]
    scope: str = ""  # What was compared, if there is no problem.
    corrected: dict[str, list[Change]] = field(default_factory=dict)  # By reason.
    reservations: list[str] = field(default_factory=list)  # Those that it is too old to have.
    superseded: str = ""  # Why it is, if it is.
    not_run: list[str] = field(default_factory=list)  # The dossier's own sections.

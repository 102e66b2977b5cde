"""Document control: what identifies an issue, and the lines on which it is signed."""

from dataclasses import dataclass

DRAFT = "Draft"
UNSIGNED = "This assessment has no standing until it is signed."
SIGNATURE_HEADINGS = ("Role", "Name", "Signature", "Date")


@dataclass(frozen=True)
class Control:
    """All of it is the user's text, and any of it may be empty."""

    number: str = ""
    issue: str = ""
    date: str = ""
    organisation: str = ""
    authors: tuple[str, ...] = ()
    approver: str = ""
    logo_name: str = ""
    logo: bytes = b""

    @property
    def mark(self) -> str:
        """For every page. Without both a number and an issue, it is a draft."""
        issue = f"Issue {self.issue}" if self.issue else ""
        draft = "" if self.number and self.issue else DRAFT
        return " · ".join(filter(None, [self.number, issue, draft]))

    @property
    def particulars(self) -> list[str]:
        """The lines below the title."""
        found = (
            self.organisation,
            "; ".join(self.authors),
            " · ".join(filter(None, [self.mark, self.date])),
        )
        return [line for line in found if line]

    @property
    def signatories(self) -> list[tuple[str, str]]:
        return [
            *(("Prepared by", name) for name in self.authors or [""]),
            ("Approved by", self.approver),
        ]

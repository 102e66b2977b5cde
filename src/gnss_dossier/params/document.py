"""The key `document`: what identifies an issue of the assessment, and who stands behind it."""

import io
import warnings
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from gnss_dossier._support.errors import InputError
from gnss_dossier.params.fields import Block, Day, Line, NamedFile
from gnss_dossier.readers.text import read_bytes

MAX_LOGO_BYTES, MAX_LOGO_PIXELS = 1_000_000, 4000

Short = Annotated[str, Field(min_length=1, max_length=60)]


def _one_or_more(value: Any) -> Any:
    """A comma may be part of a name, so it divides nothing."""
    return [value] if isinstance(value, str) else value


class DocumentBlock(Block):
    number: Short | None = None
    issue: Annotated[str, Field(min_length=1, max_length=20)] | None = None
    date: Day | None = None
    organisation: Line | None = None
    authors: Annotated[list[Line], BeforeValidator(_one_or_more), Field(max_length=8)] | None = None
    approver: Line | None = None
    logo: NamedFile | None = None

    @property
    def mark(self) -> str:
        """For every page. Without both a number and an issue, it is a draft."""
        issue = f"Issue {self.issue}" if self.issue else ""
        draft = "" if self.number and self.issue else "Draft"
        return " · ".join(filter(None, [self.number, issue, draft]))

    @property
    def particulars(self) -> list[str]:
        """The lines below the title."""
        issued = f"{self.mark} · {self.date}" if self.date else self.mark
        return [line for line in (self.organisation, "; ".join(self.authors or ()), issued) if line]

    @property
    def signatories(self) -> list[tuple[str, str]]:
        authors = [("Prepared by", name) for name in self.authors or [""]]
        return [*authors, ("Approved by", self.approver or "")]


def check_logo(path: Path, source: str) -> None:
    """An SVG could hold a script or fetch a file, so only pictures of pixels are taken."""
    from PIL import Image

    try:
        data = read_bytes(path, MAX_LOGO_BYTES)
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
            if max(picture.size) > MAX_LOGO_PIXELS:
                raise InputError(f"{path} is over the limit of {MAX_LOGO_PIXELS:,} pixels a side.")
            if picture.mode == "CMYK":
                raise InputError(f"{path} is in CMYK, which the PDF cannot hold. Save it as RGB.")
            picture.load()
    except InputError as error:
        raise InputError(f"{source}: document.logo: {error}") from None
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise InputError(
            f"{source}: document.logo: {path} is not a whole PNG or JPEG file. Save it as one."
        ) from None

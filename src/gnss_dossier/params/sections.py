"""The key `sections`: the user's own notebooks, and the files that each needs."""

from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.params.fields import Block, Line, listed
from gnss_dossier.readers.notebooks import read_notebook
from gnss_dossier.readers.text import read_bytes

MAX_SECTIONS, MAX_NEEDED, MAX_NEEDED_BYTES = 50, 100, 100_000_000


def _below(name: str) -> str:
    if PureWindowsPath(name).anchor or ".." in PureWindowsPath(name).parts:
        raise ValueError(f"{quoted(name)} must be in the notebook's folder, or below it.")
    return name


class Needed(Block):
    file: str
    name: Annotated[Line, AfterValidator(_below)]  # By which the notebook opens it.


class Section(Block):
    file: str
    needs: Annotated[list[Needed], Field(max_length=MAX_NEEDED)] = Field(default_factory=list)


def long_sections(value: Any) -> Any:
    """Each as a mapping. A file that a notebook needs is named from that notebook's folder."""
    sections = listed(value)
    if not isinstance(sections, list):
        return value
    return [
        _long_section({"file": entry} if isinstance(entry, str) else entry) for entry in sections
    ]


def _long_section(section: Any) -> Any:
    if not (isinstance(section, dict) and isinstance(needs := listed(section.get("needs")), list)):
        return section
    folder = PurePosixPath(str(section.get("file")).replace("\\", "/")).parent
    names = (entry.replace("\\", "/") if isinstance(entry, str) else entry for entry in needs)
    return section | {
        "needs": [{"file": str(folder / n), "name": n} if isinstance(n, str) else n for n in names]
    }


Sections = Annotated[list[Section], BeforeValidator(long_sections), Field(max_length=MAX_SECTIONS)]


def check_sections(sections: list[Section], source: str) -> None:
    """Stop unless each notebook, and each file that it needs, can be read."""
    try:
        for section in sections:
            read_notebook(Path(section.file))
            for needed in section.needs:
                read_bytes(Path(needed.file), MAX_NEEDED_BYTES)
    except InputError as error:
        raise InputError(f"{source}: sections: {error}") from None

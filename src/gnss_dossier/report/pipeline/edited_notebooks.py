"""Copies of the bundled notebooks that the user has edited, and that a build does not run."""

from collections.abc import Iterator
from pathlib import Path

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError
from gnss_dossier.params.loading import LoadedSet, find_set
from gnss_dossier.readers.notebooks import read_notebook
from gnss_dossier.report.pipeline import manifest


def edited_copies(name: str, loaded: LoadedSet) -> Iterator[Path]:
    """Those in notebooks/ beside the set or in the working folder, where `init` puts them."""
    listed = {Path(section.file).resolve() for section in loaded.parameters.sections or ()}
    for folder in dict.fromkeys(
        top.resolve() / "notebooks" for top in (find_set(name).parent, Path())
    ):
        # A built dossier has such a folder too, of what was run.
        if folder == bundled.NOTEBOOKS or (folder.parent / manifest.NAME).exists():
            continue
        for part in ("summary", "assessment", *loaded.parameters.parts):
            for path in sorted((folder / part).glob("*.ipynb")):
                if path not in listed and _differs(path, bundled.NOTEBOOKS / part / path.name):
                    yield path


def _differs(path: Path, original: Path) -> bool:
    try:
        return read_notebook(path) != read_notebook(original)
    except InputError:
        return True

"""A dossier's own copy of its inputs, which is what its notebooks read."""

import copy
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gnss_dossier._support.fingerprint import digest
from gnss_dossier.params.history_keys import CommitmentBlock
from gnss_dossier.params.loading import LoadedSet, file_blocks
from gnss_dossier.readers.notebooks import read_notebook
from gnss_dossier.readers.notices.files import packed
from gnss_dossier.readers.yaml_file import dump_yaml

FOLDER = "inputs"
PARAMETERS = "params.yml"
SINCE = "since.json"  # What is kept of the dossier that --since named.
_SECTION = "section_"
_TABLES = (".csv", ".tsv", ".md", ".xlsx", ".xls", ".ods")
_SUFFIXES = (*_TABLES, ".json", ".sof", ".snx", ".gz", ".zip", ".png", ".jpg", ".jpeg")


def collect(
    loaded: LoadedSet, since: bytes | None = None
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The files of inputs/, and the values to inject into a notebook in notebooks/<part>/."""
    files = {SINCE: since} if since else {}
    parameters = loaded.parameters
    if study := loaded.history_study:
        # Written out whole, so that the dossier still verifies after a provider changes its word.
        promised = vars(study.commitment) | {"p_const": study.commitment.p_const or "none"}
        parameters = parameters.model_copy(update={"commitment": CommitmentBlock(**promised)})
    values = parameters.plain()
    for key, block in file_blocks(values):
        path = Path(block["file"])
        if not re.fullmatch(r"[a-z0-9_.]+", key):  # It holds a name of the user's.
            key = f"file_{digest(ascii(key).encode())[:8]}"
        if section := re.fullmatch(r"sections\.(\d+)", key):
            # Its name stays, as that of its page, and is the same when the dossier is rebuilt.
            stem = re.sub(r"^section_\d+_", "", re.sub(r"[^a-z0-9]+", "_", path.stem.lower()))
            name = f"{_SECTION}{section[1]}_{stem[:40]}.ipynb"
            files[name] = read_notebook(path).encode()
        elif path.is_dir():  # Of notices.
            name = f"{key}.zip"
            files[name] = packed(path)
        else:
            # Named for its key, so that no name or path of the user's reaches an output.
            name = key + (path.suffix.lower() if path.suffix.lower() in _SUFFIXES else ".txt")
            files[name] = path.read_bytes()
        block["file"] = name
    files[PARAMETERS] = dump_yaml(values).encode()
    injected = copy.deepcopy(values)
    for _, block in file_blocks(injected):
        block["file"] = f"../../{FOLDER}/{block['file']}"
    return files, injected


def section_notebook(section: Mapping[str, Any]) -> str:
    """Its path below notebooks/."""
    return f"sections/{Path(section['file']).name.removeprefix(_SECTION)}"


def named_in(values: dict[str, Any], files: Mapping[str, bytes]) -> dict[str, bytes]:
    names = (Path(block["file"]).name for _, block in file_blocks(copy.deepcopy(values)))
    return {f"{FOLDER}/{name}": files[name] for name in names}

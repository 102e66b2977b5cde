"""A dossier's own copy of its inputs, which is what its notebooks read."""

import copy
import shutil
from pathlib import Path
from typing import Any

from gnss_dossier.params.loading import file_blocks
from gnss_dossier.params.schema import ParameterSet
from gnss_dossier.readers.yaml_file import dump_yaml

FOLDER = "inputs"
PARAMETERS = "params.yml"


def copy_inputs(parameters: ParameterSet, dossier: Path) -> dict[str, Any]:
    """Write inputs/, and return the values to inject into a notebook in notebooks/<part>/."""
    folder = dossier / FOLDER
    folder.mkdir()
    values = parameters.plain()
    for key, block in file_blocks(values):
        # Named for its key, so that no name or path of the user's reaches an output.
        suffix = Path(block["file"]).suffix.lower()
        name = key + (suffix if suffix in (".csv", ".tsv", ".xlsx") else ".txt")
        shutil.copyfile(block["file"], folder / name)
        block["file"] = name
    (folder / PARAMETERS).write_bytes(dump_yaml(values).encode())
    injected = copy.deepcopy(values)
    for _, block in file_blocks(injected):
        block["file"] = f"../../{FOLDER}/{block['file']}"
    return injected

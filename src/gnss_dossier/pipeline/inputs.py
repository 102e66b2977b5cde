"""A dossier's own copy of its inputs, which is what its notebooks read."""

import copy
import shutil
from pathlib import Path
from typing import Any

from gnss_dossier.params.loading import LoadedSet, file_blocks
from gnss_dossier.params.schema import CommitmentBlock, HistoryBlock
from gnss_dossier.readers.yaml_file import dump_yaml

FOLDER = "inputs"
PARAMETERS = "params.yml"


def copy_inputs(loaded: LoadedSet, dossier: Path) -> dict[str, Any]:
    """Write inputs/, and return the values to inject into a notebook in notebooks/<part>/."""
    folder = dossier / FOLDER
    folder.mkdir()
    parameters = loaded.parameters
    if study := loaded.history_study:
        # Written out whole, so that the dossier still verifies after a provider changes its word.
        promised = vars(study.commitment) | {"p_const": study.commitment.p_const or "none"}
        parameters = parameters.model_copy(update={"commitment": CommitmentBlock(**promised)})
    values = parameters.plain()
    for key, block in file_blocks(values):
        # Named for its key, so that no name or path of the user's reaches an output.
        suffix = Path(block["file"]).suffix.lower()
        name = key + (suffix if suffix in (".csv", ".tsv", ".xlsx", ".json") else ".txt")
        shutil.copyfile(block["file"], folder / name)
        block["file"] = name
    (folder / PARAMETERS).write_bytes(dump_yaml(values).encode())
    injected = copy.deepcopy(values)
    for _, block in file_blocks(injected):
        block["file"] = f"../../{FOLDER}/{block['file']}"
    return injected


def for_part(values: dict[str, Any], part: str | None) -> dict[str, Any]:
    """The values with the part's own history, if it has one, in place of the set's."""
    block = dict(values.get(part or "", {}))
    own = block.pop("history", None)
    if part is None or own is None:
        return values | {"own_history": False}
    return (
        values | dict.fromkeys(HistoryBlock.model_fields) | own | {part: block, "own_history": True}
    )

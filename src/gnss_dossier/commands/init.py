import shlex
import shutil
from argparse import Namespace
from pathlib import Path

from gnss_dossier._support import bundled
from gnss_dossier._support.errors import InputError

_STARTER = Path(__file__).with_name("starter")


def run(arguments: Namespace) -> int:
    folder: Path = arguments.folder
    copies = {folder / path.name: path for path in sorted(_STARTER.iterdir())}
    if arguments.exposure and not arguments.log:
        raise InputError("--exposure goes with --from. Name the log too.")
    text = ""
    if arguments.log:
        from gnss_dossier.commands.proposed_set import proposed_set  # Slow to import.

        copies = {folder / "params.yml": _STARTER / "params.yml"}
        text = proposed_set(
            copies[folder / "params.yml"], folder, arguments.log, arguments.exposure
        )
    if arguments.notebooks:
        found = [*bundled.NOTEBOOKS.glob("*.ipynb"), *bundled.NOTEBOOKS.glob("*/*.ipynb")]
        copies |= {folder / "notebooks" / p.relative_to(bundled.NOTEBOOKS): p for p in found}
        copies |= {folder / "params" / path.name: path for path in bundled.PARAMS.iterdir()}
    for target in copies:
        if target.exists() or target.is_symlink():
            raise InputError(f"{target} exists, and nothing was written. Choose another folder.")
    try:
        for target, source in copies.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)  # Not its mode: an install may be read-only.
        if text:
            (folder / "params.yml").write_text(text, "utf-8")
    except OSError as error:
        raise InputError(f"{folder} cannot be written to: {error.strerror}.") from None
    if text:
        print(text[text.index("\nfaults:") : text.index("\n# outages")])
        print(
            f"Check that reading in {folder / 'params.yml'}, fill in what is undecided, then run:"
        )
    else:
        print(f"Edit {folder / 'params.yml'} and {folder / 'faults.csv'}, then run:")
    print(f"  gnss-dossier build {shlex.quote(str(folder / 'params.yml'))}")
    if arguments.notebooks:
        print("To start the course:")
        print(f"  jupyter lab {shlex.quote(str(folder / 'notebooks' / 'start.ipynb'))}")
    return 0

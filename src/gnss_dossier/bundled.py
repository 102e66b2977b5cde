"""Where the notebooks and parameter sets that ship with the package are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel holds them inside the package; a checkout, beside src/.
_ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]

NOTEBOOKS = _ROOT / "notebooks"
PARAMS = _ROOT / "params"


def set_names() -> list[str]:
    """The names of the bundled parameter sets."""
    return sorted(path.stem for path in PARAMS.glob("*.yml"))

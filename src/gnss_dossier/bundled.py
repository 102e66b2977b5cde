"""Where the notebooks and parameter sets that ship with the package are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds them inside the package; a checkout, beside src/.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]

NOTEBOOKS = _ROOT / "notebooks"
PARAMS = _ROOT / "params"


def set_names() -> list[str]:
    """The names of the bundled parameter sets."""
    return sorted(path.stem for path in PARAMS.glob("*.yml"))

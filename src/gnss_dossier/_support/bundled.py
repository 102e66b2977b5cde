"""Where the notebooks and parameter sets that ship with the package are."""

from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds them inside the package; a checkout, beside src/.
_ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]

NOTEBOOKS = _ROOT / "notebooks"
PARAMS = _ROOT / "params"


def package_folder(name: str) -> Path:
    """Where a dependency keeps its files. It is not imported."""
    spec = find_spec(name)
    assert spec and spec.origin, f"{name} is not installed"
    return Path(spec.origin).parent


def set_names() -> list[str]:
    """The names of the bundled parameter sets."""
    return sorted(path.stem for path in PARAMS.glob("*.yml"))


def part_names() -> list[str]:
    """A part is a folder of notebooks with a part.yml."""
    return sorted(path.parent.name for path in NOTEBOOKS.glob("*/part.yml"))

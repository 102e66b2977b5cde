"""From a GNSS fault history to a dossier of its fault probabilities.

The public names are listed in docs/library.md. Everything else is internal.
"""

from importlib import import_module

__version__ = "0.3.0"
__all__ = ["load_study", "open_dossier", "show"]

TYPE_CHECKING = False  # As in `typing`, which `--help` need not wait for.
if TYPE_CHECKING:
    from gnss_dossier import show
    from gnss_dossier.report.frames import load_study, open_dossier
else:

    def __getattr__(name: str) -> object:
        """On first use, since they import pandas."""
        if name not in __all__:
            raise AttributeError(f"module 'gnss_dossier' has no attribute {name!r}")
        if name == "show":
            return import_module("gnss_dossier.show")
        return getattr(import_module("gnss_dossier.report.frames"), name)

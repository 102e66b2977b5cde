"""From a GNSS fault history to a dossier of its fault probabilities.

The public names are listed in docs/library.md. Everything else is internal.
"""

__version__ = "0.1.0"

"""For a notebook of your own: captions, references and results. See docs/library.md."""

from gnss_dossier.display.show import figure, table, text

__all__ = ["figure", "table", "text"]

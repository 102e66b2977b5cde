"""Drawings, sentences and layouts for the pages on the whole dossier."""

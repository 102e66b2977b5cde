"""Drawings, sentences and layouts for failure modes and RAIM."""

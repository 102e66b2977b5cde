"""Drawings, sentences and layouts for offline monitoring."""

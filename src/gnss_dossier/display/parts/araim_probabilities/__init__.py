"""Drawings, sentences and layouts for the probabilities for ARAIM."""

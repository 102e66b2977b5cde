"""Drawings, sentences and layouts for the biases on GEOs."""

"""Drawings, sentences and layouts for the Bayesian bounds."""

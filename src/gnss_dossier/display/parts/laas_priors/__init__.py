"""Drawings, sentences and layouts for the priors for LAAS."""

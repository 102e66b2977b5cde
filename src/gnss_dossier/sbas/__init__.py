"""Ranging biases in a satellite-based augmentation system. The name exported here is public."""

from gnss_dossier.sbas.bound import exceedance_probability

__all__ = ["exceedance_probability"]

"""Receiver autonomous integrity monitoring. The name exported here is public."""

from gnss_dossier.raim.protection import vertical_protection_level

__all__ = ["vertical_protection_level"]

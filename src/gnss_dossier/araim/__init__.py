"""Advanced RAIM by solution separation. The names exported here are public."""

from gnss_dossier.araim.protection import protection_levels
from gnss_dossier.araim.two_step import overbound

__all__ = ["overbound", "protection_levels"]

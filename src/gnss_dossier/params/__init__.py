"""Parameter sets: their schema, their loading, and the study that one describes. Internal."""

from gnss_dossier.params.loading import read_settings
from gnss_dossier.params.study import Study, read_study

__all__ = ["Study", "read_settings", "read_study"]

"""From a study to a dossier: execute the notebooks, typeset them, and file the result. Internal."""

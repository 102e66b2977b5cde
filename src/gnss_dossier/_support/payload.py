"""What notebooks and the pipeline agree on."""

import re

# The key, in an output's metadata, of the JSON text that describes a sentence, table or figure.
PAYLOAD = "gnss_dossier"
# The environment variable that makes a kernel draw SVG.
VECTOR_FIGURES = "GNSS_DOSSIER_VECTOR_FIGURES"


def check_name(name: str) -> str:
    """That of a table, figure or value. It becomes a file's name, an anchor and a label."""
    if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,79}", name)):
        raise ValueError(f"the name {name!r} must be a letter, then letters, digits or underscores")
    return name

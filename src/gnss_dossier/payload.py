"""The two names on which notebooks and the pipeline agree."""

# The key, in an output's metadata, of the JSON text that describes a sentence, table or figure.
PAYLOAD = "gnss_dossier"
# The environment variable that makes a kernel draw SVG.
VECTOR_FIGURES = "GNSS_DOSSIER_VECTOR_FIGURES"

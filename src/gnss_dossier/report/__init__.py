"""A build: running the notebooks, typesetting them, and reading what was built."""

"""Checking a stored dossier, whichever release built it."""

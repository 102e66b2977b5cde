"""Downloading the files that the monitor reads."""

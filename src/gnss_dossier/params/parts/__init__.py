"""The settings of each part, in a module named for it."""

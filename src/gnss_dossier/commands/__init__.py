"""A module for each command, whose `run` returns the exit status. Internal."""

"""The mathematics of one day, and the joining of days into candidates."""

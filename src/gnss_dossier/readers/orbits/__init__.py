"""RINEX, SP3, clock, ANTEX and almanac files."""

"""The `monitor` command's run over files: find the days, compare each, and write the outputs."""

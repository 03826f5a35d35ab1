"""A sweep, in a terminal and as files."""

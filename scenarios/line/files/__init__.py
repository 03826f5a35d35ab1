"""A scenario on a line, from its file."""

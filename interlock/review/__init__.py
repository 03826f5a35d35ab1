"""Holding a table against itself and against the rails, and tracing one from the rails alone."""

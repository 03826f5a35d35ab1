"""The overview of a whole line."""

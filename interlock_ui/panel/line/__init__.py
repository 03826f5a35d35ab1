"""The page on a line: its overview, and each of its stations."""

"""A line of stations in a run: its rails, its block, its trains and its control centre."""

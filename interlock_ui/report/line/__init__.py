"""A line and its trains, in a terminal and as a page."""

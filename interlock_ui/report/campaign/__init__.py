"""A campaign, in a terminal and as a page."""

"""A line: stations, and the block sections that join them."""

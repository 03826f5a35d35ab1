"""The reliability models, in a terminal and as files."""

"""What a line adds to a live run: a field for all its stations, and the route setter's process."""

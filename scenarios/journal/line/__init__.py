"""What a line adds to a journal: its plan, its scene and its recorder, and one station's view of them."""

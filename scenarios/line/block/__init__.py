"""The block between two stations: its units, the instruments at its ends, and the loop that joins them."""

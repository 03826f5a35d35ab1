"""The properties of level crossings, block ends, block units, and the agreement between two stations."""

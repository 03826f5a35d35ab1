"""Proving a line: its stations, its block units, and the agreement in each section."""

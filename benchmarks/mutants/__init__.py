"""Errors planted in the bundled stations, and which tool finds each."""

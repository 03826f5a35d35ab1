"""X, and B6 for a crossing: the checks of a level crossing, in a station or between two."""

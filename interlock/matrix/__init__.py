"""The second program of the `diverse` architecture: the matrix method. It shares only the station data."""

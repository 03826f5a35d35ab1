"""Speed and size, measured. Run them all with `make bench`."""

"""The carrier of a live run: the client and the embedded broker."""

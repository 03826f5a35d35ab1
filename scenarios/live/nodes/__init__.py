"""The processes of a live run: a channel, and the field."""

"""One processor: its modes, how it judges its peers, and how it tests itself."""

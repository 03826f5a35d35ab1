"""The journal: a run as a stream of lines, which the panel, the replay and the report all read."""

"""S: the checks of a block section, which runs with its two stations."""

"""An inspection as sheets, as files for scripts, and in a terminal."""

"""Files as people save them, turned into station data or into a message that names the place."""

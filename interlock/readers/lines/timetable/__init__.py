"""The parts of the timetable reader: from cells to drafts, and from drafts to services."""

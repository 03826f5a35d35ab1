"""The people who move trains: crews who keep to the timetable, and staff who give hand signals."""

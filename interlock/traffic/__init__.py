"""Timetables, control modes and automatic route setting. None of it is vital, and no vital code imports it."""

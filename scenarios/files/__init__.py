"""Scenario files, and the stations and scenarios that ship with the program."""

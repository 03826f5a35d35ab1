"""From a layout to the course of every rail on the sheet."""

"""The rules of automatic route setting, one family to a file."""

"""Keeps trains from blocking each other for good."""

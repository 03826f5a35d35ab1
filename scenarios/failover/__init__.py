"""Watching the channels: what they noticed, which fault caused it, and how long that took."""

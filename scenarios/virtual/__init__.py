"""The virtual driver: the same objects and the same encoded frames as a live run, in one process."""

from scenarios.virtual.world import World, run_virtual

__all__ = ["World", "run_virtual"]

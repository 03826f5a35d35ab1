"""The virtual driver: the same objects and the same encoded frames as a live run, in one process."""

from scenarios.virtual.run import run_virtual
from scenarios.virtual.world import World

__all__ = ["World", "run_virtual"]

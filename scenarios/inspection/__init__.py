"""The commissioning checks, and what a change touches. The names below are public."""

from scenarios.inspection.changes import compare
from scenarios.inspection.run import inspect

__all__ = ["compare", "inspect"]

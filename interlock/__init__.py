"""What one processor computes: station data, its readers and the relay equations. The names below are public."""

from interlock.errors import InputError
from interlock.summary import summarise
from interlock.version import __version__

__all__ = ["InputError", "__version__", "summarise"]

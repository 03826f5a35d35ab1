"""What one processor computes: station data, its readers and the relay equations."""

from interlock.errors import InputError
from interlock.version import __version__

__all__ = ["InputError", "__version__"]

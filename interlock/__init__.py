"""What one processor computes: station data, its readers and the relay equations. The names below are public."""

from interlock.errors import InputError
from interlock.summary import equations, summarise, table_csv
from interlock.version import __version__

__all__ = ["InputError", "__version__", "equations", "summarise", "table_csv"]

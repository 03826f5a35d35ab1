"""Runs the benchmarks that are named, or all of them."""

import os
import platform
import sys

from benchmarks import campaign, inspection, journal, large_table, line, runtime, sweep
from benchmarks.mutants import scores

_BENCHMARKS = {
    "runtime": runtime.figures,
    "large-table": large_table.figures,
    "line": line.figures,
    "campaign": campaign.figures,
    "sweep": sweep.figures,
    "journal": journal.figures,
    "inspection": inspection.figures,
    "table-errors": scores.table_figures,
    "dropped-conditions": scores.equation_figures,
}

if unknown := set(sys.argv[1:]) - _BENCHMARKS.keys():
    sys.exit(f"No such benchmark: {', '.join(unknown)}. Choose from: {', '.join(_BENCHMARKS)}.")
print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or _BENCHMARKS:
    for figure in _BENCHMARKS[name]():
        print(figure, flush=True)

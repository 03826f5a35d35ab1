"""Runs the benchmarks that are named, or all but the two soaks, which take 20 minutes each."""

import os
import platform
import sys

from benchmarks import campaign, inspection, journal, large_table, line, runtime, scaling, soak, start, sweep
from benchmarks.mutants import scores

_BENCHMARKS = {
    "runtime": runtime.figures,
    "start": start.figures,
    "scaling": scaling.figures,
    "large-table": large_table.figures,
    "line": line.figures,
    "campaign": campaign.figures,
    "sweep": sweep.figures,
    "journal": journal.figures,
    "inspection": inspection.figures,
    "table-errors": scores.table_figures,
    "dropped-conditions": scores.equation_figures,
}
_KNOWN = _BENCHMARKS | {"soak-idle": soak.idle_figures, "soak-busy": soak.busy_figures}

if unknown := set(sys.argv[1:]) - _KNOWN.keys():
    sys.exit(f"No such benchmark: {', '.join(unknown)}. Choose from: {', '.join(_KNOWN)}.")
print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or _BENCHMARKS:
    for figure in _KNOWN[name]():
        print(figure, flush=True)

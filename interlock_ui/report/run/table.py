"""A period's history as CSV, for a spreadsheet."""

import csv
from itertools import chain
from typing import TextIO

from interlock.spreadsheet import as_text
from interlock_ui.report.run.period import Period, millis
from interlock_ui.report.run.summary import Summary
from scenarios.journal.history import Happening, history


def write_csv(file: TextIO, period: Period, summary: Summary) -> None:
    # With the mark, a spreadsheet knows that it is UTF-8. In quotes, a semicolon or a tab begins no new cell.
    file.write("\ufeff")
    clocked = period.clock_s is not None
    csv.writer(file).writerow([*Happening._fields, *["time"] * clocked])
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    lacks = (Happening(period.last / 1000, "journal", "missing", "", each) for each in summary.missing)
    for each in chain(history(period.lines()), lacks):
        ms = millis(each.t)
        writer.writerow((ms / 1000, *map(as_text, each[1:]), *([period.stamp(ms)] if clocked else ())))

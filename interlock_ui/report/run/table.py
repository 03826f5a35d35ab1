"""A period's history as CSV, for a spreadsheet."""

import csv
from typing import TextIO

from interlock.spreadsheet import as_text
from interlock_ui.report.run.period import Period, millis
from interlock_ui.report.run.summary import Summary
from scenarios.journal.history import Happening, history


def write_csv(file: TextIO, period: Period, summary: Summary) -> None:
    # With the mark, a spreadsheet knows that it is UTF-8. In quotes, a semicolon or a tab begins no new cell.
    file.write("\ufeff")
    csv.writer(file).writerow(Happening._fields)
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows((millis(each.t) / 1000, *map(as_text, each[1:])) for each in history(period.lines()))
    writer.writerows((period.last / 1000, "journal", "missing", "", as_text(each)) for each in summary.missing)

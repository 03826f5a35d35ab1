"""A journal as a report, a waveform and a table. The names below are the public ones."""

from interlock_ui.report.run.outputs import write_report
from interlock_ui.report.run.page import report_html
from interlock_ui.report.run.summary import summarise_run

__all__ = ["report_html", "summarise_run", "write_report"]

"""A journal as a report, a waveform, a table and the recorder's listing. The names below are the public ones."""

from interlock_ui.report.run.outputs import write_report
from interlock_ui.report.run.page import report_html
from interlock_ui.report.run.recorder import recorder_listing
from interlock_ui.report.run.summary import summarise_run

__all__ = ["recorder_listing", "report_html", "summarise_run", "write_report"]

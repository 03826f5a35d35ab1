"""What the terminal and the page both say of a line's trains."""

from interlock_ui.report.terminal import counted
from scenarios.result import LineRecord, TrainRecord


def due_trains(line: LineRecord) -> list[TrainRecord]:
    """Those that have begun, or should have."""
    return [each for each in line.trains if each.worst_s or any(call.track for call in each.calls)]


def total_words(line: LineRecord) -> str:
    unfinished = sum(not each.finished for each in line.trains)
    least, rest = ("at least ", f" {counted(unfinished, 'train')} had not finished.") if unfinished else ("", "")
    return f"{least}{line.delay_s / 60:,.1f} minutes.{rest}"

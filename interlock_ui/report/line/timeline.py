"""A line's run in a terminal. Under automatic working it tells of trains and of trouble, and not of the routine."""

from interlock.traffic.timetable import clock
from interlock_ui.report.columns import print_columns
from interlock_ui.report.line.trains import due_trains, total_words
from interlock_ui.report.terminal import counted
from interlock_ui.report.timeline import RunPrinter
from scenarios.line.scenario import LineScenario
from scenarios.result import Event, LineRecord, Notice, Result

_ALWAYS = ("system", "master", "channel", "unit", "staff", "mode", "block", "key", "detection", "link", "setter")
_BY_HAND = (*_ALWAYS, "signal", "direction", "crossing", "train", "ats", "points")
"""What is shown where a person sets the routes."""


class LinePrinter(RunPrinter):
    def __init__(self, scenario: LineScenario, *, quiet: bool) -> None:
        super().__init__(scenario.cycle_ms, scenario.findings, quiet=quiet)
        self._scenario, self._routine = scenario, scenario.mode == "automatic"
        self._clocked = bool(scenario.timetable or scenario.clock_s)
        self._columns = "time" if self._clocked else "time, s", 16 if self._routine else 24

    def verdict(self, result: Result) -> None:
        if result.line and result.line.trains:
            self._print_delays(result.line)
        super().verdict(result)

    def _heading(self) -> tuple[str, str]:
        scenario, line = self._scenario, self._scenario.line
        what = f"Scenario {scenario.name}: line {line.name}" if scenario.path else f"Line {line.name}"
        if scenario.timetable:
            what += f", {counted(len(scenario.timetable.services), 'train')} from {clock(scenario.clock_s)}"
        stations = ", ".join(f"{name} ({each.architecture.name})" for name, each in scenario.stations.items())
        return f"{what}, in cycles of {scenario.cycle_ms} ms", f"Stations: {stations}."

    def _ending(self, result: Result) -> str:
        states = {each.subject: each.state for each in result.events if each.subject.startswith("system ")}
        wrong = [f"{subject.removeprefix('system ')} {state}" for subject, state in states.items() if state != "normal"]
        return f"{counted(len(result.hazards), 'hazard')}. At the end: {', '.join(wrong) or 'every station normal'}."

    def _shows(self, entry: Event | Notice) -> bool:
        if isinstance(entry, Notice):
            passing = entry.kind == "held" and entry.message.endswith("by itself")
            return not self._routine or (entry.by != "setter" and not passing)
        kind = entry.subject.partition(" ")[0]
        if kind == "ats":
            return entry.state in ("braking", "cut-out")
        return entry.t > 0 and (kind in (_ALWAYS if self._routine else _BY_HAND) or entry.reason == "wrecked")

    def _time(self, t: float) -> str:
        return clock(self._scenario.clock_s + t) if self._clocked else super()._time(t)

    def _print_delays(self, line: LineRecord) -> None:
        rows = []
        for train in due_trains(line):
            least = "" if train.finished else "at least "
            way = f"{train.calls[0].station} to {train.calls[-1].station}"
            rows.append([train.name, train.kind, way, f"{least}{train.delay_s:,}", f"{least}{train.worst_s:,}"])
        self._console.print("\nDelays", style="bold")
        print_columns(self._console, ["train", "class", "way", "at the end, s", "at worst, s"], rows, "<<<>")
        self._console.print(f"In all: {total_words(line)}")

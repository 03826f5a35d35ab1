"""The terminal's printer for each kind of scenario."""

from interlock_ui.report.line.timeline import LinePrinter
from interlock_ui.report.timeline import RunPrinter, StationPrinter
from scenarios.files.scenario import Scenario
from scenarios.line.scenario import LineScenario


def printer_for(scenario: Scenario | LineScenario, *, quiet: bool) -> RunPrinter:
    if isinstance(scenario, LineScenario):
        return LinePrinter(scenario, quiet=quiet)
    return StationPrinter(scenario, quiet=quiet)

"""Experiments: scenarios, faults and the two drivers. The names below are the public ones.

Each is imported when it is first used, because a channel's process needs none of them and must start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    "check_line": "line.checking",
    "check_timetable": "line.checking",
    "compare_delays": "line.studies.delays",
    "load_scenario": "files.scenario_file",
    "load_station": "files.bundled",
    "open_journal": "journal.reader",
    "run_live": "live.launch.launcher",
    "run_virtual": "virtual",
    "send_step": "live.sender",
}
__all__ = list(_HOMES)

if TYPE_CHECKING:
    from scenarios.files.bundled import load_station as load_station
    from scenarios.files.scenario_file import load_scenario as load_scenario
    from scenarios.journal.reader import open_journal as open_journal
    from scenarios.line.checking import check_line as check_line
    from scenarios.line.checking import check_timetable as check_timetable
    from scenarios.line.studies.delays import compare_delays as compare_delays
    from scenarios.live.launch.launcher import run_live as run_live
    from scenarios.live.sender import send_step as send_step
    from scenarios.virtual import run_virtual as run_virtual
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'scenarios' has no attribute {name!r}")
        return getattr(import_module(f"scenarios.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__

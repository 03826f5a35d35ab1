"""Experiments: scenarios, faults and the two drivers. The names below are the public ones."""

from scenarios.files.bundled import load_station
from scenarios.files.scenario_file import load_scenario
from scenarios.journal.reader import open_journal
from scenarios.live.launch.launcher import run_live
from scenarios.live.sender import send_step
from scenarios.virtual import run_virtual

__all__ = ["load_scenario", "load_station", "open_journal", "run_live", "run_virtual", "send_step"]

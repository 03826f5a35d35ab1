"""A short run on a line with one of everything that a journal holds."""

from scenarios import run_virtual
from scenarios.journal.recording import Recording
from tests.scenarios.line.lines import load, pair

TIMETABLE = """
train,class,station,arrive,depart,track
T1,local,A,7:02,7:02:30,AT
T1,local,B,7:07,7:07:30,AT
"""
STEPS = """
at: 20, station: B, fault: crash, channel: B
at: 30, section: A-B, fault: power-cut, unit: 3, for: 20
at: 40, fault: ctc-link, station: B, for: 20
at: 70, mode: B, to: automatic
at: 100, delay: T1, by: 120
at: 110, points: B/22, to: reverse, by: dispatcher
"""


def busy(steps=STEPS, **keys):
    line = pair("crossings: {Lane: {at: 1800}}", more="classes: {local: {speed: 100, length: 100, dwell: 20}}")
    usual = {"architecture": "2oo3", "mode": "automatic", "clock": '"7:00"'}
    return load(steps, line=line, timetable=TIMETABLE, **usual | keys)


def record(scenario, path, **keys):
    with Recording(scenario, "virtual", path, **keys) as recording:
        return run_virtual(scenario, journal=recording)

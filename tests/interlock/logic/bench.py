"""Short ways to work a station. Unless a test says otherwise a cycle is 0.5 s, so times carry a margin."""

import re

from tests.helpers import holds, notices

HEADER = "kind,name,signal,locks,signal_control,route_locking,approach_locking"


def table(rows, *more_columns):
    lines = [line.strip() for line in rows.splitlines() if line.strip()]
    return "\n".join([",".join([HEADER, *more_columns]), *lines]) + "\n"


def work(station, *steps, cycle_ms=500, **keys):
    """Runs until the last step. Every expectation must hold, with no hazard."""
    text = "\n".join(steps)
    end = max(map(float, re.findall(r"\b(?:at|until): ([\d.]+)", text)))
    return holds(text, station=station, cycle_ms=cycle_ms, **{"duration": end} | keys)


def passage(start, tracks, *, leaves=False):
    """A train worked by hand. It drops a track every 10 s, and clears the one behind 5 s later."""
    names = tracks.split()
    steps = [f"at: {start + 10 * place}, occupy: {name}" for place, name in enumerate(names)]
    cleared = names if leaves else names[:-1]
    return "\n".join(steps + [f"at: {start + 10 * place + 15}, clear: {name}" for place, name in enumerate(cleared)])


def refused(result):
    return notices(result, "refused")


def held(result):
    return notices(result, "held")


def alarms(result):
    return notices(result, "alarm")

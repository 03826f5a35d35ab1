"""A line's scenario as a campaign runs it: with a fixed set of trains, and time for them to finish."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from interlock.readers.text import read_bytes
from interlock.readers.yaml_tree import parse_yaml, read_yaml
from interlock.traffic.timetable import clock
from scenarios.files.bundled import portable_name
from scenarios.files.writer import scenario_text
from scenarios.line.files.scenario_file import read_line_scenario
from scenarios.line.files.trains import day_of
from scenarios.line.scenario import LineScenario


def line_keys(traffic: LineScenario) -> dict[str, object]:
    """Those of a scenario file that has the same trains, however long it runs and wherever it is kept."""
    keys: dict[str, object] = {"line": portable_name(traffic.line.path), "clock": clock(traffic.clock_s)}
    if timetable := traffic.timetable:
        assert traffic.path
        last = max((each.begins for each in timetable.services), default=traffic.clock_s)
        last = (
            last if traffic.open_ended else min(last, traffic.clock_s + traffic.last_cycle * traffic.cycle_ms // 1000)
        )
        keys |= {"timetable": portable_name(timetable.path), "last_train": clock(max(last, traffic.clock_s))}
        keys |= {"day": day} if (day := day_of(read_yaml(traffic.path).entries())) else {}
        keys |= {"changes": [portable_name(each) for each in timetable.changes]} if timetable.changes else {}
    if traffic.delays.share:
        keys["delays"] = {"share": traffic.delays.share, "most": traffic.delays.most_s}
    return keys | {"mode": traffic.mode}


def read_keys(keys: Mapping[str, object], steps: Iterable[str], path: Path) -> LineScenario:
    root = parse_yaml(scenario_text((), keys, steps), str(path))
    return read_line_scenario(root, path, str(keys["architecture"]), None, None, ())


def last_cycle_of(traffic: LineScenario) -> int:
    """With no `duration`, that of its last step or of its timetable's last time."""
    if not traffic.open_ended or not traffic.timetable:
        return traffic.last_cycle
    last_s = max((each.ends - traffic.clock_s for each in traffic.timetable.services), default=0)
    return max([last_s * 1000 // traffic.cycle_ms, *(step.cycle for step in traffic.steps)])


def traffic_checksum(traffic: LineScenario) -> str:
    """Of all else that decides when the trains come."""
    files = sorted(hashlib.sha256(read_bytes(each)).hexdigest() for each in traffic.line.files)
    trains = [
        (it.name, it.kind, it.kmh, it.metres, it.origin, it.entry, it.exit, it.onward, [call[:4] for call in it.calls])
        for it in (traffic.timetable.services if traffic.timetable else ())
    ]
    return hashlib.sha256(
        json.dumps([files, trains, traffic.clock_s, traffic.delays, traffic.mode]).encode()
    ).hexdigest()

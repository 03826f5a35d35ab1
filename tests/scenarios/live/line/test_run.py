"""A line on real processes."""

import json
import os
import re
import signal

import psutil
import pytest

from interlock import InputError
from scenarios import load_scenario, run_live, run_virtual
from tests.helpers import interlock, long, notices, states
from tests.scenarios.live.line.tools import write_line
from tests.scenarios.live.tools import ends, same, started

KILLS = """
    at: 2, fault: setter-crash, for: 8
    at: 14, fault: crash, channel: B/A
    at: 14, fault: corrupt, station: A, rate: 0.01, for: 1
    at: 14, set: A/1RB
    at: 18, repair: B/A
    at: 19, station: B, reset: system
    at: 25, expect: {system A: normal, system B: normal, setter: running, route A/1RA: locked}
"""
NETWORKS = """
    at: 3, fault: crash, channel: A/C, for: 4
    at: 3, fault: setter-nonsense, rate: 2, for: 10
    at: 9, fault: broker-crash, station: A, network: L, for: 5
    at: 10, fault: broker-crash, station: B, for: 4
    at: 12, fault: ctc-link, station: A, for: 8
    at: 20, station: B, reset: system
    at: 30, expect: {system A: normal, system B: normal}
    at: 30, fault: broker-crash, station: B
"""


def same_on_a_line(live, virtual):
    same(live, virtual)
    assert (live.line, live.checks, live.rest) == (virtual.line, virtual.checks, virtual.rest)


def told(journal):
    lines = map(json.loads, journal.read_text().splitlines())
    return [each for each in lines if each.get("type") in ("event", "step", "fault", "refused", "trains", "times")]


def test_a_line_gives_the_events_of_a_virtual_run_and_its_crashes_really_kill(tmp_path):
    scenario = load_scenario(write_line(tmp_path, KILLS, duration=30))
    first, alive = {}, {}

    def watch(entry):
        if getattr(entry, "state", "") in ("stopped", "safe-stop"):
            alive[entry.subject] = [name for name, process in first.items() if process.is_running()]

    def note(_, pids):
        first.update({name: psutil.Process(pid) for name, pid in pids.items()})

    result = run_live(scenario, listener=watch, on_start=note, journal=tmp_path / "live.jsonl")
    same_on_a_line(result, run_virtual(scenario, journal=tmp_path / "virtual.jsonl"))
    assert alive == {"setter": ["broker", "A/A", "B/A", "field"], "system B": ["broker", "A/A", "field"]}
    assert told(tmp_path / "live.jsonl") == told(tmp_path / "virtual.jsonl") != []
    assert not psutil.Process().children()


@pytest.mark.long
def test_a_station_loses_its_networks_alone(tmp_path):
    scenario = load_scenario(write_line(tmp_path, NETWORKS, ("2oo3", "2oo2"), duration=35, networks=2))
    result = run_live(scenario)
    same_on_a_line(result, run_virtual(scenario))
    assert states(result, "system A") == ["normal", "degraded", "normal"]
    assert states(result, "system B") == ["normal", "safe-stop", "starting", "normal", "safe-stop"]


@pytest.mark.long
def test_a_part_of_single_line_passes_live(mosquitto):
    """The first train comes on, and the route setter clears its way."""
    scenario = load_scenario("single-line", until="6:59:30")
    result = run_live(scenario, broker=mosquitto[0])
    same_on_a_line(result, run_virtual(scenario))
    assert "Alder: set route 1RA" in notices(result, "step")
    assert states(result, "train E1") == ["waiting", "running"]


@pytest.mark.long
@pytest.mark.parametrize(("how", "speed"), [(signal.SIGKILL, None), (signal.SIGSTOP, 1)])
def test_the_stations_run_on_when_the_route_setter_dies_or_hangs(tmp_path, how, speed):
    scenario, pids = load_scenario(write_line(tmp_path, duration=15 if speed else 200)), {}

    def strike(entry):
        if getattr(entry, "by", "") == "setter" and "setter" in pids:
            os.kill(pids.pop("setter"), how)

    result = run_live(scenario, speed=speed, listener=strike, on_start=lambda _, each: pids.update(each))
    assert states(result, "setter") == ["running", "stopped"]
    assert states(result, "system A") == states(result, "system B") == ["normal"]
    assert "locked" in states(result, "route A/1RA")
    assert "the route setter has not answered the control centre for 5 s" in notices(result, "alarm")
    assert any("SIGKILL" in each for each in notices(result, "process")) == (how == signal.SIGKILL)
    assert not psutil.Process().children()


@pytest.mark.parametrize(("how", "status"), [long(signal.SIGINT, 130), long(signal.SIGKILL, -signal.SIGKILL)])
def test_however_the_launcher_ends_no_process_is_left(tmp_path, how, status):
    with started("run", write_line(tmp_path, "at: 0, set: A/1RA"), "--speed", "1") as launcher:
        next(line for line in launcher.stdout if re.search("set route 1RA", line))
        children = psutil.Process(launcher.pid).children()
        assert len(children) == 5
        launcher.send_signal(how)
        assert launcher.wait(30) == status
        assert all(map(ends, children))
        assert launcher.stderr.read().strip() == ""


def test_a_line_past_the_limit_starts_no_process(tmp_path):
    """16 stations of 4 channels, a broker, the field and the route setter."""
    stations = ", ".join(f"S{each}: loop" for each in range(16))
    sections = ", ".join(f"{{from: S{each}, to: S{each + 1}, metres: 900}}" for each in range(15))
    line = f"format: 1\nstations: {{{stations}}}\nsections: [{sections}]\n"
    path = write_line(tmp_path, line=line, timetable=None, duration=5, architecture="2x2oo2")
    with pytest.raises(InputError, match="needs 67 processes, 64 of them channels, and the limit is 64"):
        run_live(load_scenario(path), on_start=lambda *_: pytest.fail("it started"))


@pytest.mark.long
def test_a_stations_name_is_neither_an_option_nor_a_topic(tmp_path):
    line = "format: 1\nstations: {'--a': loop, '台中+#': loop}\nsections: [{from: '--a', to: '台中+#', metres: 900}]\n"
    steps = "at: 1, fault: crash, channel: '--a/A' \n at: 6, expect: {system --a: safe-stop, 'system 台中+#': normal}"
    done = interlock("run", write_line(tmp_path, steps, line=line, timetable=None, duration=6, architecture="coded"))
    assert (done.returncode, done.stderr) == (0, "")

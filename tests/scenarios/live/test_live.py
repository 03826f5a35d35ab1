"""Real processes and real brokers. Every wait is for a line of output or for a process to end."""

import json
import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest

from scenarios import load_scenario, run_live, run_virtual
from tests.helpers import interlock, long, states, write
from tests.scenarios.live.tools import ends, same, started

KILLS_AND_REPAIRS = """
    at: 0.5, set: 1RA
    at: 1, fault: crash, channel: B, for: 1
    at: 3, fault: hang, channel: A, for: 0.2
    at: 4, fault: corrupt, rate: 0.05, for: 2
    at: 6.5, fault: drop, from: A, to: C, for: 1
    at: 8, fault: broker-crash, for: 0.2
    at: 9, fault: bit-flip, channel: C, relay: 21.WLR
    at: 10, repair: C
    at: 11, fault: broker-crash
    at: 11.5, fault: crash, channel: A
    at: 12, repair: A
    at: 13, repair: broker
    at: 14, reset: system
    at: 15, expect: {system: normal}
"""


@pytest.mark.parametrize("name", [long("failover"), "junction-bench"])
def test_a_live_run_gives_the_events_of_a_virtual_one(name):
    scenario = load_scenario(name)
    same(run_live(scenario), run_virtual(scenario))


def test_a_crash_really_kills(tmp_path):
    scenario = load_scenario(write(tmp_path, KILLS_AND_REPAIRS, architecture="2oo3", duration=15))
    first, alive = {}, {}

    def watch(entry):
        if getattr(entry, "state", "") in ("degraded", "safe-stop"):
            alive.setdefault(entry.state, [name for name, process in first.items() if process.is_running()])

    result = run_live(scenario, listener=watch, on_start=lambda _, pids: first.update(processes(pids)))
    same(result, run_virtual(scenario))
    assert alive == {"degraded": ["broker", "A", "C", "field"], "safe-stop": ["A", "C", "field"]}


@pytest.mark.long
def test_two_runs_share_a_broker_and_neither_kills_it(tmp_path, mosquitto):
    scenario = load_scenario(write(tmp_path, KILLS_AND_REPAIRS, architecture="2oo3", duration=15))
    with ThreadPoolExecutor(2) as threads:
        runs = [threads.submit(run_live, scenario, broker=mosquitto[0]) for _ in range(2)]
    for run in runs:
        same(run.result(), run_virtual(scenario))
    assert psutil.Process(mosquitto[1]).status() != psutil.STATUS_ZOMBIE


def processes(pids):
    return {name: psutil.Process(pid) for name, pid in pids.items()}


def killed_from_outside(tmp_path, victim, broker, architecture, speed):
    """Half-second cycles give deadlines that a busy test machine can keep."""
    scenario = load_scenario(
        write(tmp_path, "at: 0, set: 1RA", architecture=architecture, duration=6 if speed else 500, cycle_ms=500)
    )
    pids = {"broker": broker[1]}

    def kill_at_proceed(entry):
        if getattr(entry, "state", "") == "caution":
            os.kill(pids[victim], signal.SIGKILL)

    return run_live(
        scenario, speed=speed, broker=broker[0], listener=kill_at_proceed, on_start=lambda _, each: pids.update(each)
    )


@pytest.mark.parametrize(
    ("victim", "architecture", "speed", "system", "signal_1r"),
    [
        ("B", "2oo3", 1, "degraded", "caution"),
        ("B", "2oo3", None, "degraded", "caution"),
        long("B", "2oo2", 1, "safe-stop", "stop"),
        long("broker", "2oo3", 1, "safe-stop", "stop"),
        ("broker", "2oo3", None, "safe-stop", "stop"),
    ],
)
def test_kill_9_from_outside(tmp_path, mosquitto, victim, architecture, speed, system, signal_1r):
    result = killed_from_outside(tmp_path, victim, mosquitto, architecture, speed)
    assert states(result, "system") == ["normal", system]
    assert states(result, "signal 1R")[-1] == signal_1r
    assert any(victim in notice.message for notice in result.notices if notice.kind == "process")
    assert (result.timing is not None) == (speed is not None)


@pytest.mark.parametrize(
    ("how", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -signal.SIGKILL)]
)
def test_however_the_launcher_ends_no_process_is_left(how, status):
    with started("run", "--speed", "1") as launcher:
        next(line for line in launcher.stdout if re.search(r"system +normal", line))
        children = psutil.Process(launcher.pid).children()
        assert len(children) == 5
        launcher.send_signal(how)
        assert launcher.wait(30) == status
        assert all(map(ends, children))
        assert launcher.stderr.read().strip() == ""


def test_nodes_started_by_hand_run_a_scenario_and_then_end(tmp_path, mosquitto):
    path = write(
        tmp_path, "at: 1, fault: crash, channel: B \n at: 1.2, expect: {system: safe-stop}", architecture="2oo2"
    )
    shared = ["--broker", mosquitto[0], "--run", "by-hand", "--arch", "2oo2"]
    with ExitStack() as stack:
        channels = [stack.enter_context(started("channel", name, "--station", "loop", *shared)) for name in "AB"]
        assert json.loads(interlock("field", path, "--json", *shared).stdout)["passed"]
        assert [channel.wait(30) for channel in channels] == [0, 0]

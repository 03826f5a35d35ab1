"""Twin networks: every frame goes over two brokers, and either one is enough."""

import os
import signal

import psutil
import pytest

from benchmarks.brokers import stock_mosquitto
from interlock import InputError
from scenarios import load_scenario, run_live, run_virtual, send_step
from tests.helpers import notices, states, write
from tests.scenarios.live.tools import PATIENCE_S, Output, same, started


@pytest.mark.parametrize(("victim", "speed"), [("L", None), ("R", 1)])
def test_killing_either_of_two_brokers_costs_nothing(tmp_path, mosquitto, victim, speed):
    steps = f"at: 0, set: 1RA \n at: {3 if speed else 150}, set: 4R"
    scenario = load_scenario(write(tmp_path, steps, architecture="2oo2", duration=4 if speed else 160, cycle_ms=500))
    with stock_mosquitto() as second:
        brokers = {"L": mosquitto, "R": second}

        def kill_at_proceed(entry):
            if getattr(entry, "state", "") == "caution" and entry.subject == "signal 1R":
                os.kill(brokers[victim][1], signal.SIGKILL)

        live = run_live(scenario, speed=speed, broker=[url for url, _ in brokers.values()], listener=kill_at_proceed)
    virtual = run_virtual(scenario)
    assert (live.events, live.threats) == (virtual.events, virtual.threats)
    assert notices(live, "process") == [f"the broker of network {victim} is not reachable"]


def test_two_embedded_brokers_fail_in_turn_and_then_together(tmp_path):
    steps = """
        at: 0, set: 1RA
        at: 1, fault: broker-crash, network: L, for: 1
        at: 3, fault: broker-crash, network: R
        at: 0.5, until: 4.9, expect: {system: normal, signal 1R: proceed}
        at: 5, fault: broker-crash, network: L
    """
    scenario, brokers = load_scenario(write(tmp_path, steps, architecture="2oo2", duration=6, networks=2)), []

    def watch(_, pids):
        brokers.extend(psutil.Process(pid) for name, pid in pids.items() if name.startswith("broker"))

    live = run_live(scenario, on_start=watch)
    same(live, run_virtual(scenario))
    assert (len(brokers), states(live, "system")) == (2, ["normal", "safe-stop"])


def test_a_station_that_is_up_is_worked_over_whichever_network_is_left(tmp_path):
    with started("up", "--arch", "2oo2", "--cycle-ms", 500, "--networks", 2) as up:
        output = Output(up.stdout)
        output.wait_for("system +normal")
        assert send_step("fault: broker-crash, network: L").accepted
        with pytest.raises(InputError, match="Add 'for: SECONDS'"):
            send_step("fault: broker-crash, network: R")
        assert send_step("repair: broker").accepted
        output.wait_for("network L is back")
        assert send_step("expect: {system: normal}").accepted
        up.send_signal(signal.SIGHUP)
        assert up.wait(PATIENCE_S) == 129
    assert not any((tmp_path / "state").iterdir())

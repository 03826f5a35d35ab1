"""`up`, `send` and nodes by hand, on a line."""

import json
import os
import shlex
import signal
from contextlib import ExitStack

import psutil
import pytest

from interlock import InputError
from scenarios import load_scenario, run_virtual, send_step
from scenarios.line.files.steps import LineStepReader
from scenarios.result import result_from_json
from tests.helpers import interlock
from tests.scenarios.live.line.tools import write_line
from tests.scenarios.live.tools import PATIENCE_S, Output, ends, same, started, until


@pytest.mark.long
def test_a_line_stays_up_and_takes_steps(tmp_path):
    write_line(tmp_path)
    options = "--timetable", "times.csv", "--cycle-ms", 500, "--by-hand", "B/A", "--no-panel"
    with started("up", "pair.yaml", *options, cwd=tmp_path) as up:
        output = Output(up.stdout)
        setter = int(output.wait_for(r"setter (\d+)")[1])
        setting, _, *command = shlex.split(output.wait_for(r"It waits for channel B/A: (.*)")[1])
        with started(*command, env=os.environ | dict([setting.split("=", 1)]), cwd=tmp_path):
            until(has_begun)
            assert send_step("set: B/1RA").accepted
            assert "route 1RA is not free" in send_step("set: B/1RB").reason
            assert "takes no command from the station" in send_step("cancel: B/1RA, by: station").reason
            assert send_step("expect: {relay B/1RA.HR: 1, output A-B/1R.HR: 1, system A: normal}").accepted
            assert send_step("expect: {signal B/1R: stop}").reason == "signal B/1R is caution"
            with pytest.raises(InputError, match="a step says where it acts"):
                send_step("set: 1RA")

            os.kill(setter, signal.SIGKILL)
            output.wait_for("setter +stopped")
            assert send_step("repair: setter").accepted
            output.wait_for("setter +running")

            assert send_step("fault: broker-crash, station: A").accepted
            output.wait_for("system A +safe-stop")
            assert send_step("expect: {system B: normal}").accepted
            children = psutil.Process(up.pid).children()
            up.send_signal(signal.SIGINT)
            assert (up.wait(PATIENCE_S), len(children), up.stderr.read().strip()) == (130, 4, "")
        assert all(map(ends, children))
    assert not any((tmp_path / "state").iterdir())


def has_begun():
    try:
        return send_step("expect: {system B: normal}").accepted
    except InputError as error:
        if "has not begun: it waits for" not in error.message:
            raise
        return False


@pytest.mark.long
def test_nodes_started_by_hand_run_a_scenario_and_then_end(tmp_path, mosquitto):
    steps = (
        "at: 2, fault: setter-crash, for: 7 \n at: 15, fault: crash, channel: B/A \n"
        "at: 19, fault: broker-crash, station: A"
    )
    path = write_line(tmp_path, steps, ("1oo1", "coded"), duration=20)
    shared, line = ["--broker", mosquitto[0], "--run", "by-hand"], ["--line", tmp_path / "pair.yaml", "--cycle-ms=1000"]
    with ExitStack() as stack:
        commands = [["channel", "A/A", *line], ["channel", "B/A", *line], ["setter", path]]
        nodes = [stack.enter_context(started(*each, *shared)) for each in commands]
        result = result_from_json(json.loads(interlock("field", path, "--json", *shared).stdout))
        assert [each.wait(PATIENCE_S) for each in nodes] == [0, 0, 0]
    same(result, run_virtual(load_scenario(path)))


@pytest.mark.long
@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("channel B --line valley", "Write it as Alder/A"),
        ("channel Elm/B --line valley", "unknown station 'Elm'"),
        ("setter failover", "only a line has a route setter"),
        ("up loop --timetable single-line", "is for a line"),
        ("up valley --by-hand B", "unknown channel 'B'"),
    ],
)
def test_what_cannot_be_started(command, words):
    done = interlock(*command.split(), "--broker=mqtt://127.0.0.1:1", "--run=none")
    assert (done.returncode, words in done.stderr) == (2, True)


def test_a_fault_given_by_hand_has_the_number_that_it_gets_in_the_saved_scenario(tmp_path):
    fault = "fault: corrupt, section: A-B, rate: 0.5"
    reader = LineStepReader(load_scenario(write_line(tmp_path)), 0)
    reader.read_one("expect: {system A: normal}")
    with pytest.raises(InputError):
        reader.read_one("set: A/9X")
    assert reader.read_one(fault).action == load_scenario(write_line(tmp_path, f"at: 1, {fault}")).steps[0].action

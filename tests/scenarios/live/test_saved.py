"""A live session that is saved as a scenario tells the same story in virtual time."""

import json
import os
import re
import shlex
import signal
from contextlib import contextmanager
from functools import partial

import psutil
import pytest

from interlock import InputError
from scenarios import load_scenario, open_journal, run_virtual, send_step
from scenarios.files.steps import StepReader
from scenarios.journal.by_hand import scenario_by_hand
from scenarios.journal.recorder import Recorder
from scenarios.journal.recording import Recording
from scenarios.virtual import World
from tests.helpers import history, load, states, write
from tests.interlock_ui.panel.tools import Client
from tests.scenarios.live.line.tools import write_line
from tests.scenarios.live.tools import KEY, PATIENCE_S, Output, started, until

TOLD = ("event", "step", "fault", "refused", "held", "alarm", "hazard", "threats")


def story(journal, stop):
    return [line for line in journal.lines(0, stop) if line["type"] in TOLD]


def tells_the_same(folder, text, live):
    """Every state, reason, alarm and count of frames, in its cycle. Returns the saved scenario's result."""
    (folder / "saved.yaml").write_text(text, encoding="utf-8")
    (folder / "saved.jsonl").unlink(missing_ok=True)
    result = run_virtual(load_scenario(folder / "saved.yaml"), journal=folder / "saved.jsonl")
    assert story(open_journal(folder / "saved.jsonl"), result.simulated_s) == story(live, result.simulated_s)
    assert result.passed
    assert any(check.subject.startswith("system") for check in result.checks)
    return result


def saved(journal):
    return scenario_by_hand(journal.head, journal.by_hand, journal.stop, journal.line)


class Session:
    def __init__(self, process, journal):
        self.process, self._journal, self.output = process, journal, Output(process.stdout)

    def pid(self, name):
        return int(self.output.wait_for(rf"Process ids: (?:.*, )?{name} (\d+)")[1])

    def of_a_scenario(self):
        """A way to send it steps, and its processes. `run` does not print the name that it gives its nodes."""
        broker, listed = self.output.wait_for(r"Live, over (\S+)\. Process ids: (.*)").groups()
        pids = {name: int(pid) for name, pid in re.findall(r"([\w/]+) (\d+)", listed)}
        run = next(each[6:] for each in psutil.Process(pids["field"]).cmdline() if each.startswith("--run="))
        return partial(send_step, broker=broker, run=run), pids

    def end(self):
        self.process.send_signal(signal.SIGINT)
        assert self.process.wait(PATIENCE_S) == 130
        return open_journal(self._journal)


@contextmanager
def session(tmp_path, *command):
    with started(*command, "--journal", tmp_path / "live.jsonl", cwd=tmp_path) as process:
        yield Session(process, tmp_path / "live.jsonl")


def refuse(step):
    with pytest.raises(InputError):
        send_step(step)


def test_a_fault_that_is_refused_uses_up_no_number():
    reader = StepReader.beside(load([], architecture="2oo3"))
    with pytest.raises(InputError):
        reader.read_one("fault: drop, rate: 35")
    in_a_file = load("at: 1, fault: drop, rate: 0.35", architecture="2oo3").steps[0]
    assert reader.read_one("fault: drop, rate: 0.35").action == in_a_file.action


@pytest.mark.long
def test_a_kill_while_a_repaired_channel_joins(tmp_path):
    with session(tmp_path, "up", "--cycle-ms", 500) as live:
        panel = Client(live.output.wait_for(r"Panel: (\S+)")[1])
        assert send_step("fault: crash, channel: B").accepted
        assert send_step("repair: B").accepted
        live.output.wait_for("channel B +joining")
        assert send_step("fault: crash, channel: C").accepted
        live.output.wait_for("system +safe-stop")
        assert send_step("expect: {system: safe-stop}").accepted
        text, journal = panel.get("scenario")["text"], live.end()
    assert states(tells_the_same(tmp_path, text, journal), "system") == ["normal", "degraded", "safe-stop"]


@pytest.mark.long
@pytest.mark.parametrize("architecture", ["2oo3", "2x2oo2"])
def test_refusals_rates_kills_and_repairs(tmp_path, architecture):
    with session(tmp_path, "up", "--cycle-ms", 500, "--arch", architecture, "--seed", 3) as live:
        first = live.pid("B")
        panel = Client(live.output.wait_for(r"Panel: (\S+)")[1])
        assert send_step("set: 1RA").accepted
        assert not send_step("set: 1RB").accepted
        refuse("fault: drop, rate: 35")
        refuse("fault: broker-crash")
        assert send_step("fault: corrupt, from: field, to: A, rate: 0.2, for: 3").accepted
        assert send_step("fault: repeat, rate: 0.3").accepted
        os.kill(first, signal.SIGKILL)
        live.output.wait_for("system +degraded")
        assert send_step("repair: all").accepted
        live.output.wait_for("system +normal")
        assert send_step("fault: crash, channel: C, for: 1").accepted
        live.output.wait_for("system +degraded")
        live.output.wait_for("system +normal")
        assert send_step("fault: broker-crash, for: 2").accepted
        live.output.wait_for("the broker is back")
        assert send_step("expect: {system: safe-stop}").accepted
        assert send_step("reset: system").accepted
        live.output.wait_for("system +normal")
        text, journal = panel.get("scenario")["text"], live.end()
    tells_the_same(tmp_path, text, journal)
    with started("replay", tmp_path / "live.jsonl", "--json") as replay:
        text = Client(json.loads(replay.stdout.readline())["panel"]).get("scenario")["text"]
    result = tells_the_same(tmp_path, text, journal)
    assert any(counts["repetition"] for counts in result.threats.values())


@pytest.mark.long
def test_a_channel_that_is_killed_and_started_again_by_hand(tmp_path):
    with session(tmp_path, "up", "--cycle-ms", 500, "--by-hand", "C", "--no-panel") as live:
        setting, _, *command = shlex.split(live.output.wait_for(r"It waits for channel C: (.*)")[1])
        environment = os.environ | dict([setting.split("=", 1)])
        with started(*command, env=environment):
            live.output.wait_for("system +normal")
        with started(*command, env=environment):
            live.output.wait_for("system +normal")
            journal = live.end()
    assert "This host could not keep the pace" not in live.output.whole()
    assert states(tells_the_same(tmp_path, saved(journal), journal), "system") == ["normal", "degraded", "normal"]


@pytest.mark.long
def test_on_top_of_a_scenario_that_plays_live(tmp_path, monkeypatch):
    monkeypatch.setenv("INTERLOCK_KEY", KEY)
    steps = "at: 500, fault: hang, channel: A \n at: 0, set: 1RA \n at: 0.2, fault: repeat, rate: 0.4"
    path = write(tmp_path, steps, architecture="2oo3", duration=600, cycle_ms=500)
    with session(tmp_path, "run", path, "--speed", 1) as live:
        send, _ = live.of_a_scenario()
        live.output.wait_for("FAULT")
        assert send("fault: insert, rate: 0.4").accepted
        assert send("fault: crash, channel: B, for: 1").accepted
        live.output.wait_for("system +degraded")
        live.output.wait_for("system +normal")
        journal = live.end()
    tells_the_same(tmp_path, saved(journal), journal)


@pytest.mark.long
def test_on_a_line_with_its_route_setter(tmp_path, monkeypatch):
    monkeypatch.setenv("INTERLOCK_KEY", KEY)
    steps = "at: 0, fault: setter-crash, for: 1 \n at: 500, fault: drop, section: A-B"
    path = write_line(tmp_path, steps, ("2oo3", "1oo1"), cycle_ms=500, duration=600)
    with session(tmp_path, "run", path, "--speed", 1) as live:
        send, pids = live.of_a_scenario()
        live.output.wait_for("setter-crash ends")
        with pytest.raises(InputError):
            send("fault: repeat, station: A, rate: 35")
        os.kill(pids["A/B"], signal.SIGKILL)
        live.output.wait_for("system A +degraded")
        assert send("fault: repeat, station: A, rate: 0.3").accepted
        assert send("fault: repeat, section: A-B, rate: 0.3").accepted
        assert send("repair: A/B").accepted
        live.output.wait_for("system A +normal")
        until(lambda: send("expect: {signal A/1R: proceed}").accepted)
        journal = live.end()
    assert states(tells_the_same(tmp_path, saved(journal), journal), "system A") == ["normal", "degraded", "normal"]


@pytest.mark.long
def test_a_route_setter_that_is_killed_from_outside(tmp_path):
    write_line(tmp_path)
    with session(tmp_path, "up", "pair.yaml", "--timetable", "times.csv", "--cycle-ms", 500, "--json") as live:
        said = json.loads(live.output.wait_for(r"\{.*")[0])
        assert send_step("fault: repeat, station: A, rate: 0.3").accepted
        os.kill(said["pids"]["setter"], signal.SIGKILL)
        until(lambda: send_step("expect: {setter: stopped}").accepted)
        assert send_step("repair: setter").accepted
        until(lambda: send_step("expect: {setter: running}").accepted)
        text, journal = Client(said["panel"]).get("scenario")["text"], live.end()
    (tmp_path / "saved.yaml").write_text(text, encoding="utf-8")
    seen = [(it["t"], it["state"]) for it in journal.lines() if it.get("subject") == "setter"]
    assert history(run_virtual(load_scenario(tmp_path / "saved.yaml")), "setter") == seen


def test_the_scenario_s_own_steps_are_kept_with_their_dice(tmp_path):
    steps = """
        at: 9, fault: hang, channel: A
        at: 0.25, fault: repeat, rate: 0.4
        at: 0, until: 10, expect: {relay 1RB.HR: 0}
        at: 4, set: 1RA
    """
    scenario = load_scenario(write(tmp_path, steps, architecture="2oo3"))
    step = StepReader.beside(scenario).read_one("fault: insert, rate: 0.4")
    with Recording(scenario, "virtual", tmp_path / "run.jsonl") as recording:
        world = World(scenario, recorder=Recorder(scenario, recording.hear))
        for cycle in range(61):
            if cycle == 20:
                world.field.give(step.action, step.text)
            world.step()
    journal = open_journal(tmp_path / "run.jsonl")
    tells_the_same(tmp_path, saved(journal), journal)


def test_a_run_that_its_scenario_explains_has_nothing_to_save(tmp_path):
    run_virtual(load("at: 1, fault: crash, channel: B, for: 1", architecture="2oo3"), journal=tmp_path / "run.jsonl")
    assert open_journal(tmp_path / "run.jsonl").by_hand == []


@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_silent_process_is_no_fault_and_no_repair_ends_it(shortcuts):
    """A silent channel is cut out in the third cycle, and one that joins counts after five that agree."""
    steps = """
        at: 1, process: B, to: silent
        at: 2, repair: B
        at: 1.2, until: 3.9, expect: {channel B: cut-out}
        at: 4, process: B, to: running
        at: 5, expect: {system: normal}
        at: 6, process: B, to: silent
        at: 7, process: A, to: restarted
    """
    result = run_virtual(load(steps, architecture="2oo3"), shortcuts=shortcuts)
    assert (result.failures, result.failovers) == ([], [])
    assert [(stop.cause, stop.reason) for stop in result.stops] == [
        ("host", "channel A's process has been started again")
    ]


def test_two_faults_cannot_have_one_number(tmp_path):
    with pytest.raises(InputError, match="fault number 2, and so is an earlier one"):
        load("at: 1, fault: drop, number: 2 \n at: 2, fault: drop")
    with pytest.raises(InputError, match="fault number 2, and so is an earlier one"):
        load_scenario(
            write_line(tmp_path, "at: 1, fault: drop, section: A-B, number: 2 \n at: 2, fault: drop, station: A")
        )
    with pytest.raises(InputError, match="only for a scenario file"):
        StepReader.beside(load([])).read_one("fault: drop, number: 2")


def test_a_line_keeps_the_keys_that_choose_and_delay_its_trains(tmp_path):
    keys = {"delays": "{share: 0.5, most: 90}", "last_train": "'7:30'", "day": "Mon"}
    scenario = load_scenario(write_line(tmp_path, duration=1, **keys))
    run_virtual(scenario, journal=tmp_path / "run.jsonl")
    (tmp_path / "saved.yaml").write_text(saved(open_journal(tmp_path / "run.jsonl")), encoding="utf-8")
    again = load_scenario(tmp_path / "saved.yaml")
    assert (again.delays, again.last_train, again.day) == ((0.5, 90), "7:30", "Mon")

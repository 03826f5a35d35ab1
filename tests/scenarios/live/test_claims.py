"""A second node of one name is refused, and the first goes on undisturbed."""

import asyncio
import json
import os
import signal
from contextlib import ExitStack

import pytest

from channels.mqtt.address import parse_address
from channels.mqtt.loop import run_to_end
from interlock import InputError
from scenarios import open_journal, send_step
from tests.helpers import interlock
from tests.scenarios.live.line.tools import write_line
from tests.scenarios.live.tools import KEY, PATIENCE_S, Output, started, until


@pytest.fixture
def shared(mosquitto, monkeypatch):
    monkeypatch.setenv("INTERLOCK_KEY", KEY)
    return "--broker", mosquitto[0], "--run", "yard", "--cycle-ms", 1000


def is_refused(*command, **options):
    with started(*command, **options) as second:
        return second.wait(PATIENCE_S) == 2 and "is already up under the name yard" in second.stderr.read()


def elsewhere(tmp_path):
    return os.environ | {"INTERLOCK_STATE": str(tmp_path / "other")}


def is_undisturbed(up, journal):
    up.send_signal(signal.SIGINT)
    assert up.wait(PATIENCE_S) == 130
    lines = list(open_journal(journal).lines())
    troubles = [each for each in lines if each["type"] == "alarm" or any(each.get("counts", {}).values())]
    return not troubles and {each["state"] for each in lines if each.get("subject", "")[:6] == "system"} == {"normal"}


@pytest.mark.long
def test_a_second_up_is_refused(tmp_path, shared):
    command = "up", "--arch", "2oo2", "--no-panel", "--journal", tmp_path / "run.jsonl", "--force", *shared
    with started(*command) as up:
        Output(up.stdout).wait_for("system +normal")
        assert is_refused(*command, env=elsewhere(tmp_path))
        assert send_step("expect: {system: normal}").accepted
        assert is_undisturbed(up, tmp_path / "run.jsonl")


@pytest.mark.long
def test_so_is_a_second_node_of_a_line_by_hand(tmp_path, shared):
    write_line(tmp_path, architectures=("2oo2", "1oo1"))
    line, journal = tmp_path / "pair.yaml", tmp_path / "run.jsonl"
    with started("up", line, "--no-panel", "--journal", journal, "--json", *shared) as up:
        assert json.loads(up.stdout.readline())["run"] == "yard"
        assert is_refused("up", line, *shared, env=elsewhere(tmp_path))
        assert is_refused("field", "--line", line, "--journal", journal, "--force", *shared)
        assert is_refused("field", "--station", "loop", *shared)
        assert is_refused("channel", "A/B", "--line", line, *shared)
        assert is_refused("setter", line, *shared[:4])
        assert send_step("expect: {system A: normal, setter: running}").accepted
        assert is_undisturbed(up, journal)


@pytest.mark.long
def test_a_station_that_was_killed_can_be_started_again(tmp_path, shared):
    for _ in range(2):
        with started("up", "--arch", "2oo2", "--no-panel", *shared) as up:
            Output(up.stdout).wait_for("system +normal")
            assert is_refused("channel", "B", "--station", "loop", "--arch", "2oo2", *shared)
            assert send_step("expect: {system: normal}").accepted
            up.kill()


@pytest.mark.long
def test_of_two_that_are_started_together_one_stays_up(tmp_path, shared):
    with ExitStack() as stack:
        command = "up", "--arch", "2oo2", "--no-panel", *shared
        both = [stack.enter_context(started(*command, env=each)) for each in (os.environ, elsewhere(tmp_path))]
        (refused,) = until(lambda: [each for each in both if each.poll() is not None])
        both.remove(refused)
        Output(both[0].stdout).wait_for("system +normal")
        assert refused.returncode == 2
        assert send_step("expect: {system: normal}", broker=shared[1], run="yard").accepted


def test_of_claims_that_are_made_together_one_holds(mosquitto):
    from scenarios.live.claim import IfTaken, claimed
    from scenarios.live.envelope import Post

    async def claim(outcomes, done):
        try:
            async with claimed(Post("yard", b""), "A", "a channel A", [parse_address(mosquitto[0])], IfTaken.REFUSE):
                outcomes.put_nowait("holds")
                await done.wait()
        except InputError:
            outcomes.put_nowait("refused")

    async def together():
        outcomes, done = asyncio.Queue(), asyncio.Event()
        async with asyncio.timeout(PATIENCE_S), asyncio.TaskGroup() as tasks:
            for _ in range(3):
                tasks.create_task(claim(outcomes, done))
            found = [await outcomes.get() for _ in range(3)]
            done.set()
        return sorted(found)

    assert run_to_end(together()) == ["holds", "refused", "refused"]


def test_a_second_up_from_the_same_state_folder_is_refused_before_it_opens_a_journal(tmp_path):
    (tmp_path / "state").mkdir()
    (tmp_path / "state" / "yard.json").write_text(json.dumps({"pid": os.getpid(), "brokers": []}))
    (tmp_path / "run.jsonl").write_text("of the first")
    done = interlock("up", "--run", "yard", "--journal", tmp_path / "run.jsonl", "--force")
    assert (done.returncode, (tmp_path / "run.jsonl").read_text()) == (2, "of the first")

"""`up` and `send`, as a person uses them. Half-second cycles give deadlines that a busy machine can keep."""

import json
import os
import shlex
import signal
import stat
import subprocess
from pathlib import Path

import psutil
import pytest

from benchmarks.brokers import free_port
from interlock import InputError
from scenarios import send_step
from scenarios.live.envelope import Label
from tests.helpers import interlock
from tests.scenarios.live.tools import KEY, PATIENCE_S, Output, Tap, ends, started, until

UP = ("up", "--cycle-ms", 500)


@pytest.mark.long
def test_a_station_takes_steps_from_the_holder_of_its_key_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("INTERLOCK_LOG", "debug")
    with started(*UP, "--run", "desk", stderr=subprocess.STDOUT) as up:
        output = Output(up.stdout)
        broker = output.wait_for(r"Live, over (\S+)\.")[1]
        key_file = tmp_path / "state" / "desk.key"
        key, children = key_file.read_text().strip(), psutil.Process(up.pid).children()
        assert stat.S_IMODE(key_file.stat().st_mode) == 0o600
        assert not any(key in " ".join(child.cmdline()) for child in children)

        with Tap(broker) as tap:
            accepted = interlock("send", "set", "1RA", "--json")
            assert (accepted.returncode, json.loads(accepted.stdout)["accepted"]) == (0, True)
            recorded = until(lambda: tap.labelled(Label.COMMAND))[0]
            refused = interlock("send", "set: 1RB")
            assert (refused.returncode, "route 1RA is not free" in refused.stdout) == (1, True)
            assert "it holds" in interlock("send", "expect", "signal", "1R", "proceed").stdout
            assert send_step("expect: {signal 1R: stop}").reason == "signal 1R is caution"
            for step, words in [
                ("set: 9X", "unknown route '9X'"),
                ("at: 1, set: 1RA", "takes no 'at'"),
                ("set: [", "the step"),
                ("x" * 3000, "longer than"),
                ("fault: broker-crash", "Add 'for: SECONDS'"),
            ]:
                with pytest.raises(InputError, match=words):
                    send_step(step)

            from_afar = ("send", "fault: crash, channel: A", "--broker", broker, "--run", "desk")
            with started(*from_afar, env=os.environ | {"INTERLOCK_KEY": KEY}) as wrong_key:
                no_key = interlock(*from_afar)
                assert (no_key.returncode, "INTERLOCK_KEY: is not set" in no_key.stderr) == (2, True)
                assert send_step("cancel: 1RA").accepted
                tap.send(*recorded)
                until(lambda: tap.heard.count(recorded) > 1)
                assert (wrong_key.wait(PATIENCE_S), "does not answer" in wrong_key.stderr.read()) == (2, True)

        monkeypatch.setenv("INTERLOCK_KEY_FILE", str(key_file))
        assert send_step("expect: {signal 1R: stop, system: normal}", broker=broker, run="desk").accepted
        up.send_signal(signal.SIGINT)
        assert up.wait(PATIENCE_S) == 130
        assert all(map(ends, children))
        text = output.whole()
    assert text.count("set route 1RA") == 1
    assert not any(word in text + accepted.stderr for word in (key, "FAULT", "Traceback"))
    assert not any((tmp_path / "state").iterdir())


@pytest.mark.long
def test_a_channel_by_hand_is_waited_for_and_rejoins_after_a_kill(capsys):
    with started(*UP, "--by-hand", "C", "--listen", f"127.0.0.1:{free_port()}") as up:
        output = Output(up.stdout)
        setting, _, *command = shlex.split(output.wait_for(r"It waits for channel C: (.*)")[1])
        with started(*command, env=os.environ | {"INTERLOCK_KEY": KEY}) as stranger:
            Output(stranger.stderr).wait_for("the same INTERLOCK_KEY")
            with pytest.raises(InputError, match=r"waits for channel .*C"):
                send_step("set: 1RA")
            stranger.kill()
        environment = os.environ | dict([setting.split("=", 1)])
        with started(*command, env=environment):
            output.wait_for("system +normal")
            assert send_step("set: 1RA").accepted
        output.wait_for("channel C +cut-out")
        with started(*command, env=environment):
            output.wait_for("system +normal")
            children = psutil.Process(up.pid).children()
            up.terminate()
            assert up.wait(PATIENCE_S) == 143
        assert all(map(ends, children))
        assert output.whole().count("signal 1R") == 1
    assert capsys.readouterr().out == ""


def test_a_station_whose_launcher_is_killed_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("INTERLOCK_KEY", KEY)
    with started(*UP, "--arch", "1oo1", "--json") as up:
        said = json.loads(up.stdout.readline())
        children = {name: psutil.Process(pid) for name, pid in said["pids"].items()}
        assert said["key_file"] is None
        assert not any(KEY in path.read_text() for path in (tmp_path / "state").iterdir())
        assert "INTERLOCK_KEY" not in children["broker"].environ()
        assert send_step("expect: {system: normal}").accepted
    assert all(map(ends, children.values()))
    with pytest.raises(InputError, match="no station is up"):
        send_step("set: 1RA")
    assert not any((tmp_path / "state").iterdir())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--by-hand", "D"], "unknown channel 'D'"),
        (["--speed", "max"], "Give a number"),
        (["--networks", "2", "--broker", "mqtt://127.0.0.1:1"], "Give a second broker"),
    ],
)
def test_options_that_cannot_be_used(options, words):
    done = interlock("up", *options)
    assert (done.returncode, words in done.stderr) == (2, True)


def test_a_port_that_is_taken_is_reported(mosquitto):
    done = interlock("up", "--listen", mosquitto[0])
    assert (done.returncode, "address already in use" in done.stderr) == (2, True)
    assert not Path(os.environ["INTERLOCK_STATE"]).exists()

"""Each channel on a host of its own, made of a network namespace. The machine's own namespace is never touched."""

import re
import shutil
import subprocess
from contextlib import ExitStack, contextmanager

import pytest

from benchmarks.brokers import MOSQUITTO
from tests.helpers import interlock, write
from tests.scenarios.live.tools import KEY, PATIENCE_S, Output, started

SETTINGS = {"architecture": "2oo3", "duration": 6, "cycle_ms": 500}
STEPS = ["at: 0, set: 1RA", "at: 5, set: 4R"]


@contextmanager
def host():
    """A namespace with no name, which goes when its last process does. Yields that process's id."""
    for tool in ("unshare", "nsenter", "ip"):
        if not shutil.which(tool):
            pytest.skip(f"network namespaces cannot be made: {tool} is not installed")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(["unshare", "--net", "sh", "-c", "echo made; exec cat"], text=True, **pipes) as holder:
        if not holder.stdout.readline():
            pytest.skip(f"network namespaces cannot be made: {holder.stderr.read().strip()}")
        yield holder.pid


def inside(pid):
    return ["nsenter", f"--net=/proc/{pid}/ns/net"]


def ip(pid, *commands):
    batch = "\n".join(commands) + "\n"
    return subprocess.run([*inside(pid), "ip", "-batch", "-"], input=batch, text=True, capture_output=True, check=False)


def events(timeline):
    pattern = r"^ *([\d.]+)  (system|(?:channel|signal|route|lock|points) \w+) +([\w-]+)"
    return re.findall(pattern, timeline, re.MULTILINE)


@pytest.mark.long
def test_a_pulled_cable_is_a_drop_in_both_directions(tmp_path, monkeypatch, needs_mosquitto):
    monkeypatch.setenv("INTERLOCK_KEY", KEY)
    (tmp_path / "mosquitto.conf").write_text("user root\nlistener 1883 0.0.0.0\nallow_anonymous true\n")
    with ExitStack() as stack:
        hub, *hosts = [stack.enter_context(host()) for _ in range(4)]
        for net, (name, pid) in enumerate(zip("ABC", hosts, strict=True)):
            if why := ip(hub, f"link add to{name} type veth peer name cable netns {pid}").stderr:
                pytest.skip(f"network namespaces cannot be joined: {why.strip()}")
            ip(
                hub, "link set lo up", f"addr add 10.0.{net}.1/24 dev to{name}", f"link set to{name} up"
            ).check_returncode()
            ip(pid, f"addr add 10.0.{net}.2/24 dev cable", "link set cable up").check_returncode()
        command = [*inside(hub), MOSQUITTO, "-c", tmp_path / "mosquitto.conf"]
        broker = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        stack.callback(broker.kill)
        Output(broker.stderr).wait_for("running")
        for net, (name, pid) in enumerate(zip("ABC", hosts, strict=True)):
            options = ["--station", "loop", "--cycle-ms", 500, "--run", "hosts", "--broker", f"10.0.{net}.1"]
            stack.enter_context(started("channel", name, *options, inside=inside(pid)))
        options = ["--speed", 1, "--run", "hosts", "--broker", "127.0.0.1"]
        field = stack.enter_context(started("field", write(tmp_path, STEPS, **SETTINGS), *options, inside=inside(hub)))
        output = Output(field.stdout)
        output.wait_for("signal 1R +caution")
        ip(hub, "link set toB down").check_returncode()
        noticed = float(output.wait_for(r"([\d.]+) +channel B +cut-out")[1])
        assert field.wait(PATIENCE_S) == 0
        live = output.whole()
    # A silent channel is cut out in its third cycle, which tells in which one the cable came out.
    drops = [f"at: {noticed - 1}, fault: drop, {end}: B" for end in ("from", "to")]
    virtual = interlock("run", write(tmp_path, STEPS + drops, **SETTINGS), "--virtual").stdout
    assert events(live) == events(virtual)
    assert "System at the end: degraded" in live

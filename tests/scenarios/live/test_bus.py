"""The bus is an untrusted carrier. A client with no key sends what it likes to a run on the test's own broker.

A listener that does not return holds a run still at a `crash`, because the field waits for the kill. The tests use
that to place their messages between two cycles, however busy the machine is.
"""

import asyncio
import random
import re
import socket
from pathlib import Path

import pytest

from benchmarks.brokers import configured_mosquitto
from channels.mqtt.address import parse_address
from channels.mqtt.clipping import MAX_MESSAGE_BYTES
from channels.mqtt.networks import Networks
from scenarios import load_scenario, run_live, run_virtual
from scenarios.live.envelope import Label
from tests.helpers import states, write
from tests.scenarios.live.tools import PATIENCE_S, Tap, same, until

LARGE = 32 * 2**20


def peak_bytes(pid):
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])


def crash_of(entry):
    return entry.message[-1] if getattr(entry, "kind", "") == "fault" else None


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="peak memory is read from /proc")
@pytest.mark.long
def test_any_bytes_on_any_topic_change_nothing(tmp_path, mosquitto):
    steps = """
        at: 0, set: 1RA
        at: 2, fault: crash, channel: C, for: 1
        at: 4, cancel: 1RA
        at: 5, set: 4R
        at: 8, fault: crash, channel: B
    """
    scenario = load_scenario(write(tmp_path, steps, architecture="2oo3", duration=9))
    dice, pids, peaks = random.Random(1), {}, []
    with Tap(mosquitto[0], echo=False) as tap:

        def topics():
            run = tap.heard[0][0].split("/")[1]
            ends = ["field", "commands", "answers", *(f"{name}/{to}" for name in "ABC" for to in ("peers", "field"))]
            return [f"interlock/{run}/{end}" for end in ends]

        def answer_with_noise(topic, data):
            if data[0] in (Label.BEAT, Label.INPUTS, Label.SNAPSHOT, Label.VERDICT):
                mutated = bytearray(data)
                mutated[dice.randrange(len(data))] ^= dice.randrange(1, 256)
                tap.send(topic, dice.choice([data, data[: dice.randrange(len(data))], bytes(mutated)]))
                tap.send(dice.choice(topics()), dice.choice([data, dice.randbytes(dice.randrange(200))]))
                tap.send(*dice.choice(tap.heard))

        def at_each_crash(entry):
            if crash_of(entry):
                peaks.append([peak_bytes(pids[name]) for name in ("A", "B", "field")])
            if crash_of(entry) == "C":
                until(lambda: len(tap.labelled(Label.BEAT)) >= 20)
                for topic in topics():
                    tap.send(topic, b"")
                    tap.send(topic, bytes(MAX_MESSAGE_BYTES))
                for topic in topics()[:2]:
                    tap.send(topic, bytes(LARGE))
                # These two ask for an answer, which must not crowd a node's own frames out.
                for message in [tap.labelled(Label.HELLO)[0], tap.labelled(Label.ROLL_CALL)[-1]] * 300:
                    tap.send(*message)
                tap.flush()

        tap.on_message = answer_with_noise
        live = run_live(scenario, broker=mosquitto[0], listener=at_each_crash, on_start=lambda _, its: pids.update(its))
    same(live, run_virtual(scenario))
    assert max(after - before for before, after in zip(*peaks, strict=True)) < LARGE / 2


def take_over(port, client_id):
    """Connects under a client's id, so that the broker drops that client."""
    body = b"\0\4MQTT\4\2\0\0" + len(client_id).to_bytes(2) + client_id.encode()
    with socket.create_connection(("127.0.0.1", port), PATIENCE_S) as connection:
        connection.sendall(bytes([0x10, len(body)]) + body)
        assert connection.recv(1) == b"\x20"


def test_a_reconnect_meets_old_retained_messages_and_no_id_is_used_twice(tmp_path, needs_mosquitto):
    steps = "at: 0, set: 1RA \n at: 2, cancel: 1RA \n at: 4, fault: crash, channel: C, for: 1"
    scenario, log = load_scenario(write(tmp_path, steps, architecture="2oo3", duration=7)), tmp_path / "log"

    def ids():
        return re.findall(r"New client connected .* as (interlock\w+)", log.read_text())

    with (
        configured_mosquitto(tmp_path, "allow_anonymous true", f"log_dest file {log}") as port,
        Tap(f"mqtt://127.0.0.1:{port}", echo=False) as tap,
    ):

        def all_answer(since):
            tap.send(*tap.labelled(Label.HELLO)[0])
            tap.send(*tap.labelled(Label.ROLL_CALL)[-1])
            return tap.labelled(Label.WELCOME, since) and len(dict(tap.labelled(Label.PRESENT, since))) == 3

        def reconnect_all(entry):
            if crash_of(entry):
                until(lambda: len(tap.labelled(Label.VERDICT)) >= 3 * 40)
                for topic, data in tap.heard[:]:
                    if int.from_bytes(data[1:5], "little") == 15:  # a cycle in which the signal showed proceed
                        tap.send(topic, data, retain=True)
                tap.flush()
                taken.extend(ids())
                for client_id in taken:
                    take_over(port, client_id)
                until(lambda: len(ids()) >= 2 * len(taken) + 4)
                since = len(tap.heard)
                until(lambda: all_answer(since))

        taken = []
        live = run_live(scenario, broker=f"mqtt://127.0.0.1:{port}", listener=reconnect_all)
    assert states(live, "signal 1R") == ["stop", "caution", "stop"]
    same(live, run_virtual(scenario))
    assert len(set(ids())) == len(ids()) - len(taken)


def test_a_retained_message_never_reaches_a_node(mosquitto):
    async def first_message():
        heard = asyncio.Queue()
        networks = Networks([parse_address(mosquitto[0])], ["interlock/x"], lambda *each: heard.put_nowait(each[2]))
        async with networks.open(needed=1):
            networks.send("interlock/x", b"fresh")
            return await asyncio.wait_for(heard.get(), PATIENCE_S)

    with Tap(mosquitto[0]) as tap:
        tap.send("interlock/x", b"retained", retain=True)
        tap.flush()
    assert asyncio.run(first_message()) == b"fresh"

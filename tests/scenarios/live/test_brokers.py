"""Brokers that are restarted, frozen or strict, and a client that stops reading."""

import asyncio
import contextlib
import socket
import sys

import psutil
import pytest

from benchmarks.brokers import configured_mosquitto, stock_mosquitto
from channels.mqtt import bus, trial
from channels.mqtt.address import Address, parse_address
from channels.mqtt.loop import end_task, run_to_end
from channels.mqtt.networks import Networks, probe
from interlock import InputError
from scenarios import load_scenario, run_live
from scenarios.live.launch.processes import Processes
from tests.helpers import write
from tests.scenarios.live.tools import PATIENCE_S, Tap

CONNACK, REFUSAL = b"\x20\2\0\0", b"\x20\2\0\5"


async def soon(condition):
    async with asyncio.timeout(PATIENCE_S):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.005)


def listening(url, heard):
    return Networks([parse_address(url)], ["x"], lambda network, topic, payload: heard(payload))


@contextlib.asynccontextmanager
async def scripted(attend):
    """A server on loopback, for what Mosquitto cannot be made to say on cue."""

    async def attended(reader, writer):
        with contextlib.closing(writer):
            await reader.read(1000)
            await attend(reader, writer)

    async with await asyncio.start_server(attended, "127.0.0.1", 0) as server:
        yield f"mqtt://127.0.0.1:{server.sockets[0].getsockname()[1]}"


@pytest.mark.parametrize("limit", ["max_packet_size", "message_size_limit"])
def test_a_limit_below_the_run_s_messages_is_named(tmp_path, needs_mosquitto, limit):
    with configured_mosquitto(tmp_path, "allow_anonymous true", f"{limit} 5000") as port:
        addresses = [Address("127.0.0.1", port)]
        run_to_end(trial.try_brokers(addresses, "interlock/x", 4900))
        with pytest.raises(InputError, match=f"drops a message of 5,001 bytes.*{limit}"):
            run_to_end(trial.try_brokers(addresses, "interlock/x", 5001))


@pytest.mark.long
def test_such_a_limit_ends_a_run_with_no_verdict(tmp_path, needs_mosquitto):
    scenario = load_scenario(write(tmp_path, "at: 0, set: 1RA"))
    with (
        configured_mosquitto(tmp_path, "allow_anonymous true", "message_size_limit 110") as port,
        pytest.raises(InputError, match="drops a message"),
    ):
        run_live(scenario, broker=f"mqtt://127.0.0.1:{port}")


def test_an_access_list_that_leaves_the_run_out_is_named(tmp_path, needs_mosquitto, monkeypatch):
    (tmp_path / "acl").write_text("topic readwrite interlock/ours/#\n")
    with configured_mosquitto(tmp_path, "allow_anonymous true", f"acl_file {tmp_path / 'acl'}") as port:
        run_to_end(trial.try_brokers([Address("127.0.0.1", port)], "interlock/ours", 100))
        monkeypatch.setattr(trial, "ECHO_S", 0.2)
        with pytest.raises(InputError, match="read and write interlock/theirs/#"):
            run_to_end(trial.try_brokers([Address("127.0.0.1", port)], "interlock/theirs", 100))


def test_a_refused_subscription_is_named():
    async def refuse(reader, writer):
        writer.write(CONNACK)
        writer.write(b"\x90\3" + (await reader.read(1000))[2:4] + b"\x80")
        await reader.read(1000)

    async def subscribe():
        async with scripted(refuse) as url, listening(url, print).open(needed=1):
            pass

    with pytest.raises(InputError, match="allows no subscription to x"):
        run_to_end(subscribe())


def test_a_login_that_is_refused_later_is_warned_of_once(monkeypatch):
    said, answers = [], [CONNACK]
    monkeypatch.setattr(bus, "note", lambda level, event, **details: said.append((level, details.get("cause"))))
    monkeypatch.setattr(bus, "REFUSED_S", 0.01)

    async def once(reader, writer):
        writer.write(answers[-1])
        answers.append(REFUSAL)

    async def stay():
        async with scripted(once) as url, Networks([parse_address(url)], [], print).open(needed=0):
            await soon(lambda: len(answers) > 5)

    run_to_end(stay())
    assert ["Not authorized" in cause for level, cause in said if level == "warning"] == [True]


def test_a_connection_that_is_never_answered_is_closed(monkeypatch):
    monkeypatch.setattr(bus, "TIMEOUT_S", 0.05)
    monkeypatch.setattr(bus, "KEEPALIVE_S", 10 * PATIENCE_S)
    closed = []

    async def say_nothing(reader, writer):
        closed.append(await reader.read())

    async def stay():
        async with scripted(say_nothing) as url:
            async with listening(url, print).open(needed=0):
                await soon(lambda: len(closed) > 1)
            with pytest.raises(InputError, match="connection is taken, and no MQTT broker answers"):
                await probe([parse_address(url)])

    run_to_end(stay())


@pytest.mark.parametrize("answers_first", [False, True])
def test_a_far_end_that_closes_is_tried_again_with_no_time_out(monkeypatch, answers_first):
    monkeypatch.setattr(bus, "TIMEOUT_S", 10 * PATIENCE_S)
    monkeypatch.setattr(bus, "REFUSED_S", 10 * PATIENCE_S)
    tries = []

    async def close(reader, writer):
        if answers_first:
            writer.write(CONNACK)
            await reader.read(1000)
        tries.append(writer)

    async def stay():
        async with scripted(close) as url, listening(url, print).open(needed=0):
            await soon(lambda: len(tries) > 2)
            async with listening(url, print).open(needed=1):
                pass

    with pytest.raises(InputError, match="closed at once"):
        run_to_end(stay())


def answering(code, tries):
    async def answer(reader, writer):
        writer.write(b"\x20\2\0" + bytes([code]))
        tries.append(writer)

    return scripted(answer)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (1, "does not speak this protocol version"),
        (2, "refuses our client id"),
        (3, "the broker is unavailable"),
        (4, "wrong user name or password"),
        (5, "that this user may connect"),
        (77, "a code that MQTT 3.1.1 does not define"),
    ],
)
def test_each_connack_code_has_its_own_message(code, words):
    """The meanings are those of table 3.1 of MQTT 3.1.1."""

    async def connect():
        async with answering(code, []) as url:
            await probe([parse_address(url)])

    with pytest.raises(InputError, match=words) as raised:
        run_to_end(connect())
    assert ("PASSWORD" in raised.value.message) == (code in (4, 5))


def test_a_broker_that_is_unavailable_is_tried_as_often_as_one_that_is_down(monkeypatch):
    monkeypatch.setattr(bus, "REFUSED_S", 10 * PATIENCE_S)
    tries = []

    async def stay():
        async with answering(3, tries) as url, listening(url, print).open(needed=0):
            await soon(lambda: len(tries) > 2)

    run_to_end(stay())
    assert len(tries) > 2


def test_a_restarted_broker_is_subscribed_to_again_and_gets_nothing_stale(needs_mosquitto):
    async def outlive():
        heard = []
        async with contextlib.AsyncExitStack() as stack:
            with stock_mosquitto() as (url, _):
                network = listening(url, heard.append)
                await stack.enter_async_context(network.open(needed=1))
            await soon(lambda: not network.connected)
            network.send("x", b"stale")
            with stock_mosquitto(parse_address(url).port):
                await soon(lambda: network.connected)
                network.send("x", b"fresh")
                await soon(lambda: heard)
        return heard

    assert run_to_end(outlive()) == [b"fresh"]


def test_a_node_can_end_while_a_frozen_broker_takes_nothing(mosquitto, monkeypatch):
    async def fill():
        network = listening(mosquitto[0], print)
        async with network.open(needed=1):
            psutil.Process(mosquitto[1]).suspend()
            network.send("x", bytes(2**25))  # more than the system's buffers hold
            await asyncio.sleep(0)
        return network.connected

    monkeypatch.setattr(bus, "_GOODBYE_S", 0.05)
    assert run_to_end(asyncio.wait_for(fill(), PATIENCE_S)) is False


def test_a_task_that_loses_its_cancellation_is_ended_all_the_same():
    async def deaf():
        with contextlib.suppress(asyncio.CancelledError):
            await asyncio.Event().wait()
        await asyncio.sleep(PATIENCE_S)

    async def end():
        task = asyncio.create_task(deaf())
        await asyncio.sleep(0)
        await end_task(task, 0.01)
        return task.cancelled()

    assert run_to_end(end())


def test_a_fault_in_a_node_s_own_code_is_shown_and_is_no_lost_connection(mosquitto, caplog):
    async def fail_once():
        heard = []
        network = listening(mosquitto[0], lambda payload: heard.append(int(payload)))
        async with network.open(needed=1):
            network.send("x", b"no number")
            network.send("x", b"7")
            await soon(lambda: heard)
        return heard

    assert run_to_end(fail_once()) == [7]
    assert "ValueError" in caplog.text


@pytest.mark.long
def test_the_embedded_broker_drops_a_client_that_stops_reading_and_serves_the_rest():
    code = "import asyncio, channels.mqtt.broker as it; it.STALL_S = 0.2; it.hold_lifeline()"
    with Processes() as processes, socket.socket() as stopped:
        pid = processes.start("broker", [sys.executable, "-c", f"{code}; asyncio.run(it._serve(0, '127.0.0.1'))"])
        port = int(processes.next_report(PATIENCE_S).line)
        stopped.connect(("127.0.0.1", port))
        for packet in (b"\x10\x0d\0\4MQTT\4\2\0\0\0\1s", b"\x82\6\0\1\0\1x\0"):
            stopped.sendall(packet)
            assert stopped.recv(100)

        def is_connected():
            return any(each.raddr == stopped.getsockname() for each in psutil.Process(pid).net_connections())

        assert is_connected()
        with Tap(f"mqtt://127.0.0.1:{port}") as tap:
            for _ in range(200):
                tap.send("x", bytes(2**16))
            tap.flush()
            run_to_end(soon(lambda: not is_connected()))
            tap.send("interlock/y", b"still served")
            run_to_end(soon(lambda: tap.heard))

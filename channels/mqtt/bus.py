"""A node's MQTT connection. MQTT is an untrusted carrier: QoS 0, nothing retained, and a retained message ignored."""

import asyncio
import contextlib
import logging
import math
import secrets
import socket
from collections.abc import AsyncIterator, Callable, Sequence
from typing import Any

import aiomqtt
from aiomqtt.exceptions import MqttConnectError

from channels.mqtt.address import Address
from channels.mqtt.clipping import clip_large_messages
from channels.mqtt.connack import connack_refusal, is_passing, report_wrong_version
from channels.mqtt.credentials import PASSWORD, USER, secret
from channels.mqtt.log import note
from channels.mqtt.loop import end_task
from channels.mqtt.tls import tls_context, tls_refusal
from interlock.errors import InputError

TIMEOUT_S = 5.0
RECONNECT_S = 0.1
REFUSED_S = 2.0
"""After a refused login or subscription. A shared broker may ban a client that tries ten times a second."""
KEEPALIVE_S = 15
"""A connection that has gone dead without a word, as over a pulled cable, is given up within twice this time."""
MAX_UNSENT = 64
MAX_SPARE = 16
_GOODBYE_S = 1.0

_QUICKACK: int | None = getattr(socket, "TCP_QUICKACK", None)  # Linux only
# The library's own log repeats what is reported here as a lost connection.
_LIBRARY_LOG = logging.Logger("aiomqtt", logging.CRITICAL)

_First = asyncio.Future[InputError | None]
"""How the first attempt to connect went."""


class _NoSubscriptionError(aiomqtt.MqttError):
    pass


class _ClosedError(aiomqtt.MqttError):
    def __init__(self) -> None:
        super().__init__("the connection was closed at once")


class Bus:
    def __init__(
        self,
        address: Address,
        topics: Sequence[str],
        on_message: Callable[[str, bytes], None],
        on_change: Callable[[], None] = lambda: None,
    ) -> None:
        self.connected = False
        self._address, self._topics, self._on_message, self._on_change = address, topics, on_message, on_change
        self._unsent: asyncio.Queue[tuple[str, bytes]] = asyncio.Queue(MAX_UNSENT)
        self._user, self._password = address.user or secret(USER), secret(PASSWORD)
        if self._password and not self._user:
            raise InputError(USER, "is not set, and a password needs a user name. Set it.")
        self._tls = tls_context() if address.tls else None
        self._socket: socket.socket | None = None
        self._last_cause = ""

    def send(self, topic: str, payload: bytes, *, spare: bool = False) -> None:
        """Never waits. A message that cannot go now is lost, as it would be stale later.

        A `spare` one is a reply that anybody can provoke with a recording, so it never takes the room that frames need.
        """
        if self.connected and self._unsent.qsize() < (MAX_SPARE if spare else MAX_UNSENT):
            self._unsent.put_nowait((topic, payload))

    async def flush(self) -> None:
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self._unsent.join(), TIMEOUT_S)

    @contextlib.asynccontextmanager
    async def open(self) -> AsyncIterator[_First]:
        """Stays connected, or keeps trying to."""
        first: _First = asyncio.get_running_loop().create_future()
        task = asyncio.create_task(self._stay_connected(first))
        try:
            yield first
        finally:
            await end_task(task, _GOODBYE_S)
            if not task.cancelled():
                task.result()

    async def _stay_connected(self, first: _First) -> None:
        while True:
            pause_s = RECONNECT_S
            try:
                await self._session(first)
            except aiomqtt.MqttError as error:
                refused = isinstance(error, _NoSubscriptionError) or (
                    isinstance(error, MqttConnectError) and not is_passing(error)
                )
                if not first.done():
                    first.set_result(InputError(str(self._address), self._why_not(error)))
                    self._last_cause = str(error)
                if str(error) != self._last_cause:
                    self._last_cause = str(error)
                    # A refusal will not mend itself, and the node would wait for ever without a word.
                    level = "warning" if refused else "debug"
                    note(level, "no connection", broker=str(self._address), cause=self._last_cause)
                pause_s = REFUSED_S if refused else pause_s
            await asyncio.sleep(pause_s)

    def _why_not(self, error: aiomqtt.MqttError) -> str:
        answered = isinstance(error, MqttConnectError | _NoSubscriptionError)
        over_tls = self._tls and not answered and tls_refusal(self._tls.alert or error, self._address)
        return over_tls or _why_not(error)

    async def _session(self, first: _First) -> None:
        client = self._new_client()
        paho = client._client  # aiomqtt has no public way to it
        clip_large_messages(paho)
        report_wrong_version(client)
        _end_waits_on_close(client)
        try:
            async with client:
                # aiomqtt forgets a loss that comes straight after the broker's welcome.
                if (raw := paho.socket()) is None:
                    raise _ClosedError
                self._socket = raw if isinstance(raw, socket.socket) else None
                codes = await client.subscribe([(topic, 0) for topic in self._topics]) if self._topics else ()
                # aiomqtt returns a refusal like any other answer.
                if denied := [topic for topic, code in zip(self._topics, codes, strict=False) if code != 0]:
                    raise _NoSubscriptionError(f"no subscription to {denied[0]}")
                await self._carry(client, first)
        finally:
            # After a time-out aiomqtt leaves the socket open, and a broker that woke up would keep it so for ever.
            paho._sock_close()

    def _new_client(self) -> aiomqtt.Client:
        receive = self._receive

        class Direct(asyncio.Queue[aiomqtt.Message]):
            """Hands each message on at once. The library's iterator would spend a task on each."""

            def put_nowait(self, item: aiomqtt.Message) -> None:
                receive(item)

        return aiomqtt.Client(
            self._address.host,
            self._address.port,
            username=self._user or None,
            password=self._password or None,
            tls_context=self._tls,
            identifier=f"interlock{secrets.token_hex(7)}",  # never shared, and within MQTT's 23 characters
            queue_type=Direct,
            timeout=TIMEOUT_S,
            keepalive=KEEPALIVE_S,
            logger=_LIBRARY_LOG,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )

    async def _carry(self, client: aiomqtt.Client, first: _First) -> None:
        # The iterator yields nothing, and raises when the connection is lost.
        tasks = [asyncio.create_task(self._publish(client)), asyncio.ensure_future(anext(client.messages))]
        self._last_cause = ""
        self._set_connected(True)
        if not first.done():
            first.set_result(None)
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            self._set_connected(False)
            for task in tasks:
                await end_task(task, 0.01)
            await asyncio.gather(*tasks, return_exceptions=True)

    async def _publish(self, client: aiomqtt.Client) -> None:
        while True:
            topic, payload = await self._unsent.get()
            try:
                # A time-out would drop a good connection after a stall of this process. The keep-alive ends a dead one.
                await client.publish(topic, payload, timeout=math.inf)
            finally:
                self._unsent.task_done()

    def _set_connected(self, connected: bool) -> None:
        self.connected = connected
        while not self._unsent.empty():
            self._unsent.get_nowait()
            self._unsent.task_done()
        if self._topics:
            note("info", "connected" if connected else "disconnected", broker=str(self._address))
        self._on_change()

    def _receive(self, message: aiomqtt.Message) -> None:
        # A stock Mosquitto holds a small packet back until the last is acknowledged, which a delayed ACK
        # turns into 40 ms a hop. The kernel forgets this option, so it is set again at each read.
        if _QUICKACK is not None and self._socket is not None:
            with contextlib.suppress(OSError):
                self._socket.setsockopt(socket.IPPROTO_TCP, _QUICKACK, 1)
        if not message.retain and isinstance(message.payload, bytes):
            try:
                self._on_message(message.topic.value, message.payload)
            except Exception as error:
                # aiomqtt would take a fault of ours for a lost connection, and hide it.
                asyncio.get_running_loop().call_exception_handler({"message": "A message failed", "exception": error})


def _end_waits_on_close(client: aiomqtt.Client) -> None:
    """aiomqtt would sit out its time-out for a CONNACK or a SUBACK on a connection that has closed."""
    its_own = client._client.on_disconnect
    assert its_own

    def on_disconnect(*arguments: Any) -> None:
        its_own(*arguments)
        answers: list[asyncio.Future[Any]] = [client._connected, *client._pending_subscribes.values()]
        for answer in answers:
            if not answer.done():
                answer.set_exception(_ClosedError())

    client._client.on_disconnect = on_disconnect


def _why_not(error: aiomqtt.MqttError) -> str:
    if isinstance(error, _NoSubscriptionError):
        return f"the broker allows {error}. Let this user read and write the run's topics."
    if isinstance(error, MqttConnectError):
        return connack_refusal(error)
    if isinstance(error, _ClosedError):
        return "the connection is taken, and closed at once. Check the port, whether it needs mqtts://, and its log."
    if "Operation timed out" in str(error):
        return "the connection is taken, and no MQTT broker answers on it. Check the port, and the broker's own log."
    return f"no MQTT broker answers ({error}). Start one there, or leave --broker out to use the embedded one."

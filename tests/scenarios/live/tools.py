"""Processes to start and to read, and a client that listens in on a test's own broker."""

import re
import subprocess
import threading
import time
from contextlib import contextmanager, suppress

import paho.mqtt.client as paho
import psutil
from paho.mqtt.subscribeoptions import SubscribeOptions

from channels.mqtt.address import parse_address
from scenarios.live.launch.processes import interlock_command

KEY = "a-key-for-the-tests-only"
PATIENCE_S = 60
"""Only a test that fails ever waits this long."""


def same(live, virtual):
    assert live.passed
    for part in ("events", "notices", "failovers", "threats", "hazards"):
        assert getattr(live, part) == getattr(virtual, part)


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found


@contextmanager
def started(*arguments, inside=(), **options):
    command = [*inside, *interlock_command(), *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def ends(process):
    """An orphan that nobody reaps stays a zombie, and has ended all the same."""

    def gone():
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    return until(gone)


class Output:
    """The lines of a process's output, as they come."""

    def __init__(self, stream):
        self.lines, self._next = [], 0
        self._reader = threading.Thread(target=self._read, args=(stream,), daemon=True)
        self._reader.start()

    def wait_for(self, pattern):
        """The next line that matches."""
        while True:
            until(lambda: self._next < len(self.lines) or not self._reader.is_alive())
            assert self._next < len(self.lines), f"no {pattern!r} in:\n{''.join(self.lines)}"
            self._next += 1
            if match := re.search(pattern, self.lines[self._next - 1]):
                return match

    def whole(self):
        self._reader.join(PATIENCE_S)
        return "".join(self.lines)

    def _read(self, stream):
        with suppress(ValueError):  # the test is over, and has closed it
            for line in stream:
                self.lines.append(line)


class Tap:
    """Hears every run's messages. With `echo` off, which needs MQTT 5, it does not hear its own."""

    def __init__(self, url, *, echo=True):
        self.heard, self.on_message = [], lambda topic, data: None
        self._client = client = paho.Client(
            paho.CallbackAPIVersion.VERSION2, protocol=paho.MQTTv311 if echo else paho.MQTTv5
        )
        ready = threading.Event()
        client.on_message, client.on_subscribe = self._hear, lambda *_: ready.set()
        client.connect(*parse_address(url)[:2])
        client.loop_start()
        client.subscribe("interlock/#", options=None if echo else SubscribeOptions(noLocal=True))
        assert ready.wait(PATIENCE_S)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._client.disconnect()
        self._client.loop_stop()

    def send(self, topic, data, *, retain=False):
        self._client.publish(topic, data, retain=retain)

    def flush(self):
        """Returns when the broker has taken all that was sent."""
        self._client.publish("flush", qos=1).wait_for_publish(PATIENCE_S)

    def labelled(self, label, since=0):
        return [(topic, data) for topic, data in self.heard[since:] if data[:1] == bytes([label])]

    def _hear(self, client, userdata, message):
        self.heard.append((message.topic, message.payload))
        self.on_message(message.topic, message.payload)

"""Brokers to measure and to test against."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from scenarios.live.launch.processes import Processes

MOSQUITTO = shutil.which(
    "mosquitto", path=os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/usr/local/sbin"])
)


@contextmanager
def embedded() -> Iterator[str]:
    with Processes() as processes:
        processes.start("broker", [sys.executable, "-m", "channels.mqtt.broker", "0", "127.0.0.1"])
        report = processes.next_report(60)
        assert report and report.line, "the embedded broker did not start"
        yield f"mqtt://127.0.0.1:{int(report.line)}"


@contextmanager
def stock_mosquitto() -> Iterator[tuple[str, int]]:
    """A Mosquitto with no configuration file, which listens on loopback only. Yields its address and process id."""
    assert MOSQUITTO
    with socket.socket() as finder:
        finder.bind(("127.0.0.1", 0))
        port = finder.getsockname()[1]
    with subprocess.Popen(
        [MOSQUITTO, "-p", str(port)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        try:
            while not _listening(port):
                assert process.poll() is None, "Mosquitto did not start"
                time.sleep(0.01)
            yield f"mqtt://127.0.0.1:{port}", process.pid
        finally:
            process.kill()


def _listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0

"""Brokers to measure and to test against."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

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
def stock_mosquitto(port: int = 0) -> Iterator[tuple[str, int]]:
    """A Mosquitto with no configuration file, which listens on loopback only. Yields its address and process id."""
    port = port or free_port()
    with _mosquitto(port, "-p", str(port)) as pid:
        yield f"mqtt://127.0.0.1:{port}", pid


@contextmanager
def configured_mosquitto(folder: Path, *settings: str) -> Iterator[int]:
    """A Mosquitto on loopback with these lines of configuration. Yields its port."""
    port, path = free_port(), folder / "mosquitto.conf"
    # Started by root, it would change to a user who cannot read the folder.
    path.write_text("\n".join(["user root", f"listener {port} 127.0.0.1", *settings, ""]), encoding="utf-8")
    with _mosquitto(port, "-c", str(path)):
        yield port


def free_port() -> int:
    with socket.socket() as finder:
        finder.bind(("127.0.0.1", 0))
        return int(finder.getsockname()[1])


@contextmanager
def _mosquitto(port: int, *options: str) -> Iterator[int]:
    assert MOSQUITTO
    with subprocess.Popen([MOSQUITTO, *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            while not _listening(port):
                assert process.poll() is None, "Mosquitto did not start"
                time.sleep(0.01)
            yield process.pid
        finally:
            process.kill()


def _listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0

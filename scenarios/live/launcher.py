"""Starts a live run's processes, kills and restarts them when the field asks, and leaves none behind."""

import asyncio
import json
import secrets
import sys
from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor

from channels.mqtt.address import Address, parse_address
from channels.mqtt.bus import probe
from interlock.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.live.field_node import START_S
from scenarios.live.pacing import checked_speed
from scenarios.live.processes import Processes, Report, how_it_ended, interlock_command
from scenarios.live.tether import BROKER
from scenarios.result import ENTRIES, Listener, Result, result_from_json

_FIELD = "field"

OnStart = Callable[[str, Mapping[str, int]], None]
"""Gets the broker's address, and the id of each process by name."""


def run_live(
    scenario: Scenario,
    *,
    speed: float | None = None,
    broker: str | None = None,
    listener: Listener | None = None,
    on_start: OnStart | None = None,
) -> Result:
    """Runs a scenario on real processes over MQTT, on the embedded broker unless `broker` gives an address.

    With no `speed`, each cycle starts as soon as the last is complete. With one (1 is real time), deadlines are real.
    """
    speed = None if speed is None else checked_speed(speed)
    address = None if broker is None else parse_address(broker)
    if address:
        # On a thread, because a notebook's own thread already runs an event loop.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, probe(address)).result()
    with Processes() as processes:
        launcher = _Launcher(scenario, speed, address, processes)
        pids = launcher.start_all()
        if on_start:
            on_start(str(launcher.address), pids)
        return launcher.supervise(listener)


class _Launcher:
    def __init__(self, scenario: Scenario, speed: float | None, address: Address | None, processes: Processes) -> None:
        self.address = address or Address("127.0.0.1", 0)
        self._embedded = address is None
        self._scenario, self._speed, self._processes = scenario, speed, processes
        self._run = secrets.token_hex(6)
        self._set_aside: deque[Report] = deque()

    def start_all(self) -> dict[str, int]:
        names = [*[BROKER] * self._embedded, *self._scenario.architecture.channels, _FIELD]
        return {name: self._start(name) for name in names}

    def supervise(self, listener: Listener | None) -> Result:
        processes = self._processes
        while True:
            report = self._set_aside.popleft() if self._set_aside else processes.next_report()
            assert report
            if report.line is None:
                self._on_death(report)
            elif report.name == _FIELD:
                match json.loads(report.line):
                    case {"entry": [kind, fields]} if listener:
                        listener(ENTRIES[kind](**fields))
                    case {"kill": name}:
                        processes.kill(name)
                        processes.tell(_FIELD, done=name)
                    case {"start": name}:
                        # A broker that was given is never ours to kill. The field falls silent instead.
                        if name != BROKER or self._embedded:
                            self._start(name)
                        processes.tell(_FIELD, done=name)
                    case {"error": [place, message]}:
                        raise InputError(place, message)
                    case {"result": result}:
                        return result_from_json(result)

    def _on_death(self, report: Report) -> None:
        how = how_it_ended(report.process)
        if report.name == _FIELD:
            raise InputError("the field's process", f"{how} before the run was over, so there is no result.")
        # A channel ends by itself, with status 0, when the field says that the run is over.
        if report.process.returncode:
            self._processes.tell(_FIELD, died=report.name, how=how)

    def _start(self, name: str) -> int:
        self._processes.kill(name)
        if name == BROKER:
            return self._start_broker()
        scenario = self._scenario
        if name == _FIELD:
            own = ["field", str(scenario.path.absolute()), f"--seed={scenario.seed}", f"--speed={self._speed or 'max'}"]
        else:
            own = ["channel", name, f"--station={scenario.station_path.absolute()}", f"--cycle-ms={scenario.cycle_ms}"]
        shared = [
            f"--arch={scenario.architecture.name}",
            f"--broker={self.address}",
            f"--run={self._run}",
            "--attached",
        ]
        return self._processes.start(name, [*interlock_command(), *own, *shared])

    def _start_broker(self) -> int:
        """After a crash it comes back on the same port."""
        pid = self._processes.start(
            BROKER, [sys.executable, "-P", "-m", "channels.mqtt.broker", str(self.address.port)]
        )
        while (report := self._processes.next_report(START_S)) and report.name != BROKER:
            self._set_aside.append(report)
        if report is None or report.line is None:
            raise InputError("the embedded broker", "did not start. Give another with --broker mqtt://HOST:PORT.")
        self.address = self.address._replace(port=int(report.line))
        return pid

"""Starts a live run's processes, kills and restarts them when the field asks, and leaves none behind."""

import json
import os
import secrets
import sys
from collections import deque
from collections.abc import Callable, Collection, Mapping, Sequence

from channels.mqtt.address import Address, parse_addresses
from channels.mqtt.credentials import KEY, PASSWORD, USER, shared_key
from channels.mqtt.loop import run_to_end
from channels.mqtt.networks import probe
from interlock.arguments import real
from interlock.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.journal.recording import Recording, record
from scenarios.line.scenario import LineScenario
from scenarios.live.envelope import Post
from scenarios.live.launch.processes import Processes, Report, how_it_ended, interlock_command
from scenarios.live.launch.roster import FIELD, node_commands, with_options
from scenarios.live.launch.tether import BROKERS
from scenarios.live.nodes.pacing import START_S, checked_speed
from scenarios.result import ENTRIES, Listener, Result, result_from_json

LOOPBACK = Address("127.0.0.1", 0)

OnStart = Callable[[str, Mapping[str, int]], None]
"""Gets the broker's address (two, with a space between), and the id of each process by name."""


def run_live(
    scenario: Scenario | LineScenario,
    *,
    speed: float | None = None,
    broker: str | Sequence[str] | None = None,
    listener: Listener | None = None,
    on_start: OnStart | None = None,
    journal: str | os.PathLike[str] | Recording | None = None,
) -> Result:
    """Runs a scenario on real processes over MQTT, on the embedded broker unless `broker` gives one address or two.

    With no `speed`, each cycle starts as soon as the last is complete. With one (1 is real time), deadlines are real.
    """
    speed = real(speed, "--speed")
    with record(scenario, "live", journal) as recording, Processes() as processes:
        launcher = Launcher(scenario, speed, broker, processes, recording)
        pids = launcher.start_all()
        if on_start:
            on_start(" ".join(launcher.brokers), pids)
        return launcher.supervise(listener)


class Launcher:
    def __init__(
        self,
        scenario: Scenario | LineScenario,
        speed: float | None,
        broker: str | Sequence[str] | None,
        processes: Processes,
        recording: Recording | None,
        *,
        run: str | None = None,
        listen: Address = LOOPBACK,
    ) -> None:
        self._processes, self._recording = processes, recording
        self._nodes = node_commands(scenario, None if speed is None else checked_speed(speed), recorded=bool(recording))
        given, key = parse_addresses(broker), shared_key()
        self.own_key = b"" if key else secrets.token_hex(16).encode()
        self.post = Post(run or secrets.token_hex(6), key or self.own_key)
        if 0 < len(given) < scenario.networks:
            raise InputError("--broker", "this run has two networks. Give a second broker, or none.")
        if given:
            run_to_end(probe(given))
        self._embedded = not given
        self._contested = bool(given and run and key)  # another launcher could have the same nodes
        self._addresses = given or [listen, listen._replace(port=listen.port and listen.port + 1)][: scenario.networks]
        self._set_aside: deque[Report] = deque()
        self._by_hand: Collection[str] = ()

    @property
    def brokers(self) -> list[str]:
        # A broker that listens everywhere is reached here by loopback.
        return [str(each._replace(host=_HERE.get(each.host, each.host))) for each in self._addresses]

    def start_all(self, by_hand: Collection[str] = ()) -> dict[str, int]:
        self._by_hand = by_hand
        names = [*BROKERS[: len(self._addresses) * self._embedded], *(it for it in self._nodes if it not in by_hand)]
        return {name: self._start(name, contested=self._contested) for name in names}

    def supervise(self, listener: Listener | None) -> Result:
        processes = self._processes
        while True:
            report = self._set_aside.popleft() if self._set_aside else processes.next_report()
            assert report
            if report.line is None:
                self._on_death(report)
            elif report.name == FIELD:
                match json.loads(report.line):
                    case {"entry": [kind, fields]} if listener:
                        listener(ENTRIES[kind](**fields))
                    case {"t": t, "lines": lines} if self._recording:
                        self._recording.hear(t, lines)
                    case {"kill": name}:
                        processes.kill(name)
                        processes.tell(FIELD, done=name)
                    case {"start": name}:
                        # What was started by others is never ours to kill or to start. It plays dead instead.
                        if name not in self._by_hand and (name not in BROKERS or self._embedded):
                            self._start(name)
                        processes.tell(FIELD, done=name)
                    case {"error": [place, message]}:
                        raise InputError(place, message)
                    case {"result": fields}:
                        result = result_from_json(fields)
                        if self._recording:
                            self._recording.finish(result)
                        return result

    def _on_death(self, report: Report) -> None:
        how = how_it_ended(report.process)
        if report.name == FIELD:
            raise InputError("the field's process", f"{how} before the run was over, so there is no result.")
        # A channel ends by itself, with status 0, when the field says that the run is over.
        if report.process.returncode:
            self._processes.tell(FIELD, died=report.name, how=how)

    def _start(self, name: str, *, contested: bool = False) -> int:
        self._processes.kill(name)
        if name in BROKERS:
            return self._start_broker(BROKERS.index(name))
        shared = [*(f"--broker={each}" for each in self.brokers), f"--run={self.post.run}", "--attached"]
        shared += ["--contested"] * contested
        environment = self._environment() | {KEY: os.fsdecode(self.post.key)}
        return self._processes.start(
            name, [*interlock_command(), *with_options(self._nodes[name], shared)], environment
        )

    def _environment(self) -> dict[str, str]:
        """With no key, which a broker must not have, and with no login that was meant for another broker."""
        unwanted = (KEY, USER, PASSWORD) if self._embedded else (KEY,)
        return {name: value for name, value in os.environ.items() if name.removesuffix("_FILE") not in unwanted}

    def _start_broker(self, index: int) -> int:
        """After a crash it comes back on the same port."""
        name, address = BROKERS[index], self._addresses[index]
        command = [sys.executable, "-P", "-m", "channels.mqtt.broker", str(address.port), address.host]
        pid = self._processes.start(name, command, self._environment())
        while (report := self._processes.next_report(START_S)) and report.name != name:
            self._set_aside.append(report)
        said = (report.line or b"").decode().strip() if report else ""
        if not said.isdigit():
            cause = f"did not start{said and f': {said}'}. Choose another address, or give a broker with --broker."
            raise InputError("the embedded broker", cause)
        self._addresses[index] = address._replace(port=int(said))
        return pid


_HERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}

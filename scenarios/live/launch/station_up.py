"""A station or a line that stays up in real time, and takes its steps from `send`."""

from collections.abc import Awaitable, Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from channels.mqtt.address import parse_address, parse_addresses
from channels.mqtt.credentials import shared_key
from interlock.errors import InputError, unknown
from scenarios.files.scenario import Scenario
from scenarios.journal.recording import Recording
from scenarios.line.scenario import LineScenario
from scenarios.live.claim import check_no_field
from scenarios.live.envelope import Post
from scenarios.live.launch.launcher import LOOPBACK, Launcher
from scenarios.live.launch.processes import Processes
from scenarios.live.launch.registry import check_free, registered
from scenarios.live.launch.roster import FIELD, node_commands
from scenarios.live.sender import Answer, deliver
from scenarios.result import Entry, Listener


class Up(NamedTuple):
    run: str
    brokers: list[str]
    key_file: Path | None  # of a key that it made itself
    pids: Mapping[str, int]
    send: Callable[[str], Awaitable[Answer]]  # as `send_step` does


def check_name(run: str | None, broker: Sequence[str] | None) -> None:
    """Raises InputError if a station is up under that name, here or on that broker. Call it before `stay_up`."""
    if run:
        check_free(run)
        if broker and (key := shared_key()):
            check_no_field(Post(run, key), parse_addresses(broker))


def stay_up(
    scenario: Scenario | LineScenario,
    *,
    speed: float | None,
    broker: Sequence[str] | None,
    run: str | None,
    listen: str | None,
    by_hand: Collection[str],
    listener: Listener,
    recording: Recording | None,
    on_start: Callable[[Up], None],
) -> None:
    """Until it is interrupted. `on_start` is called once it takes steps, or at once if it waits for a person."""
    nodes = [name for name in node_commands(scenario, speed, recorded=False) if name != FIELD]
    for name in by_hand:
        if name not in nodes:
            raise InputError("--by-hand", unknown("channel", name, nodes))
    if listen and broker:
        raise InputError("--listen", "is for the embedded broker. Leave it out, or leave --broker out.")
    address = parse_address(listen, "--listen") if listen else LOOPBACK
    if address.tls or address.user:
        raise InputError("--listen", "the embedded broker has no TLS and no users. Give HOST:PORT, or use --broker.")
    with Processes() as processes:
        launcher = Launcher(scenario, speed, broker, processes, recording, run=run, listen=address)
        pids = launcher.start_all(by_hand)
        with registered(launcher.post.run, launcher.brokers, launcher.own_key) as key_file:

            def send(step: str) -> Awaitable[Answer]:
                post = Post(launcher.post.run, launcher.post.key)
                return deliver(step, post, parse_addresses(launcher.brokers), local=True)

            unsaid = [Up(launcher.post.run, launcher.brokers, key_file, pids, send)]

            def hear(entry: Entry) -> None:
                if unsaid:
                    on_start(unsaid.pop())
                listener(entry)

            if by_hand:
                on_start(unsaid.pop())
            launcher.supervise(hear)

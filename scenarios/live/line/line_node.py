"""The field's process on a line: one beat for all its stations, each with a connection and channels of its own."""

import asyncio
import time
from collections.abc import Sequence
from contextlib import AsyncExitStack

from channels.mqtt.address import Address
from channels.mqtt.loop import new_runner
from channels.mqtt.trial import try_brokers
from interlock.line.names import split
from scenarios.field.field import Field
from scenarios.files.first_part import with_rest
from scenarios.files.scenario import Scenario
from scenarios.journal.line.recorder import LineRecorder
from scenarios.journal.lines import Sink
from scenarios.line.field import LineField
from scenarios.line.scenario import LineScenario
from scenarios.live.claim import IfTaken, field_claimed
from scenarios.live.envelope import Post
from scenarios.live.launch.roster import check_size
from scenarios.live.launch.tether import BROKERS, SETTER, Tether
from scenarios.live.line.commands import LineCommands
from scenarios.live.line.remote_setter import RemoteSetter
from scenarios.live.line.setter_node import setter_post
from scenarios.live.nodes.field_node import FieldNode
from scenarios.live.nodes.pacing import STANDING_START_S, START_S, Pacer
from scenarios.live.nodes.session import ROLL_CALL_S
from scenarios.live.nodes.station_link import StationLink, broker_words, never_came, not_begun, unasked
from scenarios.result import Entry, Listener, Notice, Result

_START_S_EACH = 10.0
"""More for each station, whose processes may all be starting on one machine."""


class _Held:
    """A listener that keeps what it hears, while `entries` is a list."""

    def __init__(self, listener: Listener) -> None:
        self.tell = listener
        self.entries: list[Entry] | None = None

    def __call__(self, entry: Entry) -> None:
        if self.entries is None:
            self.tell(entry)
        else:
            self.entries.append(entry)

    def release(self) -> None:
        entries, self.entries = self.entries, None
        for entry in entries or ():
            self.tell(entry)


class LineNode:
    """It turns the event loop only while it waits, so that the line can wait for its route setter in mid-cycle."""

    def __init__(
        self,
        scenario: LineScenario,
        post: Post,
        brokers: Sequence[Address],
        speed: float | None,
        listener: Listener | None,
        sink: Sink | None = None,
    ) -> None:
        check_size(scenario)
        self._scenario, self._post, self._brokers = scenario, post, brokers
        self._runner, self._pacer = new_runner(), Pacer(scenario.cycle_ms, speed, self._tell)
        self._recorder = LineRecorder(scenario, sink, every_cycle=speed is not None) if sink else None
        self._links: dict[str, StationLink] = {}
        self._held: list[_Held] = []
        # Whoever listens takes the first entry to mean that the run has begun.
        self._early = _Held(listener or (lambda entry: None))
        self._early.entries = []
        self._field = LineField(scenario, self._new_field, [self._early, self._hear], self._recorder)
        for link in self._links.values():
            link.step_log = self._field.step_log
        self._commands = LineCommands(self._field, post, brokers)
        self._field.control.feed.process = self._setter = RemoteSetter(
            setter_post(post, scenario), brokers, self._runner, self._field.timeline, real=self._pacer.real
        )
        self._setter.on_change = lambda to: self._log(f"{{process: setter, to: {to}}}")
        self._setter.on_late = self._pacer.fall_behind
        self._field.real_time = self._pacer.real
        if self._pacer.real and self._field.step_log:
            self._field.step_log.played(0, "{process: setter, to: lagging}")
        self._paused_s = 0.0
        self._setter_died = False  # in the last cycle

    def run(self, *, attached: bool, if_taken: IfTaken = IfTaken.REFUSE) -> Result:
        field, connections = self._field, AsyncExitStack()
        with self._runner as runner:
            try:
                runner.run(self._come_up(connections, if_taken, attached=attached))
                self._early.release()
                field.control.feed.keep_running(running=True)
                began, cycle = time.perf_counter(), 0
                while not cycle or not field.is_over:
                    if self._pacer.real:
                        runner.run(self._pacer.next_cycle())
                    self._commands.before_cycle()
                    field.begin(cycle)
                    if self._setter_died:
                        self._setter_died = False
                        self._log("{fault: setter-crash}")
                    runner.run(self._run_stations(cycle))
                    field.end()
                    self._commands.after_cycle(cycle)
                    cycle += 1
                wall_s = time.perf_counter() - began - self._paused_s
                for each in (self._setter, *(link.exchange for link in self._links.values())):
                    runner.run(each.end())
            finally:
                runner.run(connections.aclose())
        return with_rest(field.result("live", wall_s, self._pacer.timing()), self._scenario)

    def _new_field(self, name: str, scenario: Scenario, listener: Listener) -> Field:
        post = self._post.of_station(self._scenario.line.order[name])
        self._held.append(_Held(listener))
        seal = scenario.architecture.seal(post.scope, scenario.program, post.key)
        field = Field(scenario, seal, self._held[-1], self._recorder.stations[name] if self._recorder else None)
        self._links[name] = StationLink(scenario, field, post, self._brokers, self._pacer)
        return field

    async def _come_up(self, connections: AsyncExitStack, if_taken: IfTaken, *, attached: bool) -> None:
        links, setter, networks = self._links.values(), self._setter, range(len(self._brokers))
        setter.tether = Tether(self._on_death) if attached else None
        for link in links:
            link.tether = setter.tether
        self._commands.not_yet = lambda: not_begun(self._unheard())
        # The route setter is sent the state of all the stations in one message.
        await try_brokers(self._brokers, self._post.root, sum(link.longest_message for link in links))
        await connections.enter_async_context(field_claimed(self._post, self._brokers, if_taken))
        for bus in (self._commands.bus, setter.bus, *(link.exchange.bus for link in links)):
            await connections.enter_async_context(bus.open(needed=len(networks)))
        seconds = START_S + _START_S_EACH * len(links) if self._scenario.path else STANDING_START_S
        every_s = ROLL_CALL_S * len(links)
        await asyncio.gather(
            setter.roll_call(1, networks, seconds, every_s), *(link.come_up(seconds, every_s) for link in links)
        )
        if unheard := self._unheard():
            raise never_came(self._post.run, unheard, "Start each with 'interlock channel' or 'interlock setter'")
        self._commands.not_yet = lambda: ""

    def _unheard(self) -> str:
        setter = "the route setter" * self._setter.unheard(1, range(len(self._brokers)))
        return ", and ".join(filter(None, [*(link.unheard for link in self._links.values()), setter]))

    async def _run_stations(self, cycle: int) -> None:
        """All at once. The line hears them in turn, as in a virtual run."""
        for held in self._held:
            held.entries = []
        scans = [(link, link.field.begin(cycle)) for link in self._links.values()]
        if busy := [link for link in self._links.values() if link.has_work]:
            paused = time.perf_counter()
            await asyncio.gather(*(link.carry_out_faults() for link in busy))
            self._paused_s += 0 if self._pacer.real else time.perf_counter() - paused
            self._pacer.resume()
        answers = await asyncio.gather(*(link.cycle(cycle, scan) for link, scan in scans))
        self._pacer.end_cycle(in_time=not any(each.missed for each in answers))
        for link, held, its_answers in zip(self._links.values(), self._held, answers, strict=True):
            held.release()
            link.end_cycle(its_answers)

    def _log(self, step: str) -> None:
        if self._field.step_log:
            self._field.step_log.given(self._field.timeline.t, step)

    def _tell(self, words: str) -> None:
        self._field.timeline.notice("process", words)

    def _hear(self, entry: Entry) -> None:
        if isinstance(entry, Notice) and entry.kind == "refused":
            self._commands.refused(entry)

    def _on_death(self, name: str, how: str) -> None:
        if name == SETTER:
            self._setter.died(how)
            self._setter_died = True
        elif name in BROKERS:
            self._tell(unasked(broker_words(BROKERS.index(name), len(self._brokers)), how))
        else:
            self._links[split(name)[0]].died(split(name)[1], how)


def new_field_node(
    scenario: Scenario | LineScenario,
    post: Post,
    brokers: Sequence[Address],
    speed: float | None,
    listener: Listener | None,
    sink: Sink | None,
) -> FieldNode | LineNode:
    if isinstance(scenario, LineScenario):
        return LineNode(scenario, post, brokers, speed, listener, sink)
    return FieldNode(scenario, post, brokers, speed, listener, sink)

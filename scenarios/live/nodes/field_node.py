"""The field's process: it sets the beat, and has processes killed and started as the faults demand."""

import time
from collections.abc import Sequence

from channels.mqtt.address import Address
from channels.wire.nodes import EACH, NAMES, listed
from interlock.errors import InputError
from scenarios.faults.catalogue import NETWORKS
from scenarios.field.field import Field
from scenarios.files.scenario import Scenario
from scenarios.journal.lines import Sink
from scenarios.journal.recorder import Recorder
from scenarios.live.envelope import Post
from scenarios.live.launch.tether import BROKERS, Tether
from scenarios.live.nodes.commands import Commands
from scenarios.live.nodes.exchange import Exchange
from scenarios.live.nodes.pacing import GRACE_S, Pacer
from scenarios.result import Listener, Result

START_S = 60.0
"""How long the channels may take to come up."""
STANDING_START_S = 3600.0
"""The same for a station that stays up, whose channels a person may be starting."""
_REAL_TIME_PATIENCE = 5


class FieldNode:
    def __init__(
        self,
        scenario: Scenario,
        post: Post,
        brokers: Sequence[Address],
        speed: float | None,
        listener: Listener | None,
        sink: Sink | None = None,
    ) -> None:
        if len(brokers) < scenario.networks:
            raise InputError("--broker", "this run has two networks. Give a second broker.")
        self._scenario, self._run = scenario, post.run
        self._everyone = scenario.architecture.everyone
        recorder = Recorder(scenario, sink, every_cycle=speed is not None) if sink else None
        seal = scenario.architecture.seal(post.run, scenario.program, post.key)
        self._field = Field(scenario, seal, listener, recorder)
        self._pacer = Pacer(scenario.cycle_ms, speed)
        patience = _REAL_TIME_PATIENCE if self._pacer.real else 1
        self._exchange = Exchange(post, scenario.architecture.size, brokers, patience)
        self._commands = Commands(scenario, self._field, post, self._exchange.bus)
        self._tether: Tether | None = None
        self._orders = self._field.injector.orders
        self._connected = [True] * len(brokers)
        self._revived: set[int] = set()  # networks on which they must be
        self._awaited = 0  # channels that may not be listening again yet

    async def serve(self, *, attached: bool) -> Result:
        exchange, injector = self._exchange, self._field.injector
        self._tether = Tether(self._on_death) if attached else None
        networks = range(len(self._connected))
        exchange.on_command, self._commands.not_yet = self._commands.receive, self._not_yet
        async with exchange.bus.open(needed=len(networks)):
            seconds = START_S if self._scenario.path else STANDING_START_S
            if missing := await exchange.roll_call(self._everyone, networks, seconds):
                fix = "Start each with 'interlock channel', with the same --broker, --run and key."
                raise InputError(f"run {self._run}", f"channel {listed(missing)} did not come up. {fix}")
            self._commands.not_yet = lambda: ""
            began = time.perf_counter()
            for cycle in range(self._scenario.last_cycle + 1):
                await self._pacer.next_cycle()
                scan = self._field.begin(cycle)
                if injector.orders is not self._orders or self._must_wait():
                    paused = time.perf_counter()
                    await self._carry_out_faults()
                    began += 0 if self._pacer.real else time.perf_counter() - paused
                await self._exchange_frames(cycle, scan)
                self._commands.after_cycle(cycle)
            wall_s = time.perf_counter() - began
            await exchange.end()
        return self._field.result("live", wall_s, self._pacer.timing())

    def _not_yet(self) -> str:
        unheard = self._exchange.unheard(self._everyone, range(len(self._connected)))
        return f"has not begun: it waits for channel {listed(unheard)}. Send the step once it has." if unheard else ""

    async def _exchange_frames(self, cycle: int, scan: bytes) -> None:
        exchange, injector, pacer = self._exchange, self._field.injector, self._pacer
        if injector.broker_down:
            self._field.end([])
            pacer.end_cycle(in_time=True)
            return
        sent, in_time = await exchange.cycle(
            cycle, scan, injector.orders, self._everyone & ~injector.mute, pacer.budget_s
        )
        pacer.end_cycle(in_time=in_time)
        if not in_time and not pacer.real:
            self._field.timeline.notice("process", f"a channel did not answer within {pacer.budget_s:g} s of wall time")
        for index, bus in enumerate(exchange.bus.buses):
            if index not in exchange.bus.unused and bus.connected != self._connected[index]:
                self._connected[index] = bus.connected
                words = f"{self._broker(index)} is {'back' if bus.connected else 'not reachable'}"
                self._field.timeline.notice("process", words)
        self._field.end(sent)

    async def _carry_out_faults(self) -> None:
        exchange, injector = self._exchange, self._field.injector
        before, self._orders = self._orders, injector.orders
        for node in EACH[self._everyone] if self._tether else ():
            if injector.dead >> node & 1:
                if not exchange.absent >> node & 1:
                    await self._ask("kill", NAMES[node])
                    exchange.absent |= 1 << node
            elif exchange.absent >> node & 1 and before.starts[node] != self._orders.starts[node]:
                exchange.started(node)
                await self._ask("start", NAMES[node])
                self._awaited |= 1 << node
        unused = exchange.bus.unused
        for index, network in enumerate(NETWORKS[: len(self._connected)]):
            if (network in injector.networks_down) != (index in unused):
                if index not in unused:
                    await self._commands.answer_now()
                unused ^= {index}
                await self._ask("kill" if index in unused else "start", BROKERS[index])
                self._revived = (self._revived | {index}) - unused
                self._awaited |= self._everyone * (index not in unused)
        if self._must_wait():
            networks = self._revived | {index for index, up in enumerate(self._connected) if up and index not in unused}
            awaited, self._awaited, self._revived = self._awaited, 0, set()
            await exchange.roll_call(awaited, networks, GRACE_S if self._pacer.real else START_S)

    def _must_wait(self) -> bool:
        """For the processes that were started again.

        At full speed simulated time stands still for them, so that the machine cannot change the result. A real beat
        stops only in a cold start, which gives its channels three cycles when their processes need far longer.
        """
        if not self._awaited or self._field.injector.broker_down:
            return False
        return not self._pacer.real or self._field.stage.state == "starting"

    def _broker(self, index: int) -> str:
        return "the broker" if len(self._connected) == 1 else f"the broker of network {NETWORKS[index]}"

    async def _ask(self, action: str, name: str) -> None:
        if self._tether:
            self._tether.ask(action, name)
            # A broker takes many cycles to start, and a real beat cannot stop for that.
            if action == "kill" or not self._pacer.real:
                await self._tether.done()

    def _on_death(self, name: str, how: str) -> None:
        who = self._broker(BROKERS.index(name)) if name in BROKERS else f"channel {name}"
        self._field.timeline.notice("process", f"{who}'s process {how}, which the scenario did not ask for")
        if name not in BROKERS:
            self._exchange.died(NAMES.index(name))

"""The field's process: it sets the beat, and has processes killed and started as the faults demand."""

import time

from channels.mqtt.address import Address
from channels.wire.nodes import EACH, NAMES, listed
from interlock.errors import InputError
from scenarios.field.field import Field
from scenarios.files.scenario import Scenario
from scenarios.live.exchange import Exchange
from scenarios.live.pacing import Pacer
from scenarios.live.tether import BROKER, Tether
from scenarios.result import Listener, Result

START_S = 60.0
"""How long the channels may take to come up."""
_REAL_TIME_PATIENCE = 5


class FieldNode:
    def __init__(
        self, scenario: Scenario, run: str, broker: Address, speed: float | None, listener: Listener | None
    ) -> None:
        self._scenario, self._run = scenario, run
        self._everyone = scenario.architecture.everyone
        self._field = Field(scenario, run, listener)
        self._pacer = Pacer(scenario.cycle_ms, speed)
        patience = _REAL_TIME_PATIENCE if self._pacer.real else 1
        self._exchange = Exchange(run, scenario.architecture.size, broker, patience)
        self._tether: Tether | None = None
        self._orders = self._field.injector.orders
        self._broker_down, self._connected = False, True
        self._awaited = 0  # channels that must be listening again before the next beat

    async def serve(self, *, attached: bool) -> Result:
        exchange, injector = self._exchange, self._field.injector
        self._tether = Tether(self._on_death) if attached else None
        async with exchange.bus.open():
            if missing := await exchange.roll_call(self._everyone, START_S):
                fix = "Start each with 'interlock channel', with the same --broker and --run."
                raise InputError(f"run {self._run}", f"channel {listed(missing)} did not come up. {fix}")
            began = time.perf_counter()
            for cycle in range(self._scenario.last_cycle + 1):
                await self._pacer.next_cycle()
                scan = self._field.begin(cycle)
                if injector.orders is not self._orders:
                    paused = time.perf_counter()
                    await self._carry_out_faults()
                    began += 0 if self._pacer.real else time.perf_counter() - paused
                await self._exchange_frames(cycle, scan)
            wall_s = time.perf_counter() - began
            await exchange.end()
        return self._field.result("live", wall_s, self._pacer.timing())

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
        if exchange.bus.connected != self._connected:
            self._connected = exchange.bus.connected
            self._field.timeline.notice("process", f"the broker is {'back' if self._connected else 'not reachable'}")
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
        if injector.broker_down != self._broker_down:
            self._broker_down = injector.broker_down
            await self._ask("kill" if self._broker_down else "start", BROKER)
            self._awaited = self._everyone
        # At full speed simulated time stands still meanwhile, so that the machine cannot change the result.
        if self._awaited and not self._broker_down:
            awaited, self._awaited = self._awaited, 0
            if not self._pacer.real and (self._connected or awaited == self._everyone):
                await exchange.roll_call(awaited, START_S)

    async def _ask(self, action: str, name: str) -> None:
        if self._tether:
            await self._tether.ask(action, name)

    def _on_death(self, name: str, how: str) -> None:
        who = "the broker's process" if name == BROKER else f"channel {name}'s process"
        self._field.timeline.notice("process", f"{who} {how}, which the scenario did not ask for")
        if name != BROKER:
            self._exchange.died(NAMES.index(name))

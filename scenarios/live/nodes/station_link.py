"""One station's channels, as its field sees them: their cycle, and their processes killed and started for faults."""

from collections.abc import Awaitable, Callable, Sequence

from channels.mqtt.address import Address
from channels.wire.nodes import EACH, NAMES, listed
from interlock.errors import InputError
from interlock.line.names import qualified
from scenarios.faults.catalogue import NETWORKS
from scenarios.field.field import Field
from scenarios.files.scenario import ProcessChange, Scenario
from scenarios.files.writer import scalar
from scenarios.live.envelope import Post
from scenarios.live.launch.tether import BROKERS, Tether
from scenarios.live.nodes.exchange import Answers, Exchange
from scenarios.live.nodes.pacing import GRACE_S, START_S, Pacer

_ROOM_BYTES = 16_384
"""Beside a frame's payload: for the headers, and for the orders of as many faults as may be at work."""


class StationLink:
    def __init__(self, scenario: Scenario, field: Field, post: Post, brokers: Sequence[Address], pacer: Pacer) -> None:
        if len(brokers) < scenario.networks:
            raise InputError("--broker", "this run has two networks. Give a second broker.")
        self.field, self._pacer = field, pacer
        self.exchange = Exchange(post, scenario.architecture.size, brokers, pacer)
        sizes = scenario.architecture.sizes(scenario.program)
        self.longest_message = max(sizes.scan, sizes.snapshot, sizes.verdict.size) + _ROOM_BYTES
        self.tether: Tether | None = None
        self.step_log = field.step_log  # on a line, the line's
        self.before_broker_dies: Callable[[], Awaitable[None]] | None = None
        self._place = scenario.name if scenario.on_line else ""
        self._everyone, self._networks = scenario.architecture.everyone, range(len(brokers))
        self._orders = field.injector.orders
        self._connected = [True] * len(brokers)
        self._awaited = 0  # channels that may not be listening again yet
        self._revived: set[int] = set()  # networks on which they must be
        self._cycle = 0
        self._silent = 0  # channels that gave no verdict when they last should have
        self._starts: dict[int, int] = {}  # by channel, how often it had been ordered to start at its last verdict

    async def come_up(self, seconds: float, every_s: float) -> None:
        await self.exchange.roll_call(self._everyone, self._networks, seconds, every_s)

    @property
    def unheard(self) -> str:
        """The channels that have not come up, in words."""
        missing = self.exchange.unheard(self._everyone, self._networks)
        return f"channel {listed(missing)}{self._place and f' of {self._place}'}" if missing else ""

    @property
    def has_work(self) -> bool:
        """For `carry_out_faults`."""
        return self.field.injector.orders is not self._orders or self._must_wait()

    async def cycle(self, cycle: int, scan: bytes) -> Answers:
        exchange, injector, pacer, self._cycle = self.exchange, self.field.injector, self._pacer, cycle
        if injector.broker_down:
            return Answers([])
        awake = self._everyone & ~injector.mute
        answers = await exchange.cycle(cycle, scan, injector.orders, awake)
        self._follow_processes(awake, answers)
        if answers.missed:
            late = f"did not answer within {pacer.budget_s:g} s of wall time"
            if pacer.real:
                late = f"missed a deadline, at one cycle every {pacer.budget_s * 1000:g} ms"
            words = f"channel {listed(answers.missed)} {late}"
            self.field.failovers.host_failed(cycle, words)
            if not pacer.real:
                self.field.timeline.notice("process", words)
        for index, bus in enumerate(exchange.bus.buses):
            if index not in exchange.bus.unused and bus.connected != self._connected[index]:
                self._connected[index] = bus.connected
                words = f"{broker_words(index, len(self._networks))} is {'back' if bus.connected else 'not reachable'}"
                self.field.timeline.notice("process", words)
                if not exchange.bus.connected:
                    self.field.failovers.host_failed(cycle, words)
        return answers

    def end_cycle(self, answers: Answers) -> None:
        """A run that stays up has no verdict, so its timeline must say when a stop is not the design's."""
        stops = self.field.failovers.stops
        before = len(stops)
        self.field.end(answers.verdicts)
        for stop in stops[before:]:
            if stop.cause == "host":
                self.field.timeline.notice("process", f"the stop is charged to the host: {stop.reason}")

    async def carry_out_faults(self) -> None:
        exchange, injector = self.exchange, self.field.injector
        before, self._orders = self._orders, injector.orders
        for node in EACH[self._everyone] if self.tether else ():
            name = qualified(self._place, NAMES[node]) if self._place else NAMES[node]
            if injector.dead >> node & 1:
                if not exchange.absent >> node & 1:
                    await self._ask("kill", name)
                    exchange.absent |= 1 << node
            elif exchange.absent >> node & 1 and before.starts[node] != self._orders.starts[node]:
                exchange.started(node)
                await self._ask("start", name)
                self._awaited |= 1 << node
        unused = exchange.bus.unused
        for index, network in enumerate(NETWORKS[: len(self._networks)]):
            if (network in injector.networks_down) != (index in unused):
                if index not in unused and self.before_broker_dies:
                    await self.before_broker_dies()
                unused ^= {index}
                # A line's stations share the broker, and only this one is to lose it.
                if not self._place:
                    await self._ask("kill" if index in unused else "start", BROKERS[index])
                self._revived = (self._revived | {index}) - unused
                self._awaited |= self._everyone * (index not in unused)
        if self._must_wait():
            networks = self._revived | {index for index, up in enumerate(self._connected) if up and index not in unused}
            awaited, self._awaited, self._revived = self._awaited, 0, set()
            await exchange.roll_call(awaited, networks, GRACE_S if self._pacer.real else START_S)

    def died(self, channel: str, how: str) -> None:
        words = unasked(f"channel {channel}", how)
        self.field.timeline.notice("process", words)
        self.field.failovers.host_failed(self._cycle, words)
        self.exchange.died(NAMES.index(channel))

    def _follow_processes(self, awake: int, answers: Answers) -> None:
        """Keeps, for a saved scenario, when a channel was silent or lost its state with no order to."""
        heard, starts = dict(answers.verdicts), self.field.injector.orders.starts
        for node in EACH[awake]:
            name, was_silent = NAMES[node], self._silent >> node & 1
            if node not in heard:
                self._silent |= 1 << node
                if not was_silent:
                    self._log(ProcessChange(name, "silent"))
                    # A death is told in its own words.
                    if not self.exchange.absent >> node & 1:
                        self.field.failovers.host_failed(self._cycle, f"channel {name}'s process was silent")
                continue
            if answers.new >> node & 1 and self._starts.get(node) == starts[node]:
                self._log(ProcessChange(name, "restarted"))
                self.field.failovers.host_failed(self._cycle, unasked(f"channel {name}", "was started again"))
            elif was_silent:
                self._log(ProcessChange(name, "running"))
            self._silent, self._starts[node] = self._silent & ~(1 << node), starts[node]

    def _log(self, change: ProcessChange) -> None:
        if self.step_log:
            place = self._place and f", station: {scalar(self._place)}"
            self.step_log.given(self.field.timeline.t, f"{{process: {change.channel}, to: {change.to}{place}}}")

    def _must_wait(self) -> bool:
        """For the processes that were started again.

        At full speed simulated time stands still for them, so that the machine cannot change the result. A real beat
        stops only in a cold start, which gives its channels three cycles when their processes need far longer.
        """
        if not self._awaited or self.field.injector.broker_down:
            return False
        return not self._pacer.real or self.field.stage.state == "starting"

    async def _ask(self, action: str, name: str) -> None:
        if self.tether:
            self.tether.ask(action, name)
            # A broker takes many cycles to start, and a real beat cannot stop for that.
            if action == "kill" or not self._pacer.real:
                await self.tether.done()


def broker_words(index: int, networks: int) -> str:
    return "the broker" if networks == 1 else f"the broker of network {NETWORKS[index]}"


def unasked(who: str, how: str) -> str:
    return f"{who}'s process {how}, which the scenario did not ask for"


def not_begun(unheard: str) -> str:
    return unheard and f"has not begun: it waits for {unheard}. Send the step once it has."


def never_came(run: str, unheard: str, fix: str = "Start each with 'interlock channel'") -> InputError:
    return InputError(f"run {run}", f"{unheard} did not come up. {fix}, with the same --broker, --run and key.")

"""A block unit at work: one processor, its contacts and its lamps."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from channels.wire import block_frames as bits
from interlock.line.model import BlockSignal
from interlock.logic.circuit import Alarm, Relay, holds
from interlock.logic.program import come_to_rest
from interlock.logic.relays import (
    AXLE,
    AXR,
    BOR,
    BSR,
    DIR,
    DR,
    HR,
    LAMP,
    NAR,
    NHR,
    STARTED,
    TR,
    XAR,
    XBR,
    XCR,
    sample,
    side,
)
from interlock.logic.rules.block_units import LAMPS
from interlock.logic.unit_program import UnitProgram
from interlock.matrix.line.unit import UnitCheck
from interlock.matrix.program import Refusal
from io_sim.level_crossing import LevelCrossing
from scenarios.field.wiring import crossing_contacts
from scenarios.line.block.instrument import FAR_NEWS


class UnitAtWork:
    def __init__(self, program: UnitProgram, *, diverse: bool) -> None:
        self.program, self.unit, self.logic = program, program.unit, program.logic
        self.image = self._before = bytes(program.map.size)
        self.inputs = b""
        self.powered = True
        self.refusal: Refusal | None = None  # it stands until the unit is repaired, or loses its supply
        self._second = UnitCheck(program.matrices, warm=True) if diverse else None
        self._wires: tuple[frozenset[str], frozenset[str]] = frozenset(), frozenset()
        self._settled = False
        self._raised: set[int] = set()

    @property
    def running(self) -> bool:
        return self.powered and not self.refusal

    def is_up(self, relay: Relay) -> bool:
        return relay.name in self.program.map.bits and self.program.map.read(self.image, relay.name)

    @property
    def news(self) -> int | None:
        name = self.unit.name
        said = [(DIR(side(name, "right")), bits.TO_RIGHT), (DIR(side(name, "left")), bits.TO_LEFT)]
        said += [(BOR(name), bits.CLEAR), (BSR(name), bits.SETTLED)]
        said += [(HR(it.name), bits.RIGHT_OFF if it.facing == "right" else bits.LEFT_OFF) for it in self.unit.signals]
        return sum(bit for relay, bit in said if self.is_up(relay)) if self.running else None

    def read(
        self,
        news: Sequence[int],
        occupied: Collection[str],
        lamps_out: Collection[tuple[str, str]],
        crossings: Mapping[str, LevelCrossing],
        *,
        counting: bool,
        counts_clear: bool,
    ) -> None:
        unit = self.unit
        contacts = [TR(track) for track in unit.read_tracks if track not in occupied]
        contacts += [LAMP[lamp](it.name) for it in unit.signals for lamp in LAMPS if (it.name, lamp) not in lamps_out]
        contacts += [AXLE(unit.name)] * counting + [AXR(unit.name)] * counts_clear
        up = {each.name for each in (*map(sample, contacts), *self._from_loop(news))}
        for each in unit.crossings:
            blocked = [XBR(side(each.name, each.joints[0]))] if news[0] & news[-1] & bits.KEY_IN else []
            up |= {sample(relay).name for relay in (XCR(each.name), XAR(each.name), *blocked)}
            up ^= {relay.name for relay in crossing_contacts(each.name, crossings[each.name])}
        for name in unit.roads_beyond:
            up.add(sample(XCR(name)).name)
            up ^= {relay.name for relay in crossing_contacts(name, crossings[name])} & self.program.map.bits.keys()
        inputs = self.program.map.reading(up)
        self._settled &= inputs == self.inputs
        self.inputs = inputs

    def warm_up(self) -> None:
        self.image = self._before = come_to_rest(self.program.map, self.logic.step, self.inputs) or self.image

    def disturb(self, *, powered: bool) -> None:
        """Its supply or its equations have changed."""
        if powered and not self.powered:
            self.restart()
        self.powered, self._settled = powered, False

    def restart(self) -> None:
        """From cold, if it is stopped."""
        if not self.running:
            self.image, self.refusal, self._settled = bytes(len(self.image)), None, False
            self._second = self._second and UnitCheck(self.program.matrices, warm=False)

    def step(self) -> bool:
        """Whether any relay has changed. Once nothing does, not even a timer, it need not run again."""
        if self._settled:
            return self._second is not None and self._is_refused(self._second)
        size = self.program.map.relay_bytes
        self._before = self.image
        self.image = self.logic.step(self.image, self.inputs) if self.running else bytes(len(self.image))
        self._settled = self.image == self._before
        changed = self.image[:size] != self._before[:size]
        if self._second and (changed or not self._wires[0]):
            circuit = self.program.circuit
            self._wires = self._those_up(circuit.inputs), self._those_up(circuit.outputs)
        return (self._second is not None and self._is_refused(self._second)) or changed

    def aspect(self, signal: str) -> str:
        return "stop" if not self.is_up(HR(signal)) else "clear" if self.is_up(DR(signal)) else "caution"

    def why_at_stop(self, signal: str) -> str:
        if not self.running:
            return "its unit is stopped"
        return "; ".join(each.words for each in self.program.explainer.why_down(HR(signal), self._before, self.image))

    def new_alarms(self) -> list[Alarm]:
        alarms = self.program.circuit.alarms if self.is_up(STARTED) else []
        before = self._raised
        self._raised = {n for n, each in enumerate(alarms) if holds(each.expr, lambda name: self.is_up(Relay(name)))}
        return [alarms[number] for number in sorted(self._raised - before)]

    def _those_up(self, relays: Sequence[str]) -> frozenset[str]:
        return frozenset(each for each in relays if self.program.map.read(self.image, each))

    def _is_refused(self, second: UnitCheck) -> bool:
        """An output that has no consent never reaches a lamp or a frame."""
        if not self.running:
            return False
        self.refusal = second.step(*self._wires)
        if self.refusal:
            self.image, self._settled = bytes(len(self.image)), False
        return self.refusal is not None

    def _from_loop(self, news: Sequence[int]) -> Iterator[Relay]:
        for end, said in (("left", news[0]), ("right", news[-1])):
            yield from (relay(side(self.unit.name, end)) for relay, bit in FAR_NEWS if said & bit)
        for signal in self.unit.signals:
            yield from self._around(signal, news if signal.facing == "right" else news[::-1])

    def _around(self, signal: BlockSignal, news: Sequence[int]) -> Iterator[Relay]:
        """`news` is in the order in which its trains meet the nodes."""
        rightward = signal.facing == "right"
        own = self.unit.number if rightward else self.unit.count + 1 - self.unit.number
        if news[own + 1] & (bits.HOME if own == self.unit.count else bits.RIGHT_OFF if rightward else bits.LEFT_OFF):
            yield NHR(signal.name)
        if all(news[node] & (bits.CLEAR if node else bits.QUIET) for node in range(max(own - 2, 0), own)):
            yield NAR(signal.name)

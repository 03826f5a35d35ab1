"""A station compiled for one cycle time: what every channel runs."""

import gc
import hashlib
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property

from interlock.errors import InputError
from interlock.logic import codegen
from interlock.logic.circuit import Equation, contacts
from interlock.logic.codegen import Block
from interlock.logic.explain import Explainer
from interlock.logic.image import ImageMap
from interlock.logic.relays import STARTED
from interlock.logic.rules.inputs import at_rest
from interlock.logic.rules.station_circuit import wire_station
from interlock.matrix.program import Matrices
from interlock.station.model import Station

_SETTLING_CYCLES = 50


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large station makes a million objects and no garbage, and searching them again and again takes seconds."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Logic:
    """The equations as one processor holds them, with the checksums that they were issued with."""

    def __init__(self, where: ImageMap, blocks: Sequence[Block], sums: Sequence[int] | None = None) -> None:
        self.blocks, self.sums = blocks, sums or [zlib.crc32(block.data) for block in blocks]
        self.step = codegen.build(blocks, where, {})
        self._map = where

    def __deepcopy__(self, memo: object) -> "Logic":
        return self

    def with_stuck(self, relays: Mapping[str, int]) -> codegen.Step:
        """As it runs when these relays always read so."""
        return codegen.build(self.blocks, self._map, relays) if relays else self.step

    def equation(self, relay: str) -> Equation:
        return next(each for block in self.blocks for each in block.equations if each.relay == relay)

    def with_equation(self, new: Equation, *, issued: bool) -> "Logic":
        """One that was `issued` so has checksums to match."""
        blocks = [
            Block([new if each.relay == new.relay else each for each in block.equations], self._map, {})
            if any(each.relay == new.relay for each in block.equations)
            else block
            for block in self.blocks
        ]
        return Logic(self._map, blocks, None if issued else self.sums)


class Program:
    """Holds no state, so any number of channels may share one."""

    def __init__(self, station: Station, cycle_ms: int) -> None:
        self.station = station
        with _collector_paused():
            self.circuit = wire_station(station, cycle_ms)
            self.map = ImageMap(self.circuit)
            self.logic = Logic(self.map, codegen.blocks(self.circuit, self.map))
        self.step = self.logic.step
        names = "\n".join([str(cycle_ms), *self.map.bits]).encode()
        self.checksum = hashlib.sha256(b"\n".join([names, *(each.data for each in self.logic.blocks)])).digest()
        self.cold = bytes(self.map.size)

    def __deepcopy__(self, memo: object) -> "Program":
        return self

    @cached_property
    def order(self) -> Mapping[str, int]:
        """Each equation's place in the cycle."""
        return {equation.relay: place for place, equation in enumerate(self.circuit.equations)}

    @cached_property
    def matrices(self) -> Matrices:
        """The station as the second program of `diverse` holds it."""
        return Matrices(self.station, self.circuit.cycle_ms)

    @cached_property
    def explainer(self) -> Explainer:
        return Explainer(self.circuit, self.map, self.order)

    @cached_property
    def alarms_reading(self) -> Mapping[str, Sequence[int]]:
        """By relay, the numbers of the alarms that read it."""
        found: dict[str, list[int]] = {}
        for number, alarm in enumerate(self.circuit.alarms):
            for relay in contacts(alarm.expr):
                found.setdefault(relay, []).append(number)
        return found

    @cached_property
    def warm(self) -> bytes:
        """In service with nothing locked: where a cold start ends if no train comes, with the waits skipped."""
        if image := come_to_rest(self.map, self.step, self.map.reading(each.name for each in at_rest(self.station))):
            return image
        raise InputError(f"station {self.station.name}", "its relays never come to rest. Use 'start: cold'.")


def come_to_rest(where: ImageMap, step: codegen.Step, inputs: bytes) -> bytes | None:
    """The image in which a cold start ends on steady inputs, if it ever does."""
    expired = where.counts.pack(*where.timers.values())
    # The tracks must pick up while the station is starting, or it would seem that trains had vanished from them.
    starting = where.counts.pack(*(0 if relay == STARTED.name else delay for relay, delay in where.timers.items()))
    image = step(bytes(where.relay_bytes) + starting, inputs)
    for _ in range(_SETTLING_CYCLES):
        before, image = image, step(image[: where.relay_bytes] + expired, inputs)
        if image == before:
            return image
    return None

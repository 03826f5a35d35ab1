"""A station compiled for one cycle time: what every channel runs."""

import gc
import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property

from interlock.errors import InputError
from interlock.logic import codegen
from interlock.logic.circuit import Alarm, contacts
from interlock.logic.explain import Explainer
from interlock.logic.image import ImageMap
from interlock.logic.rules.inputs import at_rest
from interlock.logic.rules.station_circuit import wire_station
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


class Program:
    """Holds no state, so any number of channels may share one."""

    def __init__(self, station: Station, cycle_ms: int) -> None:
        self.station = station
        with _collector_paused():
            self.circuit = wire_station(station, cycle_ms)
            self.map = ImageMap(self.circuit)
            self.blocks = codegen.blocks(self.circuit, self.map)
        self.step = codegen.build(self.blocks, self.map, {})
        lines = [str(cycle_ms), *self.map.bits, *(line for each in self.blocks for line in (each.source, *each.reads))]
        self.checksum = hashlib.sha256("\n".join(lines).encode()).digest()
        self.cold = bytes(self.map.size)

    def __deepcopy__(self, memo: object) -> "Program":
        return self

    def with_stuck(self, relays: Mapping[str, int]) -> codegen.Step:
        """The logic as it runs when these relays always read so."""
        return codegen.build(self.blocks, self.map, relays) if relays else self.step

    @cached_property
    def explainer(self) -> Explainer:
        return Explainer(self.circuit, self.map)

    @cached_property
    def alarms(self) -> list[tuple[Alarm, int]]:
        """Each with the mask of the relays that it reads."""
        return [(alarm, self.map.mask(contacts(alarm.expr))) for alarm in self.circuit.alarms]

    @cached_property
    def warm(self) -> bytes:
        """In service with nothing locked: where a cold start ends if no train comes, with the waits skipped."""
        rest = self.map.reading(relay.name for relay in at_rest(self.station))
        expired = self.map.counts.pack(*self.map.timers.values())
        image = self.cold
        for _ in range(_SETTLING_CYCLES):
            before, image = image, self.step(image[: self.map.relay_bytes] + expired, rest)
            if image == before:
                return image
        raise InputError(f"station {self.station.name}", "its relays never come to rest. Use 'start: cold'.")

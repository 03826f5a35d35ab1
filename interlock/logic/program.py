"""A station compiled for one cycle time: what every channel runs."""

import hashlib
from collections.abc import Mapping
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


class Program:
    """Holds no state, so any number of channels may share one."""

    def __init__(self, station: Station, cycle_ms: int) -> None:
        self.station = station
        self.circuit = wire_station(station, cycle_ms)
        self.map = ImageMap(self.circuit)
        source = codegen.source(self.circuit, self.map, {})
        self.step = codegen.build(source, self.map)
        self.checksum = hashlib.sha256("\n".join([str(cycle_ms), *self.map.bits, source]).encode()).digest()
        self.cold = bytes(self.map.size)

    def __deepcopy__(self, memo: object) -> "Program":
        return self

    def with_stuck(self, relays: Mapping[str, int]) -> codegen.Step:
        """The logic as it runs when these relays always read so."""
        return codegen.build(codegen.source(self.circuit, self.map, relays), self.map) if relays else self.step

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

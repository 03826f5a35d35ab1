"""The cables between the railway and the relays: contacts in, lamps and point motors out."""

from collections.abc import Iterable, Iterator

from interlock.logic.circuit import Relay
from interlock.logic.program import Program
from interlock.logic.relays import DETECTED, DR, DRIVEN, HR, LR, RGPR, TR, sample
from interlock.station.layout import OTHER_POSITION, Position
from io_sim.railway import Railway


class Wiring:
    def __init__(self, program: Program, railway: Railway) -> None:
        self.outputs = b""
        self.shown: dict[str, str] = {}  # for each signal, the route for which it last showed proceed
        self._map, self._station, self._railway = program.map, program.station, railway
        self._read_at, self._reading = -1, b""
        self._driven: list[tuple[str, Position]] = []

    def read(self, buttons: list[Relay]) -> bytes:
        if buttons:
            return self._map.reading(relay.name for relay in (*self._contacts(), *buttons))
        if self._read_at != self._railway.changes:
            self._read_at = self._railway.changes
            self._reading = self._map.reading(relay.name for relay in self._contacts())
        return self._reading

    def is_on(self, relay: Relay) -> bool:
        return self._map.read_output(self.outputs, relay.name)

    def apply(self, outputs: bytes) -> list[str]:
        """Returns the points that begin to move."""
        if outputs != self.outputs:
            self.outputs = outputs
            self._light_lamps()
            # A motor that is fed both ways stands still.
            self._driven = [
                (points, position)
                for points in self._station.points
                for position, other in OTHER_POSITION.items()
                if self.is_on(DRIVEN[position](points)) and not self.is_on(DRIVEN[other](points))
            ]
        return [points for points, position in self._driven if self._railway.drive(points, position)]

    def routed_tracks(self) -> Iterable[str]:
        for route in self._station.routes.values():
            if self.outputs and self.is_on(LR(route.name)):
                yield from route.tracks

    def _contacts(self) -> Iterator[Relay]:
        railway = self._railway
        yield from (sample(TR(track)) for track in self._station.tracks if track not in railway.occupied)
        yield from (sample(DETECTED[each.lie](name)) for name, each in railway.points.items() if each.lie)
        yield from (sample(RGPR(signal)) for signal, aspect in railway.aspects.items() if aspect == "stop")

    def _light_lamps(self) -> None:
        for signal, routes in self._station.routes_from.items():
            proceeding = [route.name for route in routes if self.is_on(HR(route.name))]
            if proceeding:
                self.shown[signal] = proceeding[0]
            green = all(self.is_on(DR(route)) for route in proceeding)
            self._railway.show(signal, "stop" if not proceeding else "clear" if green else "caution")

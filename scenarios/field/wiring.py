"""The cables between the railway and the relays: contacts in; lamps, point motors and latching relays out."""

from collections.abc import Iterable, Iterator

from interlock.logic.circuit import Relay
from interlock.logic.program import Program
from interlock.logic.relays import (
    BWR,
    DETECTED,
    DR,
    DRIVEN,
    FR,
    HR,
    LAMP,
    LKR,
    LR,
    LWR,
    NKR,
    OHR,
    OPR,
    OWR,
    RGPR,
    TR,
    UR,
    XAR,
    XBR,
    XCR,
    XKR,
    XOR,
    XSR,
    sample,
    side,
)
from interlock.logic.rules.inputs import at_rest
from interlock.station.aspects import ASPECTS
from interlock.station.lamps import better_aspect, plain_aspect
from interlock.station.layout import OTHER_POSITION, OTHER_SIDE, Position
from interlock.station.model import Route
from io_sim.level_crossing import LevelCrossing
from io_sim.railway import Railway


def crossing_contacts(name: str, crossing: LevelCrossing) -> Iterator[Relay]:
    """Those that are not at rest."""
    changed = (
        (XCR, crossing.obstacle),
        (XAR, crossing.mode == "closed"),
        (XSR, crossing.mode == "shunting"),
        (XKR, crossing.barriers and crossing.state == "closed"),
    )
    return (sample(relay(name)) for relay, is_so in changed if is_so)


class Wiring:
    def __init__(self, program: Program, railway: Railway) -> None:
        self.outputs = b""
        self.shown: dict[str, Route] = {}  # for each signal, the route for which it last showed proceed
        self._map, self._station, self._railway = program.map, program.station, railway
        self.barred: set[tuple[str, str]] = set()  # like the levers, these keep their state with no power
        self.levers = {name: next(iter(lever.sides)) for name, lever in self._station.levers.items()}
        self.inputs_off: set[str] = set()
        self._from_block: frozenset[str] = frozenset()
        self._line_blocked: frozenset[str] = frozenset()
        self._at_rest = self._map.reading(relay.name for relay in at_rest(self._station))
        self._read_at, self._reading = -1, b""
        self._driven: list[tuple[str, Position]] = []
        self._lamps_out = railway.failures.lamps
        self._routed: set[str] = set()  # the routes that have been set, and have not been free since

    def read(self, buttons: list[Relay]) -> bytes:
        """Every input as it is at rest, with those contacts and buttons inverted that are not."""
        if self._read_at != self._railway.changes:
            self._read_at = self._railway.changes
            self._reading = self._inverted(self._at_rest, self._not_at_rest())
        return self._inverted(self._reading, buttons) if buttons else self._reading

    def switch(self, name: str, *, on: bool) -> None:
        (self.inputs_off.discard if on else self.inputs_off.add)(name)
        self._railway.changes += 1

    def hear_block(self, changed: frozenset[str], blocked: frozenset[str]) -> None:
        """The block's inputs that are not as they are at rest, and the tracks that are in a blocked section."""
        if (changed, blocked) != (self._from_block, self._line_blocked):
            self._from_block, self._line_blocked = changed, blocked
            self._railway.changes += 1

    def is_on(self, relay: Relay) -> bool:
        return self._map.read_output(self.outputs, relay.name)

    def apply(self, outputs: bytes) -> list[str]:
        """Returns the points that begin to move."""
        if outputs != self.outputs or self._lamps_out is not self._railway.failures.lamps:
            self.outputs, self._lamps_out = outputs, self._railway.failures.lamps
            self._light_lamps()
            self._throw_latches()
            self._follow_routes()
            for name in self._station.crossings:
                self._railway.warn(name, on=not self.is_on(XOR(name)))
            # A motor that is fed both ways stands still.
            self._driven = [
                (points, position)
                for points in self._station.points
                for position, other in OTHER_POSITION.items()
                if self.is_on(DRIVEN[position](points)) and not self.is_on(DRIVEN[other](points))
            ]
        return [points for points, position in self._driven if self._railway.drive(points, position)]

    def routed_tracks(self) -> Iterable[str]:
        """Where the routes lead that are set or still locked. A table may name less of the line than lies ahead."""
        layout = self._station.layout
        for route in map(self._station.routes.__getitem__, self._routed):
            yield from route.path
            if layout and route.signal in layout.posts:
                yield from layout.path_from(route.signal, route.points.get, shunting=route.is_shunt).tracks

    def _follow_routes(self) -> None:
        """A cold start shows every route as locked, but only one that was set can have a train coming on it."""
        self._routed = {name for name in self._routed if not (self.is_on(FR(name)) or self.is_on(UR(name)))}
        self._routed.update(name for name in self._station.routes if self.is_on(LR(name)))

    def _inverted(self, reading: bytes, relays: Iterable[Relay]) -> bytes:
        changes = self._map.reading(relay.name for relay in relays if relay.name in self._map.bits)
        return (int.from_bytes(reading) ^ int.from_bytes(changes)).to_bytes(len(reading))

    def _not_at_rest(self) -> Iterator[Relay]:
        railway, station = self._railway, self._station
        yield from (sample(TR(track)) for track in railway.reads_occupied)
        for name, machine in railway.points.items():
            detected = None if name in railway.failures.undetected else machine.lie
            if detected != "normal":
                yield from map(sample, [NKR(name), *([DETECTED[detected](name)] if detected else [])])
        yield from (sample(RGPR(signal)) for signal, aspect in railway.aspects.items() if aspect != "stop")
        yield from (sample(LAMP[lamp](signal)) for signal, lamp in railway.failures.lamps)
        yield from (sample(Relay(name)) for name in self.inputs_off)
        yield from (OPR(station.bars[key].owner) for key in self.barred)
        yield from map(Relay, self._from_block)
        for name, crossing in station.crossings.items():
            yield from crossing_contacts(name, railway.crossings[name])
            for (joint, _), flank in crossing.flanks.items():
                # Trains come up to a home signal with no route, so a block on one track does not keep them away.
                guarded = all(crossing.flanks[joint, each].routes for each in OTHER_SIDE)
                if (guarded and ("line", flank.adjacent) in self.barred) or flank.adjacent in self._line_blocked:
                    yield sample(XBR(side(name, joint)))
        for name, lever in station.levers.items():
            if self.levers[name] != next(iter(lever.sides)):
                yield from (LKR(side(name, each)) for each in lever.sides)

    def _light_lamps(self) -> None:
        for signal, routes in self._station.routes_from.items():
            proceeding = [route for route in routes if self.is_on(HR(route.name))]
            if proceeding:
                self.shown[signal] = proceeding[0]
            self._railway.show(signal, min(map(self._aspect, proceeding), key=list(ASPECTS).index, default="stop"))

    def _aspect(self, route: Route) -> str:
        if route.is_main and route.optional_overlap and not self.is_on(OHR(route.name)):
            return "restricted"
        better = better_aspect(route)
        return better if better and self.is_on(DR(route.name)) else plain_aspect(route)

    def _throw_latches(self) -> None:
        before = set(self.barred), dict(self.levers)
        for key, bar in self._station.bars.items():
            if self.is_on(BWR(bar.owner)):
                self.barred.add(key)
            elif key in self.barred and self.is_on(OWR(bar.owner)):
                self.barred.remove(key)
        for name, lever in self._station.levers.items():
            other = lever.other(self.levers[name])
            if self.is_on(LWR(side(name, other))) and not self.is_on(LWR(side(name, self.levers[name]))):
                self.levers[name] = other
        self._railway.changes += before != (self.barred, self.levers)

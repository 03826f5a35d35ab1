"""The test bench: it writes the steps that bring a station to where a check needs it."""

from collections.abc import Collection, Iterable

from channels.vital.architecture import Architecture
from interlock.logic.rules.overlap import held_overlap, trespassers
from interlock.station.layout import OTHER_POSITION, Position
from interlock.station.model import Route, Station
from interlock.station.needs import Either, Input, LeverAt, Lies, Need, Needs, Routes, SetBy, Track, While, uses
from io_sim.point_machine import THROW_MS
from scenarios.files import moves
from scenarios.inspection.conditions import Break, NotApplicableError
from scenarios.inspection.script import Writer
from scenarios.inspection.state import StationState


class Bench(Writer, StationState):
    def __init__(self, station: Station, architecture: Architecture, cycle_ms: int) -> None:
        Writer.__init__(self, architecture, cycle_ms)
        StationState.__init__(self, station)
        self.throw_time = self.cycles(THROW_MS) + self.react
        self.worked: set[str] = set()  # the routes that were set at any time
        self._under_way: list[Need] = []
        if called := [lies for lever in self.levers for lies in self._lever_points(lever) if lies.position != "normal"]:
            self.lie |= {each.points: each.position for each in called}
            self.wait(self.throw_time)

    def afresh(self) -> "Bench":
        return Bench(self.station, self.architecture, self.cycle_ms)

    def at_stop(self, route: Route) -> dict[str, str]:
        for other in (each for each in self.routes if each != route.name):
            if self.station.routes[other].signal == route.signal:
                raise NotApplicableError(f"its signal also clears for route {other}, which is set with it")
        return {f"signal {route.signal}": "stop"}

    def occupy(self, *tracks: str, words: str = "") -> int:
        self.occupied.update(tracks)
        return self.do(*map(moves.shunt, tracks), words=words)

    def clear(self, *tracks: str) -> int:
        self.occupied.difference_update(tracks)
        return self.do(*(moves.shunt(each, on=False) for each in tracks))

    def cause(self, broken: Break) -> int:
        if not self.holds(broken.condition):
            raise NotApplicableError("its condition cannot hold at the same time")
        made = []
        for leaf in broken.leaves:
            if isinstance(leaf, Track):
                self.occupied.add(leaf.name)
                made.append(moves.shunt(leaf.name))
            else:
                made.append(
                    moves.switch(leaf.name, on=False) if isinstance(leaf, Input) else moves.lose_detection(leaf.points)
                )
        return self.do(*made)

    def free_points(self, points: str) -> None:
        for lever in self._levers_over(points):
            self.move_lever(lever, self.station.levers[lever].other(self.levers[lever]))
        self.arrange(self.station.points[points].locking)
        if self.station.points[points].by_hand and points not in self.released and not self.holders(points):
            self._electric_lock(points, released=True)
        if not self.is_free(points):
            why = next(iter(self.holders(points)), "their row in the table")
            raise NotApplicableError(f"points {points} are held by {why}")

    def throw(self, points: str, position: Position) -> None:
        if self.lie[points] != position:
            self.free_points(points)
            self.key([points])
            if points in self.released:
                self._electric_lock(points, released=False)

    def key(self, names: Collection[str]) -> None:
        """Throws points that are free the other way."""
        self.lie |= {each: OTHER_POSITION[self.lie[each]] for each in names}
        if names:
            words, what = ("throw all free points over", "they all go over") if len(names) > 3 else ("", "")
            self.do(*(moves.command("points", each, self.lie[each]) for each in names), words=words)
            self.becomes({f"points {each}": self.lie[each] for each in names}, self.throw_time, what=what)

    def move_lever(self, name: str, side: str, *, by_route: bool = False) -> None:
        if self.levers[name] == side:
            return
        lever = self.station.levers[name]
        if not lever.usable or self.keeps_lever(name):
            raise NotApplicableError(f"lever {name} cannot be moved to {side}")
        self.arrange(tuple(need for need in lever.sides[side].locks if isinstance(need, LeverAt | Routes | Track)))
        self.levers[name] = side
        called = [lies for lies in self._lever_points(name) if self.lie[lies.points] != lies.position]
        self.lie |= {each.points: each.position for each in called}
        if not by_route:
            self._check_routes(f"lever {name} cannot be at {side}")
            self.do(moves.command("lever", name, side))
            self.becomes({f"lever {name}": side}, self.throw_time + self.react if called else None)

    def arrange(self, needs: Needs, route: Route | None = None) -> None:
        """Brings about what a cell asks for. A `route` that is about to be set calls its own points."""
        for need in (each for each in needs if not self.holds((each,))):
            if need in self._under_way:
                raise NotApplicableError("the table's conditions wait for each other")
            self._under_way.append(need)
            match need:
                case While(inner, _) | Either([inner, *_]):
                    self.arrange(inner, route)
                case Lies(points, position) if route and not self.station.points[points].by_hand:
                    self._call(route, points, position)
                case Lies(points, position):
                    self.throw(points, position)
                case LeverAt(lever, side, there):
                    self.move_lever(lever, side if there else self.station.levers[lever].other(side))
                case Routes(_, routes, True):
                    self.set_route(next((it for it in routes if not self.against(it)), routes[0]), shown=False)
                case Routes(_, routes, False):
                    self.take_off(routes)
                case Track(name):
                    raise NotApplicableError(f"track {name} would have to be both occupied and clear")
            self._under_way.pop()

    def set_route(self, name: str, *, shown: bool = True) -> Route:
        """With all that it needs. If `shown`, its signal must clear."""
        route = self.station.routes[name]
        if name not in self.routes:
            self.prepare(route)
            self.ask(route)
        self.worked.update(self.routes)
        patience = self.patience(route)
        if shown:
            self.becomes({f"signal {route.signal}": "proceed", f"route {name}": "locked"}, patience)
            self.shared = self.shared or self.now
        else:
            self.wait(patience)
        return route

    def patience(self, route: Route) -> int:
        """From a request until the signal must have cleared."""
        return 2 * self.throw_time + self.road_time(route)

    def road_time(self, route: Route) -> int:
        """For which its signal may wait for a crossing, or for one that a route which is set with it leads over."""
        names = {route.name, *self.routes}
        close = (each for each in self.station.crossings.values() if not names.isdisjoint(each.close))
        return max((self.closing(each) + self.react for each in close), default=0)

    def cancel(self, route: Route) -> int:
        """The routes that it set have times of their own, so they may still be in the way once it is free."""
        self.routes.remove(route.name)
        return self.do(moves.command("cancel", route.name))

    def take_off(self, names: Iterable[str]) -> None:
        """Cancels those of these routes that have set themselves."""
        for route in [self.station.routes[each] for each in names if each in self.routes]:
            if route.name not in self.automatic:
                raise NotApplicableError(f"route {route.name} would have to be both set and free")
            self.cancel(route)
            self.becomes({f"route {route.name}": "free"}, self.cycles(route.release_ms) + self.react)

    def make_way(self, name: str) -> list[Route]:
        """So that a request for it is accepted. Returns the routes which that will set."""
        group = [each for each in self._with_parts(name) if each.name not in self.routes]
        for each in group:
            if not each.usable:
                raise NotApplicableError(f"the row of route {each.name} has an error")
            for lever in self.levers_against(each):
                self.move_lever(lever, self.station.levers[lever].other(self.levers[lever]))
        if other := self.against(name):
            raise NotApplicableError(f"route {name} cannot be set beside route {other}")
        return group

    def prepare(self, route: Route) -> None:
        """All that comes before the request."""
        group = self.make_way(route.name)
        for each in group:
            for lies in (it for it in each.locks if isinstance(it, Lies) and self.station.points[it.points].by_hand):
                self.throw(lies.points, lies.position)
            self._before_request(each, [it.name for it in group])
        group = self.make_way(route.name)
        self.routes += [each.name for each in group]
        for each in group:
            self.arrange(tuple(sorted(each.locks, key=lambda need: not isinstance(need, Lies))), each)
            self._take_overlap(each)
        self._check_routes(f"route {route.name} cannot be set")

    def ask(self, route: Route) -> None:
        self.do(moves.command("set", route.name))
        if route.approach_release and self.occupied.isdisjoint(route.approach_release):
            self.stays({f"signal {route.signal}": "stop"}, 2 * self.throw_time)
            self.occupy(route.approach_release[0])
            self._check_routes(f"no train can come up to route {route.name}")

    def _before_request(self, route: Route, group: Collection[str]) -> None:
        """The levers and the other routes that it needs, as they would be with its own points over."""
        for name, lever in self.station.levers.items():
            for side, row in lever.sides.items():
                callers = (by.routes for by, terms in uses(row.set_by, SetBy) if self.holds(terms.condition))
                if lever.kind != "overlap-lever" and any(route.name in each for each in callers):
                    self.move_lever(name, side, by_route=True)
        lie, self.lie = self.lie, self.lie | dict(route.points)
        needed = [
            leaf
            for leaf, terms in uses(route.locks + route.control + route.optional_overlap, LeverAt)
            if self._wanted(terms.condition, terms.choice, first=terms.first)
        ] + [
            leaf
            for leaf, terms in uses(route.locks + route.control, Routes)
            if set(leaf.routes).isdisjoint(group) and self._wanted(terms.condition, terms.choice, first=terms.first)
        ]
        self.lie = lie
        self.arrange(tuple(needed))

    def _call(self, route: Route, points: str, position: Position) -> None:
        for other in (each for each in self.holders(points) if each != f"route {route.name}"):
            if other.startswith("lever") or self.station.routes[other.partition(" ")[2]].points.get(points) != position:
                raise NotApplicableError(f"route {route.name} needs points {points}, which {other} holds")
        if not self.station.points[points].usable or not self.holds(self.station.points[points].locking):
            raise NotApplicableError(f"route {route.name} needs points {points}, which are not free to move")
        self.lie[points] = position

    def _take_overlap(self, route: Route) -> None:
        if route.optional_overlap and set(trespassers(self.station, route)).isdisjoint(self.routes):
            for lies, terms in uses(route.optional_overlap, Lies):
                if self._wanted(terms.condition, terms.choice, first=terms.first) and self.is_free(lies.points):
                    self.lie[lies.points] = lies.position
            if self.holds(held_overlap(self.station, route)):
                self.with_overlap.add(route.name)

    def _check_routes(self, otherwise: str) -> None:
        for route in map(self.station.routes.__getitem__, self.routes):
            unchecked = {*route.signal_control} - {*self.station.checked_tracks(route)}
            control = tuple(each for each in route.control if not (isinstance(each, Track) and each.name in unchecked))
            locks = tuple(each for each in route.locks if not isinstance(each, Track))
            if not self.holds(locks + control) or any(self.levers_against(route)):
                raise NotApplicableError(f"{otherwise} with all that route {route.name} needs")

    def _electric_lock(self, points: str, *, released: bool) -> None:
        bar = self.station.bars["electric-lock", points]
        (self.released.add if released else self.released.discard)(points)
        self.do(moves.bar_move(bar, on=released))
        self.becomes({bar.subject: "released" if released else "restored"})

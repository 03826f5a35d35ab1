"""How a station must stand after the steps so far, by its table alone."""

from collections.abc import Iterator

from interlock.logic.rules.overlap import held_overlap, trespassers
from interlock.station.conflicts import is_automatic, locked_out
from interlock.station.layout import Position
from interlock.station.model import Route, Station
from interlock.station.needs import Either, LeverAt, Lies, Needs, Routes, SetBy, Track, While, uses


class StationState:
    def __init__(self, station: Station) -> None:
        self.station = station
        self.lie: dict[str, Position] = dict.fromkeys(station.points, "normal")
        self.levers = {name: next(iter(lever.sides)) for name, lever in station.levers.items()}
        self.automatic = [name for name, it in station.routes.items() if is_automatic(station, it) and it.usable]
        self.routes = list(self.automatic)  # those that are set
        self.with_overlap: set[str] = set()
        self.occupied: set[str] = set()
        self.released: set[str] = set()  # hand points

    def holds(self, needs: Needs) -> bool:
        for need in needs:
            match need:
                case Track(name) if name in self.occupied:
                    return False
                case Lies(points, position) if self.lie[points] != position:
                    return False
                case Routes(_, routes, is_set) if any(each in self.routes for each in routes) != is_set:
                    return False
                case LeverAt(lever, side, there) if (self.levers[lever] == side) != there:
                    return False
                case While(inner, condition) if self.holds(condition) and not self.holds(inner):
                    return False
                case Either(options) if not any(map(self.holds, options)):
                    return False
        return True

    def points_of(self, route: Route) -> list[str]:
        """Those that it holds as things stand."""
        held = [lies.points for lies, terms in uses(route.locks, Lies) if self.holds(terms.condition)]
        return list(dict.fromkeys(held + self.overlap_points(route)))

    def overlap_points(self, route: Route) -> list[str]:
        overlap = held_overlap(self.station, route) if route.name in self.with_overlap else ()
        return [lies.points for lies, _ in uses(overlap, Lies)]

    def holders(self, points: str) -> list[str]:
        routes = [f"route {name}" for name in self.routes if points in self.points_of(self.station.routes[name])]
        return routes + [f"lever {name}" for name in self._levers_over(points)]

    def is_free(self, points: str) -> bool:
        its = self.station.points[points]
        unlocked = points in self.released or not its.by_hand
        return its.usable and unlocked and self.holds(its.locking) and not self.holders(points)

    def against(self, name: str) -> str:
        """The route that is set, if any, for whose sake a request for this one is to be refused."""
        station = self.station
        for route in self._with_parts(name):
            for other in (station.routes[each] for each in self.routes if each != route.name):
                overlap = other.name in self.with_overlap and route.name in trespassers(station, other)
                if other.name in station.conflicts[route.name] or overlap or self._locked_out(route, other):
                    return other.name
        return ""

    def keeps_lever(self, name: str) -> bool:
        """A route that is set has moved it, or relies on it for its overlap."""
        lever = self.station.levers[name]
        setters = uses(lever.sides[self.levers[name]].set_by, SetBy) if lever.kind != "overlap-lever" else ()
        overlaps = (self.station.routes[each].optional_overlap for each in self.with_overlap)
        relied_on = any(leaf.lever == name for overlap in overlaps for leaf, _ in uses(overlap, LeverAt))
        return relied_on or any(route in self.routes for each, _ in setters for route in each.routes)

    def levers_against(self, route: Route) -> Iterator[str]:
        for name, side in list(self.levers.items()):
            locks = self.station.levers[name].sides[side].locks
            listed = (leaf for leaf, terms in uses(locks, Routes) if not leaf.set and self.holds(terms.condition))
            opposed = any(route.points.get(it.points, it.position) != it.position for it in self._lever_points(name))
            if opposed or any(route.name in each.routes for each in listed):
                yield name

    def _wanted(self, condition: Needs, choice: Either | None, *, first: bool) -> bool:
        return self.holds(condition) and (choice is None or (first and not self.holds((choice,))))

    def _with_parts(self, name: str) -> list[Route]:
        group = [self.station.routes[name]]
        for setter in group:
            for part in map(self.station.routes.__getitem__, self.station.parts.get(setter.name, ())):
                by = (each.routes for each, terms in uses(part.set_by, SetBy) if self.holds(terms.condition))
                group += [part] if part not in group and any(setter.name in each for each in by) else []
        return group

    def _locked_out(self, one: Route, other: Route) -> bool:
        return any(
            name == second.name and terms.condition and terms.choice is None and self.holds(terms.condition)
            for first, second in ((one, other), (other, one))
            for name, terms in locked_out(first)
        )

    def _lever_points(self, lever: str) -> list[Lies]:
        locks = self.station.levers[lever].sides[self.levers[lever]].locks
        return [lies for lies, terms in uses(locks, Lies) if self.holds(terms.condition)]

    def _levers_over(self, points: str) -> list[str]:
        return [name for name in self.levers if Lies(points, self.lie[points]) in self._lever_points(name)]

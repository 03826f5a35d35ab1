"""The line as a board game: each train is on the last place to which it has leave to go, and time plays no part."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import NamedTuple

from interlock.traffic.deadlock.units import Units
from interlock.traffic.picture.network import Link
from interlock.traffic.picture.paths import Option, Paths, Spot
from interlock.traffic.timetable import Service

ROOM_M = 60.0
"""What a train needs in a block, beyond its own length, to stand clear of the block behind."""


class Position(NamedTuple):
    train: str
    spot: Spot


def has_room(link: Link, service: Service, others: Sequence[Service]) -> bool:
    """Trains may follow each other into a link, as long as each can have a block to itself."""
    return not others or (
        len(others) < len(link.blocks)
        and all(each.heading == service.heading for each in others)
        and max(each.metres for each in (service, *others)) + ROOM_M <= min(link.blocks)
    )


class Board:
    def __init__(self, paths: Paths, units: Units, positions: Iterable[Position]) -> None:
        """Of two trains in one place, the front one is given first."""
        self.paths, self.units = paths, units
        self.closed: frozenset[str] = frozenset()  # berths that are not to be had
        self.at: dict[str, Position] = {}  # by unit
        self.on: dict[str, tuple[str, ...]] = {}  # the units in each place, from the front
        for position in positions:
            self._put(position)

    def copy(self) -> "Board":
        other = copy(self)
        other.at, other.on = dict(self.at), dict(self.on)
        return other

    def unit(self, train: str) -> str:
        return self.units.of[train][0]

    def progress(self, position: Position) -> tuple[int, int]:
        return self.units.of[position.train][1], position.spot.step

    def move(self, position: Position) -> None:
        self.lift(self.unit(position.train))
        self._put(position)

    def lift(self, unit: str) -> None:
        if position := self.at.pop(unit, None):
            if rest := tuple(each for each in self.on.get(position.spot.place, ()) if each != unit):
                self.on[position.spot.place] = rest
            else:
                self.on.pop(position.spot.place, None)

    def _put(self, position: Position) -> None:
        """At the end of its way it leaves the line, or becomes its next working."""
        service, spot = self.paths.services[position.train], position.spot
        if spot.step >= 2 * len(service.calls):
            return
        if self.has_ended(position):
            onward = self.onward(service)
            partners = [each for each in self.units.parts.get(onward[0], ()) if each != service.name] if onward else []
            waiting = [self.at.get(self.unit(each)) for each in partners]
            if all(each and each.train in partners and self.has_ended(each) for each in waiting):
                for each in filter(None, waiting):
                    self.lift(self.unit(each.train))
                    spot = each.spot
                turned = all(self.paths.services[each].heading != service.heading for each in onward)
                for name in reversed(onward) if turned else onward:
                    self._put(Position(name, Spot(1, spot.place)))
                return
        self.at[unit := self.unit(position.train)] = position
        if spot.place:
            self.on[spot.place] = (*self.on.get(spot.place, ()), unit)

    def has_ended(self, position: Position) -> bool:
        service = self.paths.services[position.train]
        return position.spot.step >= 2 * len(service.calls) - (not service.exit)

    def onward(self, service: Service) -> list[str]:
        return [each for each in service.onward.trains if each in self.paths.services] if service.onward else []

    def reach(self, unit: str, start: Position | None = None) -> Iterator[Spot]:
        """The spots to which it can run while all the others stand still, the nearest first."""
        train, spot = start or self.at[unit]
        service, table = self.paths.services[train], self.paths.table(train)
        if not start and any(each.heading == service.heading for each in self._ahead(unit, spot.place)):
            return
        spots, known = [spot], {spot}
        for here in spots:
            if here is spot or not self._others(unit, here.place):
                for option in table.get(here, ()):
                    if option[-1].spot not in known and self._can_take(unit, service, option):
                        known.add(option[-1].spot)
                        spots.append(option[-1].spot)
                        yield option[-1].spot

    def _ahead(self, unit: str, place: str) -> list[Service]:
        there = self.on.get(place, (unit,))
        return [self.paths.services[self.at[each].train] for each in there[: there.index(unit)]]

    def _others(self, unit: str, place: str) -> list[Service]:
        there = self.on.get(place)
        return [self.paths.services[self.at[each].train] for each in there if each != unit] if there else []

    def _can_take(self, unit: str, service: Service, option: Option) -> bool:
        for hop in option:
            place = hop.spot.place
            if place in self.closed or (hop.move.over and any(self._others(unit, each) for each in hop.move.over)):
                return False
            if place in self.on and (others := self._others(unit, place)):
                link = self.paths.network.links.get(place)
                if not link or hop is not option[-1] or not has_room(link, service, others):
                    return False
        return True

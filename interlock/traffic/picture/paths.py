"""The moves that are open to a train from each place on its way.

Its way is counted in steps. The link before call `c` is step `2c`, and the berth there is step `2c + 1`.
"""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

from interlock.line.names import qualified, split
from interlock.station.layout import OTHER_SIDE, Side
from interlock.traffic.picture.network import Move, Network
from interlock.traffic.timetable import Service, Timetable

MAX_OPTIONS = 16
MAX_TABLES = 4000


class Spot(NamedTuple):
    step: int
    place: str

    @property
    def call(self) -> int:
        """The one that it is at, or is coming to."""
        return max(self.step, 0) // 2

    @property
    def in_berth(self) -> bool:
        return self.step > 0 and self.step % 2 == 1


OUTSIDE = Spot(-1, "")


class Hop(NamedTuple):
    spot: Spot  # where it leads
    move: Move


Option = tuple[Hop, ...]
"""As far as the next place at which the train can wait. It must run through any that is too short for it."""
Table = Mapping[Spot, tuple[Option, ...]]
"""The first choice comes first. A spot with no options is the end of the way, and one that is missing leads nowhere."""


class Paths:
    """It only remembers what it has worked out, so copies of a route setter share it."""

    def __init__(self, network: Network, timetable: Timetable) -> None:
        self.network = network
        self.services = {each.name: each for each in timetable.services}
        self._tables: dict[str, Table] = {}
        self._alike: dict[object, Table] = {}

    def __deepcopy__(self, memo: object) -> "Paths":
        return self

    def table(self, train: str) -> Table:
        if train not in self._tables:
            if len(self._tables) >= MAX_TABLES:
                self._tables, self._alike = {}, {}
            service = self.services[train]
            calls = tuple((call.station, call.tracks) for call in service.calls)
            onward = tuple(each.heading for each in self._onward(service)), service.onward and service.onward.how
            key = calls, onward, service.heading, service.metres, service.origin, service.entry, service.exit
            if key not in self._alike:
                self._alike[key] = self._work_out(service)
            self._tables[train] = self._alike[key]
        return self._tables[train]

    def choices(self, service: Service, call: int) -> list[str]:
        """The timetable's, as berths."""
        station, tracks = service.calls[call].station, service.calls[call].tracks
        found = (self.network.berth_of.get(qualified(station, track)) for track in tracks)
        return [each for each in dict.fromkeys(found) if each]

    def fits(self, service: Service, place: str) -> bool:
        if link := self.network.links.get(place):
            return link.section is None or link.metres >= service.metres
        return self.network.berths[place, service.heading].metres >= service.metres

    def link_before(self, service: Service, call: int) -> str:
        """The one that it is booked over. Empty before a train's first berth, and after its last."""
        if call in (0, len(service.calls)):
            entry = service.exit if call else service.entry
            return entry and self.network.link_at(service.calls[min(call, len(service.calls) - 1)].station, entry)
        return next(iter(self._links(service.calls[call].station, service.heading)), "")

    def _links(self, station: str, heading: Side) -> list[str]:
        """The sections by which a train can come to a station, the usual one first."""
        sections = (each for each in self.network.line.beyond(station, OTHER_SIDE[heading]) if heading in each.headings)
        return [each.name for each in sorted(sections, key=lambda each: each.usual != heading)]

    def _onward(self, service: Service) -> list[Service]:
        names = service.onward.trains if service.onward else ()
        return [self.services[name] for name in names if name in self.services]

    def _work_out(self, service: Service) -> Table:
        """From the end backwards, so that no option leads to a place with no way on."""
        network, heading, count = self.network, service.heading, len(service.calls)
        table: dict[Spot, tuple[Option, ...]] = {}
        links = [self.link_before(service, count)]
        table[Spot(2 * count, links[0])] = ()
        for call in reversed(range(count)):
            station = service.calls[call].station
            for berth in (each for each in network.berths_at[station] if (each, heading) in network.berths):
                if call == count - 1 and not service.exit:
                    if all(network.out_of(berth, each.heading) for each in self._onward(service)):
                        table[Spot(2 * call + 1, berth)] = ()
                    continue
                moves = network.out_of(berth, heading)
                for link in links:
                    if found := self._options(service, table, 2 * call + 2, (it for it in moves if it.to == link)):
                        table[Spot(2 * call + 1, berth)] = found
                        break
            links = self._links(station, heading) if call else [self.link_before(service, 0)]
            for link in links:
                if found := self._arrivals(service, table, call, network.out_of(link, heading)):
                    table[Spot(2 * call, link)] = found
        first = service.calls[0].station
        if service.origin == "outside":
            table[OUTSIDE] = self._options(service, table, 0, [Move(first, heading, "", links[0])])
        else:
            table[OUTSIDE] = self._arrivals(
                service, table, 0, [Move(first, heading, "", each) for each in network.berths_at[first]]
            )
        return table

    def _arrivals(self, service: Service, table: Table, call: int, moves: list[Move]) -> tuple[Option, ...]:
        """Into the timetable's choices. Where none can be reached, as from the wrong line, into any berth."""
        choices, step = self.choices(service, call), 2 * call + 1
        chosen = [move for berth in choices for move in moves if move.to == berth]
        others = [move for move in moves if move.to not in choices and split(move.to)[0] == move.station]
        ends = call == len(service.calls) - 1 and not service.exit
        fitting = [move for move in others if Spot(step, move.to) in table and self.fits(service, move.to)]
        if ends and service.onward and service.onward.how == "join":
            chosen += fitting  # the other part may have taken its choice
        return self._options(service, table, step, chosen) or self._options(service, table, step, fitting or others)

    def _options(self, service: Service, table: Table, step: int, moves: Iterable[Move]) -> tuple[Option, ...]:
        found: list[Option] = []
        for move in moves:
            hop = Hop(Spot(step, move.to), move)
            if (onward := table.get(hop.spot)) is not None:
                waits = not onward or not move.origin or self.fits(service, move.to)
                found += [(hop,)] if waits else ((hop, *each) for each in onward)
        return tuple(islice(found, MAX_OPTIONS))

"""All the trains that are about: where each is, in which order, and how far its routes lead."""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterator

from interlock.line.model import Line
from interlock.traffic.messages import Indications, Sighting
from interlock.traffic.picture.network import Move, Network
from interlock.traffic.picture.panel import Panel
from interlock.traffic.picture.paths import OUTSIDE, Hop, Paths, Spot
from interlock.traffic.picture.run import Run
from interlock.traffic.timetable import Timetable

EXPECTED_S = 1800
"""A train counts in the plan from this long before its first time. Unless it is seen, it does so for as long after."""


class Traffic:
    def __init__(self, line: Line, timetable: Timetable) -> None:
        self.network = Network(line)
        self.paths = Paths(self.network, timetable)
        self.panel = Panel(self.network)
        self.now = 0
        self.runs: dict[str, Run] = {}
        self.specials: dict[str, Sighting] = {}  # the trains that are not in the timetable
        self.gone: set[str] = set()
        self.booked: dict[str, list[tuple[int, str, int]]] = defaultdict(list)
        """For each link, the trains that have yet to use it, in the timetable's order: time, train and step."""
        self.standing_in: dict[str, list[Run]] = {}  # by place, from the front
        self.claims: dict[str, list[Run]] = {}  # by place: those that are there, or have leave to go there
        self._timetable, self._expected, self._tickets, self._fresh = timetable, 0, 0, True
        self._rear_parts = frozenset(_rear_parts(timetable))

    def read(self, indications: Indications) -> None:
        self.now = indications.now
        self.panel.read(self.now, indications.states)
        for name, seen in indications.trains.items():
            if seen is None:
                self.gone.add(name)
                self.specials.pop(name, None)
                self._forget(name)
            elif name in self.paths.services:
                self._sight(self.runs.get(name) or self._expect(name), seen)
            else:
                self.specials[name] = seen
        self._look_out()
        self.standing_in, self.claims = {}, {}
        for run in sorted((each for each in self.runs.values() if each.spot != OUTSIDE), key=self._order):
            self.standing_in.setdefault(run.spot.place, []).append(run)
        for run in self.runs.values():
            if run.seen:
                self._follow_routes(run)
                if self._fresh and self.panel.states.get(f"hold {run.name}") == "off-track":
                    run.off_track = run.bound.step
                for spot in (run.spot, *(hop.spot for hop in run.hops)):
                    self.claims.setdefault(spot.place, []).append(run)
        for run in self.runs.values():
            self._keep_way_out(run)
        self._fresh = False

    def grant(self, run: Run, hops: tuple[Hop, ...]) -> None:
        run.hops += hops
        for hop in hops:
            run.by_hand.discard(hop.spot.step)
            run.off_track = None if run.off_track == hop.spot.step else run.off_track
            self.claims.setdefault(hop.spot.place, []).append(run)

    def call_at(self, run: Run, station: str) -> int | None:
        """None if the station is not on its way."""
        order, service = self.network.line.order, run.service
        call = (order[station] - order[service.calls[0].station]) * (1 if service.heading == "right" else -1)
        return call if 0 <= call < len(service.calls) else None

    def is_first(self, run: Run, place: str) -> bool:
        """No other train will come to the signal at the end of this place before it."""
        there = (each for each in self.standing_in.get(place, ()) if each.service.heading == run.service.heading)
        return next(there, run) is run

    def routes_ahead(self, run: Run, move: Move) -> tuple[str, ...]:
        """Those of a move that it has not yet entered."""
        signal = run.seen.signal if run.seen else ""
        return move.routes[move.signals.index(signal) :] if signal in move.signals else move.routes

    def signals_ahead(self, run: Run) -> list[str]:
        """From its next, as far as the end of the place to which it is bound."""
        heading, signals = run.service.heading, list[str]()
        for hop in (None, *run.hops):
            link = self.network.links.get(hop.spot.place if hop else run.spot.place)
            signals += (*(hop.move.signals if hop else ()), *(link.signals[heading] if link else ()))
        signals += (move.signals[0] for move in self.network.out_of(run.bound.place, heading)[:1])
        signal = run.seen.signal if run.seen else ""
        return signals[signals.index(signal) :] if signal in signals else [signal] if signal else signals

    def may_work(self, run: Run, move: Move) -> bool:
        """The station, the train and the signals are all in automatic working."""
        panel = self.panel
        return (
            panel.mode(move.station) == "automatic"
            and panel.states.get(f"train-mode {run.name}", "automatic") == "automatic"
            and all(
                panel.is_open(route) or panel.is_automatic(self.network.routes[route].signal)
                for route in self.routes_ahead(run, move)
            )
        )

    def _order(self, run: Run) -> tuple[int, bool, int]:
        assert run.seen
        return (
            -self.network.along.get(run.seen.signal, 0),
            run.name in self._rear_parts and run.spot.step == 1,
            run.ticket,
        )

    def _look_out(self) -> None:
        services = self._timetable.services
        while self._expected < len(services):
            service = services[self._expected]
            if service.begins > self.now + EXPECTED_S:
                break
            self._expected += 1
            known = service.name in self.runs or service.name in self.gone
            if not known and service.begins >= self.now - EXPECTED_S:
                self._expect(service.name)
        for run in [each for each in self.runs.values() if not each.seen and each.delay(self.now) > EXPECTED_S]:
            self._forget(run.name)

    def _bookings(self, run: Run) -> Iterator[tuple[str, tuple[int, str, int]]]:
        for call in range(len(run.service.calls) + 1):
            if link := self.paths.link_before(run.service, call):
                yield link, (run.booked_departure(call - 1) if call else run.booked_arrival(0), run.name, 2 * call)

    def _expect(self, name: str) -> Run:
        run = self.runs[name] = Run(self.paths.services[name], moved_at=self.now)
        for link, booking in self._bookings(run):
            insort(self.booked[link], booking)
        return run

    def _forget(self, name: str) -> None:
        if run := self.runs.pop(name, None):
            self._strike(run, 2 * len(run.service.calls))

    def _strike(self, run: Run, step: int) -> None:
        for link, booking in self._bookings(run):
            if booking[2] > step:
                break
            if booking in self.booked[link]:
                self.booked[link].remove(booking)

    def _sight(self, run: Run, seen: Sighting) -> None:
        before, run.seen = run.seen, seen
        if not before or (before.tracks, before.standing) != (seen.tracks, seen.standing):
            run.moved_at = self.now
        if not before or (before.passed, bool(before.tracks)) != (seen.passed, bool(seen.tracks)):
            run.ticket = self._tickets = self._tickets + 1
            if before:
                self.panel.open.pop(seen.passed, None)
        if seen.tracks and (not before or not before.tracks or before.signal != seen.signal):
            self._locate(run, seen)
        if (
            run.arrived_at is None
            and run.spot.in_berth
            and (seen.arrived or (seen.standing and seen.call == run.spot.call))
        ):
            late = self._fresh and seen.arrived and run.service.calls[run.spot.call].stops
            run.arrived_at = min(run.booked_arrival(run.spot.call) + seen.late_s, self.now) if late else self.now

    def _locate(self, run: Run, seen: Sighting) -> None:
        """A train is in a place until it has passed the last signal of the move out of it."""
        found, expected = self._spots(run, seen), [run.spot, *(hop.spot for hop in run.hops)]
        spot = next((each for each in expected if each in found), found[0])
        run.hops = run.hops[expected.index(spot) :] if spot in expected else []
        if spot == run.spot:
            return
        if spot.in_berth and spot not in expected and run.spot != OUTSIDE:
            self._sent_by_hand(run, spot)
        if not spot.in_berth:
            run.left_at = self.now
            self._strike(run, spot.step)
        run.spot, run.arrived_at = spot, None

    def _spots(self, run: Run, seen: Sighting) -> list[Spot]:
        """Where it may be, the likeliest first."""
        network, heading, end = self.network, run.service.heading, 2 * len(run.service.calls)
        places: list[tuple[str, str]] = []
        if seen.signal in network.block_signals:
            link, facing = network.block_signals[seen.signal]
            section = network.line.sections[link]
            places = [(section.stations[heading], link)] if facing == heading else []
        elif seen.signal:
            moves = (each for each in network.moves_past.get(seen.signal, ()) if each.heading == heading)
            places = [
                (each.station, each.origin) for each in sorted(moves, key=lambda it: seen.passed not in it.signals)
            ]
        else:
            moves = (each for each in network.moves_past.get(seen.passed, ()) if not network.out_of(each.to, heading))
            under = {network.berth_of.get(track) for track in seen.tracks}
            ranked = sorted(moves, key=lambda it: (it.to not in under, self.panel.is_free(it.routes[-1])))
            places = [(each.station, each.to) for each in ranked]
        spots = []
        for station, place in places:
            call, is_link = self.call_at(run, station), place in network.links
            spots.append(
                Spot(end if call is None or (is_link and not seen.signal) else 2 * call + (not is_link), place)
            )
        return spots or [Spot(end, "")]

    def _follow_routes(self, run: Run) -> None:
        """What is really set comes before what was planned, whoever set it."""
        spot, count = run.spot, 0
        while spot.step < 2 * len(run.service.calls):
            planned = run.hops[count] if count < len(run.hops) else None
            move = self._set_from(run, spot)
            if move and not (planned and planned.move.routes[-1:] == move.routes[-1:]):
                leaves = move.to in self.network.links and self.network.links[move.to].section is None
                planned = Hop(Spot(2 * len(run.service.calls) if leaves else spot.step + 1, move.to), move)
                run.hops[count:] = [planned]
                run.by_hand.add(planned.spot.step)
                if planned.spot.in_berth and not self._fresh:
                    self._sent_by_hand(run, planned.spot)
            elif planned and not move and (planned.spot.step in run.by_hand or not self.may_work(run, planned.move)):
                del run.hops[count:]
                return
            if not planned:
                return
            spot, count = planned.spot, count + 1

    def _keep_way_out(self, run: Run) -> None:
        """A train that is bound for a berth too short for it must have the link beyond, or it fouls the one behind."""
        if run.bound.in_berth and not self.paths.fits(run.service, run.bound.place):
            for option in self.paths.table(run.name).get(run.bound, ())[:1]:
                others = self.claims.get(option[0].spot.place, ())
                if all(each.service.heading == run.service.heading for each in others):
                    self.grant(run, option[:1])

    def _set_from(self, run: Run, spot: Spot) -> Move | None:
        if not self.is_first(run, spot.place):
            return None
        for move in self.network.out_of(spot.place, run.service.heading):
            if move.signals[-1] in self.panel.open and all(map(self.panel.is_open, self.routes_ahead(run, move))):
                return move
        return None

    def _sent_by_hand(self, run: Run, berth: Spot) -> None:
        first = self.paths.choices(run.service, berth.call)[:1]
        if run.service.kind.freight:
            run.off_track = None if berth.place in first else berth.step


def _rear_parts(timetable: Timetable) -> Iterator[str]:
    """After a split, those that stand behind the other part."""
    services = {each.name: each.heading for each in timetable.services}
    for each in timetable.services:
        if each.onward and each.onward.how == "split":
            front, rear = each.onward.trains
            yield rear if services.get(front) == each.heading else front

"""The automatic route setter. It is not vital: it reads indications and asks for routes like any operator."""

from collections.abc import Mapping, Sequence

from interlock.line.model import Line
from interlock.traffic.deadlock.board import has_room
from interlock.traffic.deadlock.guard import Guard
from interlock.traffic.messages import Indications, Requests
from interlock.traffic.picture.paths import OUTSIDE, Hop, Option
from interlock.traffic.picture.run import Run
from interlock.traffic.picture.traffic import Traffic
from interlock.traffic.rules import describer, meets, overtaking, timing, tracks
from interlock.traffic.rules.asking import Asker
from interlock.traffic.rules.holds import ALARMING, NO_HOLD, Hold
from interlock.traffic.rules.left_over import LeftOver
from interlock.traffic.timetable import Timetable

NAMED = 6
"""The most trains that one reason names."""


class RouteSetter:
    """A new one may be started at any time. Its first indications must hold every state and every sighting."""

    def __init__(self, line: Line, timetable: Timetable) -> None:
        self._traffic = Traffic(line, timetable)
        self._guard = Guard(timetable)
        self._asker = Asker()
        self._left_over = LeftOver()
        self._shown: dict[str, tuple[str, str]] | None = None
        self._behind: Mapping[str, list[Run]] = {}

    def tick(self, indications: Indications) -> Requests:
        traffic, asker = self._traffic, self._asker
        traffic.read(indications)
        asker.begin(traffic)
        self._behind = overtaking.followers(traffic)
        self._left_over.tick(traffic, asker)
        self._set_stored()
        shown = {f"describer {window}": (text, "") for window, text in describer.windows(traffic).items()}
        admitted = {}
        for run in sorted((each for each in traffic.runs.values() if each.seen), key=_precedence):
            hold = self._extend(run) if self._set_granted(run) else NO_HOLD
            if hold.kind in ALARMING and hold.kind != run.hold:
                asker.alarms.append(f"{run.name} is held: {hold.reason}")
            run.hold = hold.kind
            if hold != NO_HOLD:
                shown[f"hold {run.name}"] = hold.kind, hold.reason
            if hold.train and (seen := traffic.runs[hold.train].seen) and not seen.standing:
                run.moved_at = traffic.now  # it is not stalled while the train that it waits for comes on
            if run.spot == OUTSIDE and run.hops:
                berth = traffic.network.berths.get((run.hops[0].spot.place, run.service.heading))
                admitted[run.name] = berth.track if berth else ""
        return Requests(tuple(asker.requests), admitted, self._changes(shown), tuple(asker.alarms))

    def _changes(self, shown: dict[str, tuple[str, str]]) -> dict[str, tuple[str, str]]:
        if self._shown is None:
            states = self._traffic.panel.states.items()
            self._shown = {each: (state, "") for each, state in states if each.startswith(("describer ", "hold "))}
        before, self._shown = self._shown, shown
        blank = {each: (describer.EMPTY if each.startswith("describer ") else NO_HOLD.kind, "") for each in before}
        return {each: now for each, now in (blank | shown).items() if before.get(each, ("",))[0] != now[0]}

    def _set_stored(self) -> None:
        """The dispatcher's choice is set as soon as it can be, train or no train."""
        traffic = self._traffic
        for route in traffic.panel.stored.values():
            mode = traffic.panel.mode(traffic.network.routes[route].station)
            if mode != "local" and self._asker.can_have(traffic, [route]):
                self._asker.ask(traffic, [route])

    def _set_granted(self, run: Run) -> bool:
        """Asks for the first routes that it lacks, in order of travel. True if it lacks none."""
        traffic = self._traffic
        for hop in run.hops:
            routes = traffic.routes_ahead(run, hop.move)
            if not all(map(traffic.panel.is_open, routes)):
                due = timing.home_is_due if hop.spot.in_berth else timing.departure_is_due
                if due(traffic, run, hop) and self._can_have(run, hop):
                    self._asker.ask(traffic, routes)
                return False
        return True

    def _can_have(self, run: Run, hop: Hop) -> bool:
        routes = self._traffic.routes_ahead(run, hop.move)
        return self._asker.can_have(self._traffic, routes, run.seen.tracks if run.seen else ())

    def _extend(self, run: Run) -> Hold:
        """Gives it leave for one more move, if one is due and nothing speaks against it."""
        traffic, bound = self._traffic, run.bound
        options = traffic.paths.table(run.name).get(bound, ())
        if not options or not traffic.may_work(run, options[0][0].move) or (run.hops and run.spot == OUTSIDE):
            return NO_HOLD
        hop = options[0][0]
        if bound == OUTSIDE:
            return self._try(run, options, ())
        if bound.step == run.off_track:
            return Hold("off-track", f"it was sent to {bound.place}, so the dispatcher must set its departure")
        if bound.in_berth:
            if not timing.departure_is_in_view(traffic, run, hop):
                return NO_HOLD
            if fast := self._overtaker(run, bound.call, [bound.place]):
                return Hold("overtaking", f"it waits for {fast.name} to overtake it", fast.name)
            return self._try(run, options, ())
        if not timing.home_is_due(traffic, run, hop):
            return NO_HOLD
        self._overtaker(run, bound.call, [each[0].spot.place for each in options])
        return self._try(run, *tracks.ranked(traffic, run, options))

    def _overtaker(self, run: Run, call: int, berths: list[str]) -> Run | None:
        fast = overtaking.overtaker(self._traffic, run, call, berths, self._behind.get(run.name, []))
        run.gives_way = (call, fast.name) if fast else None
        return fast

    def _try(self, run: Run, wanted: Sequence[Option], spare: Sequence[Option]) -> Hold:
        hold, options = NO_HOLD, list(wanted)
        for option in options:
            if wait := self._wait(run, option):
                hold = wait if hold == NO_HOLD else hold
            elif self._is_to_be_had(run, option):
                objection = self._guard.objection(self._traffic, run, option[-1].spot)
                if objection is None:
                    self._traffic.grant(run, option)
                    self._set_granted(run)
                    return NO_HOLD
                names = ", ".join(objection.trains[:NAMED]) + " and others" * (len(objection.trains) > NAMED)
                how = "would lock each other in" if objection.kind == "deadlock" else "might not all get through"
                hold = Hold(objection.kind, f"if it went on to {option[-1].spot.place}, {names} {how}")
                options += spare
                spare = ()
        return hold

    def _wait(self, run: Run, option: Option) -> Hold | None:
        for hop in (each for each in option if not each.spot.in_berth):
            if hold := meets.waits_its_turn(self._traffic, run, hop.spot.step, hop.spot.place, hop.move.origin):
                return hold
        return None

    def _is_to_be_had(self, run: Run, option: Option) -> bool:
        traffic, first = self._traffic, option[0]
        if len(option) > 1 and not timing.is_near(traffic, run, first):
            return False
        for hop in option:
            link = traffic.network.links.get(hop.spot.place)
            others = [each.service for each in traffic.claims.get(hop.spot.place, ())]
            if others and not (link and hop is option[-1] and has_room(link, run.service, others)):
                return False
            if any(each in traffic.claims for each in hop.move.over) or not traffic.may_work(run, hop.move):
                return False
        return self._can_have(run, first) if first.move.routes else self._can_come_on(run, first)

    def _can_come_on(self, run: Run, hop: Hop) -> bool:
        traffic, place, heading = self._traffic, hop.spot.place, run.service.heading
        if hop.spot.in_berth:
            track = traffic.network.berths[place, heading].track
            return track not in traffic.panel.unclear | traffic.panel.blocked
        if not traffic.panel.are_clear(traffic.network.links[place].tracks):
            return False
        # A direction lever cannot be moved once the train is on its line.
        onward = traffic.paths.table(run.name)[hop.spot]
        return all(self._asker.levers_lie(traffic, route) for route in onward[0][0].move.routes)


def _precedence(run: Run) -> tuple[int, int, str]:
    return run.service.kind.rank, run.service.begins, run.name

"""The control centre. Every command to a station passes it, and goes on only if it comes from whoever holds that."""

from collections.abc import Callable

from interlock.line.names import qualified, split
from interlock.traffic import modes
from interlock.traffic.messages import Request, Requests
from interlock.traffic.modes import SETTER, Holding
from scenarios.field.timeline import Timeline
from scenarios.files.commands import Command
from scenarios.line.control.faults import ControlFaults, nonsense
from scenarios.line.control.feed import Feed, InProcess
from scenarios.line.control.orders import Orders
from scenarios.line.control.steps import AT_REST, ControlFault, ControlRepair, ModeChange, Order
from scenarios.line.scenario import ControlStep, LineScenario
from scenarios.line.trains.crews import Crews
from scenarios.result import Entry, Event

Send = Callable[[str, Command, str], None]
"""Gives a station a command, and says who from: station, dispatcher or setter."""

SILENCE_S = 5
"""After so long with no answer, a station's link or the route setter is taken as lost."""
_NO_LINK = "the link between the station and the control centre is down"


class Control:
    def __init__(self, scenario: LineScenario, timeline: Timeline, crews: Crews, send: Send) -> None:
        self._scenario, self._timeline, self._crews, self._send = scenario, timeline, crews, send
        self.feed = Feed(InProcess(scenario))
        self.faults = ControlFaults(timeline, scenario.cycle_ms)
        self._orders = Orders(scenario.line, timeline)
        self._held = dict.fromkeys(scenario.line.stops, Holding(scenario.mode))
        self._silent: dict[str, int] = {}  # for how many seconds, by station. The route setter has no name
        for name, held in self._held.items():
            self._hold(name, held, "")
            timeline.state(f"link {name}", "up")
        timeline.state("setter", "running")
        timeline.at_rest |= AT_REST
        for subject, state in timeline.states.items():
            self.feed.hear(subject, state)

    def hear(self, entry: Entry) -> None:
        """Every entry of the line's timeline."""
        if isinstance(entry, Event):
            self.feed.hear(entry.subject, entry.state)

    def command(self, station: str, command: Command, by: str) -> None:
        """With no `by`, it comes from whoever holds the station."""
        mode, orders, route = self._held[station].mode, self._orders, qualified(station, command.name)
        by = by or ("station" if mode == "local" else "dispatcher")
        is_stored = orders.calls_for(station, command)
        # A stored route is the dispatcher's own command, whoever passes it on.
        if why_not := self._refusal(station, "dispatcher" if is_stored and by == SETTER else by):
            self._timeline.notice("refused", f"{station}: {command}: {why_not}", by)
            return
        if is_stored and command.verb == "set":
            orders.stored[route] = True
        if (command.verb, by, mode) == ("cancel", "dispatcher", "automatic"):
            is_main = self._scenario.line.stops[station].station.routes[command.name].is_main
            if is_main and self._timeline.states.get(f"route {route}") != "free":
                orders.cancel(route, self.feed.trains)
        self._send(station, command, by)

    def act(self, step: ControlStep) -> None:
        """A step that `read_control_step` made."""
        why_not, by = "", step.by if isinstance(step, ModeChange) else "dispatcher"
        match step:
            case ControlFault():
                self.faults.inject(step)
            case ControlRepair(station):
                self._timeline.notice("step", f"repair {ControlFault('', station).where}")
                self.faults.repair(station)
                if not station:
                    self.feed.repair()
            case ModeChange():
                self._timeline.notice("step", str(step), by)
                why_not = self._change_mode(step)
            case Order(verb, name):
                self._timeline.notice("step", str(step), by)
                why_not = (verb == "store" and self._refusal(split(name)[0], by)) or self._orders.give(step)
        if why_not:
            self._timeline.notice("refused", f"{step}: {why_not}", by)

    def tick(self, now: int) -> None:
        """Once a second, before the stations' cycle."""
        self.faults.expire()
        self.feed.sight(self._crews.sightings())
        self._orders.follow(self.feed.trains)
        for route in [route for route, asked in self._orders.stored.items() if asked]:
            if self._timeline.states.get(f"route {route}") != "free":
                self._orders.drop(route, "it is set")
        unheard = self._unheard()
        for name in dict.fromkeys([*unheard, *filter(None, self._silent)]):
            self._watch_link(name, heard=name not in unheard)
        self.feed.keep_running(running=not self.faults.of("setter-crash"))
        requests = self.feed.ask(now, unheard)
        if self._watch("", "setter-crash", heard=requests is not None):
            self._timeline.state("setter", "running" if requests else "stopped")
        if requests:
            self._carry_out(requests, now)
        self._let_trains_on(requests)

    def _unheard(self) -> list[str]:
        return [each.station for each in self.faults.of("ctc-link")]

    def _refusal(self, station: str, by: str) -> str:
        lost = by != "station" and station in self._unheard()
        return _NO_LINK if lost else modes.refusal(self._held[station].mode, by)

    def _hold(self, station: str, held: Holding, why: str) -> None:
        self._held[station] = held
        self._timeline.state(f"mode {station}", held.mode, why)
        self._timeline.state(f"hand-back {station}", "asked" if held.offered else "none", why)
        for route in [each for each in self._orders.stored if held.mode == "local" and split(each)[0] == station]:
            self._orders.drop(route, why)

    def _change_mode(self, step: ModeChange) -> str:
        change = modes.change(self._held[step.station], step.by, step.to)
        if isinstance(change, str):
            return change
        if step.to != "local" and step.station in self._unheard():
            return _NO_LINK
        self._hold(step.station, *change)
        return ""

    def _watch(self, station: str, kind: str, *, heard: bool) -> bool:
        """True in the second in which it is given up, and in that in which it is heard again."""
        if heard:
            return self._silent.pop(station, 0) >= SILENCE_S
        self._silent[station] = self._silent.get(station, 0) + 1
        if self._silent[station] != SILENCE_S:
            return False
        words = f"{station or 'the route setter'} has not answered the control centre for {SILENCE_S} s"
        self._timeline.notice("alarm", words)
        self.faults.noticed(kind, station, words)
        return True

    def _watch_link(self, station: str, *, heard: bool) -> None:
        if self._watch(station, "ctc-link", heard=heard):
            self._timeline.state(f"link {station}", "up" if heard else "lost")
            if not heard:
                self._hold(station, modes.without_link(self._held[station]), "its link is lost")

    def _carry_out(self, requests: Requests, now: int) -> None:
        for subject, (state, reason) in requests.shown.items():
            if subject.startswith(("describer ", "hold ")):
                self._timeline.state(subject, state, reason)
        for words in requests.alarms:
            self._timeline.notice("alarm", words)
        commands = list(requests.commands)
        for fault in self.faults.of("setter-nonsense"):
            commands += nonsense(self._scenario.line, self._scenario.seed, now, fault.rate)
        for request in commands:
            station, name = split(request.name)
            if why_not := self._fault_in(request):
                self._timeline.notice("refused", f"{request.verb} {request.name}: {why_not}", SETTER)
            else:
                self.command(station, Command(request.verb, name, request.to), SETTER)

    def _fault_in(self, request: Request) -> str:
        """Nothing that the route setter sends is trusted."""
        place, name = split(request.name)
        station = self._scenario.line.stops[place].station if place in self._held else None
        if station and request.verb == "lever" and name in station.levers and request.to in station.levers[name].sides:
            return ""
        if not station or request.verb not in ("set", "cancel") or name not in station.routes:
            return "there is no such command"
        cancelled = self._orders.signal_of(request.name) in self._orders.cancelled
        return "its signal is out of automatic working" if cancelled and request.name not in self._orders.stored else ""

    def _let_trains_on(self, requests: Requests | None) -> None:
        """Where the route setter has no say, a train comes on as soon as there is room."""
        for name in (name for name, seen in self.feed.trains.items() if not seen.tracks):
            station = self._crews.runs[name].service.calls[0].station
            if requests and name in requests.admitted:
                track, service = split(requests.admitted[name])[1], self._crews.runs[name].service
                self._crews.let_on(name, track if self._crews.yard.is_berth(station, service.heading, track) else "")
            elif self._held[station].mode != "automatic" or name in self._orders.taken_out:
                self._crews.let_on(name)

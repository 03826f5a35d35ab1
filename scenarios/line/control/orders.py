"""The dispatcher's standing orders to the route setter. The centre keeps them, so that they outlive a crash."""

from collections.abc import Mapping

from interlock.line.model import Line
from interlock.line.names import qualified, split
from interlock.traffic.messages import Sighting
from interlock.traffic.picture.network import levers_needed
from scenarios.field.timeline import Timeline
from scenarios.files.commands import Command
from scenarios.line.control.steps import Order


class Orders:
    def __init__(self, line: Line, timeline: Timeline) -> None:
        self.stored: dict[str, bool] = {}  # each route, and whether it has been asked for since
        self.taken_out: set[str] = set()
        self.cancelled: dict[str, str] = {}  # the signals out of automatic working, each with the train it was off for
        self._released: set[str] = set()  # those that come back behind that train
        self._called: set[str] = set()  # those whose train has been seen at their station
        self._line, self._timeline = line, timeline

    def signal_of(self, route: str) -> str:
        station, name = split(route)
        return qualified(station, self._line.stops[station].station.routes[name].signal)

    def calls_for(self, station: str, command: Command) -> bool:
        """It sets a stored route, or turns a lever as one needs it."""
        routes = [name for place, name in map(split, self.stored) if place == station]
        if command.verb == "lever":
            table = self._line.stops[station].station
            return any((command.name, command.to) in levers_needed(table, each) for each in routes)
        return command.verb == "set" and command.name in routes

    def give(self, order: Order) -> str:
        """Returns why it is refused, if so."""
        name = order.name
        if order.verb in ("take-out", "put-back"):
            if (name in self.taken_out) == (order.verb == "take-out"):
                return f"it is {'out of' if name in self.taken_out else 'in'} automatic working already"
            self.taken_out ^= {name}
            self._timeline.state(f"train-mode {name}", "manual" if name in self.taken_out else "automatic")
        elif order.verb == "store":
            signal = self.signal_of(name)
            for other in [each for each in self.stored if each != name and self.signal_of(each) == signal]:
                self.drop(other, f"route {name} is stored in its place")
            self.stored[name] = False
            self._timeline.state(f"stored {name}", "stored")
        elif order.verb == "unstore":
            if name not in self.stored:
                return "it is not stored"
            self.drop(name, "the dispatcher dropped it")
        elif name not in self.cancelled:
            return "it is in automatic working already"
        elif self.cancelled[name]:
            self._released.add(name)
            self._timeline.state(f"signal-mode {name}", "next-train", f"it is set by hand for {self.cancelled[name]}")
        else:
            self._restore(name)
        return ""

    def drop(self, route: str, why: str) -> None:
        del self.stored[route]
        self._timeline.state(f"stored {route}", "no", why)

    def cancel(self, route: str, trains: Mapping[str, Sighting]) -> None:
        signal = self.signal_of(route)
        window = self._timeline.states.get(f"describer {signal}", "")
        coming = window[1:-1] if window[1:-1] in trains else ""
        train = next((name for name, seen in trains.items() if seen.signal == signal), coming)
        self.cancelled[signal] = train or self.cancelled.get(signal, "")
        self._released.discard(signal)
        self._timeline.state(f"signal-mode {signal}", "manual", "the dispatcher cancelled it")

    def follow(self, trains: Mapping[str, Sighting]) -> None:
        """Forgets each train that has passed its cancelled signal, or has left that station by another."""
        for signal, name in list(self.cancelled.items()):
            seen = trains.get(name)
            there = seen and any(split(track)[0] == split(signal)[0] for track in seen.tracks)
            if not seen or seen.passed == signal or (signal in self._called and not there):
                self.cancelled[signal] = ""
                self._called.discard(signal)
                if signal in self._released:
                    self._restore(signal)
            elif there:
                self._called.add(signal)

    def _restore(self, signal: str) -> None:
        del self.cancelled[signal]
        self._released.discard(signal)
        self._timeline.state(f"signal-mode {signal}", "automatic")

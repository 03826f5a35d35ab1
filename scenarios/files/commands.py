"""The operator's commands, and how a step gives each."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from interlock.errors import quoted, unknown
from interlock.readers.yaml_tree import Node
from interlock.station.bars import BAR_KINDS
from interlock.station.layout import LEGS
from interlock.station.model import OFF, Station

ROUTE_VERBS: Mapping[str, str] = {
    "set": "set route {}",
    "cancel": "cancel route {}",
    "fleet": "fleet route {}",
    "unfleet": "end the fleeting of route {}",
    "maintenance": "set route {} for a maintenance vehicle",
}
BAR_VERBS: Mapping[str, tuple[tuple[str, ...], str]] = {
    "block": (("line",), "block {}"),
    "unblock": (("line",), "unblock {}"),
    "out-of-use": (("signal-use", "points-use"), "take {} out of use"),
    "in-use": (("signal-use", "points-use"), "put {} back in use"),
    "release": (("area", "electric-lock"), "release {}"),
    "restore": (("area", "electric-lock"), "restore {}"),
    "insert-key": (("key",), "put in {}"),
    "remove-key": (("key",), "take out {}"),
}
"""The kinds of bar that each verb works, and its words."""
LIFTING = ("unblock", "in-use", "restore", "remove-key", "unfleet")
VERBS = (*ROUTE_VERBS, "points", "lever", *BAR_VERBS)


@dataclass(frozen=True)
class Command:
    verb: str
    name: str
    to: str = ""  # a position, or the kind of bar

    def __str__(self) -> str:
        if self.verb in BAR_VERBS:
            return BAR_VERBS[self.verb][1].format(f"{BAR_KINDS[self.to].thing} {self.name}")
        if self.verb in ROUTE_VERBS:
            return ROUTE_VERBS[self.verb].format(self.name)
        return (
            f"throw points {self.name} {self.to}" if self.verb == "points" else f"move lever {self.name} to {self.to}"
        )


def read_command(node: Node, verb: str, station: Station) -> Command:
    keys = node.keys(["at", verb, *(["to"] if verb in ("points", "lever") else [])])
    if verb == "points":
        return Command(verb, keys[verb].choice("points", station.points), keys["to"].choice("position", LEGS))
    if verb == "lever":
        lever = keys[verb].choice("lever", station.levers)
        return Command(verb, lever, keys["to"].choice("position", station.levers[lever].sides))
    if verb in BAR_VERBS:
        return _bar(keys[verb], verb, station)
    if verb in ("set", "cancel") and (lever_command := _lever_by_position(keys[verb].text(), verb, station)):
        return lever_command
    route = station.routes[keys[verb].choice("route", station.routes)]
    if verb in ("fleet", "unfleet") and not route.is_main:
        raise keys[verb].error(f"{route.name} is a {route.kind} route, which is never fleeted. Use 'set'.")
    return Command(verb, route.name)


def named(node: Node, what: str, known: Collection[str]) -> str:
    """A neighbour's equipment may be written in its brackets, which YAML reads as a list."""
    if isinstance(node.value, list) and len(node.value) == 1:
        node = Node(node.place, f"[{node.value[0].text()}]")
    text = node.text()
    return text[1:-1] if text not in known and text[:1] == "[" and text[1:-1] in known else node.choice(what, known)


def _lever_by_position(name: str, verb: str, station: Station) -> Command | None:
    """A table names a lever's position as it does a route, so `set: 14R` moves it."""
    for lever in station.levers.values() if name not in station.routes else ():
        for side in lever.sides:
            if side != OFF and name == lever.name + side.removeprefix("on"):
                return Command("lever", lever.name, side if verb == "set" else lever.other(side))
    return None


def _bar(node: Node, verb: str, station: Station) -> Command:
    kinds = BAR_VERBS[verb][0]
    if kinds == ("line",):
        return Command(verb, named(node, "track", station.tracks), "line")
    thing, _, name = node.text().rpartition(" ")
    bars = [key for key in station.bars if key[0] in kinds and thing in ("", BAR_KINDS[key[0]].thing.split()[-1])]
    found = [kind for kind, each in bars if each == name]
    things = [BAR_KINDS[kind].thing.split()[-1] for kind in kinds]
    if not found:
        what = {"area": "area or hand points", "key": "entry with a block"}.get(kinds[0], "signal or points")
        raise node.error(unknown(what, node.text(), [each for _, each in bars]))
    if len(found) > 1:
        raise node.error(f"two things are named {quoted(name)}. Write '{things[0]} {name}' or '{things[1]} {name}'.")
    return Command(verb, name, found[0])

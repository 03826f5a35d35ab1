"""The control centre's steps, and its subjects."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from interlock.line.model import Line
from interlock.line.names import qualified, split
from interlock.readers.yaml_tree import Node
from interlock.traffic.modes import MODES, OPERATORS
from interlock.traffic.rules.describer import EMPTY, all_windows
from interlock.traffic.rules.holds import HOLDS
from scenarios.line.catalogue import CONTROL_FAULTS
from scenarios.line.scenario import ControlStep

ORDERS: Mapping[str, str] = {
    "store": "store route {}",
    "unstore": "drop the stored route {}",
    "release-signal": "release signal {} to automatic working",
    "take-out": "take train {} out of automatic working",
    "put-back": "put train {} back in automatic working",
}
VERBS = ("mode", *ORDERS)
AT_REST: Mapping[str, str] = {
    "describer": EMPTY,
    "hold": "none",
    "stored": "no",
    "signal-mode": "automatic",
    "train-mode": "automatic",
}
"""There are many subjects of these kinds, so each is reported only from its first change."""
_NONSENSE_RATE = 0.5


@dataclass(frozen=True)
class ModeChange(ControlStep):
    station: str
    to: str
    by: str

    def __str__(self) -> str:
        return f"switch {self.station} to {self.to}"


@dataclass(frozen=True)
class Order(ControlStep):
    """The dispatcher's, to the route setter."""

    verb: str
    name: str

    def __str__(self) -> str:
        return ORDERS[self.verb].format(self.name)


@dataclass(frozen=True)
class ControlFault(ControlStep):
    kind: str
    station: str = ""
    cycles: int | None = None  # how long it lasts, if not until repaired
    rate: float = 0.0

    @property
    def where(self) -> str:
        return f"the link to {self.station}" if self.station else "the route setter"

    def __str__(self) -> str:
        return f"{self.kind}: {self.where}"


@dataclass(frozen=True)
class ControlRepair(ControlStep):
    station: str  # whose link. Empty for the route setter


def read_control_step(
    node: Node, line: Line, trains: Collection[str], cycles: Callable[[Node], int]
) -> ControlStep | None:
    """None if it is not the control centre's. It is asked before any other reader."""
    keys = node.entries()
    if "fault" in keys:
        return _fault(node, line, cycles) if keys["fault"].text() in CONTROL_FAULTS else None
    if "repair" in keys and keys["repair"].value == "setter":
        node.keys(["at", "repair"])
        return ControlRepair("")
    if "repair" in keys and keys["repair"].value == "ctc-link":
        return ControlRepair(node.keys(["at", "repair", "station"])["station"].choice("station", line.stops))
    if "mode" in keys:
        if keys["mode"].text() in MODES and keys["mode"].text() not in line.stops:
            raise keys["mode"].error(f"name the station here, as 'mode: {next(iter(line.stops))}, to: manual'.")
        keys = node.keys(["at", "mode", "to"], ["by"])
        to = keys["to"].choice("mode", MODES)
        by = keys["by"].choice("operator", OPERATORS) if "by" in keys else "station" if to == "local" else "dispatcher"
        return ModeChange(keys["mode"].choice("station", line.stops), to, by)
    verb = next((each for each in ORDERS if each in keys), None)
    if verb in ("take-out", "put-back"):
        return Order(verb, node.keys(["at", verb])[verb].choice("train", trains))
    return Order(verb, _equipment(node, verb, line)) if verb else None


def _equipment(node: Node, verb: str, line: Line) -> str:
    keys = node.keys(["at", verb], ["station"])
    what, known = ("main signal", _signals(line)) if verb == "release-signal" else ("main route", _routes(line))
    name = keys[verb].text()
    if "station" in keys and split(name)[0] != (station := keys["station"].choice("station", line.stops)):
        name = qualified(station, name)
    return Node(keys[verb].place, name).choice(what, known)


def _fault(node: Node, line: Line, cycles: Callable[[Node], int]) -> ControlFault:
    kind = node.entries()["fault"].text()
    keys = node.keys(["at", "fault", *CONTROL_FAULTS[kind].required], [*CONTROL_FAULTS[kind].optional, "for"])
    if "for" in keys and not cycles(keys["for"]):
        raise keys["for"].error("this must be more than 0 s. Or leave it out.")
    return ControlFault(
        kind,
        keys["station"].choice("station", line.stops) if "station" in keys else "",
        cycles(keys["for"]) if "for" in keys else None,
        float(keys["rate"].number(0, 20)) if "rate" in keys else _NONSENSE_RATE,
    )


def _routes(line: Line) -> dict[str, str]:
    """The main ones, each with its signal."""
    return {
        qualified(name, route.name): qualified(name, route.signal)
        for name, stop in line.stops.items()
        for route in stop.station.routes.values()
        if route.is_main
    }


def _signals(line: Line) -> dict[str, None]:
    return dict.fromkeys(_routes(line).values())


@dataclass(frozen=True)
class _Descriptions(Collection[str]):
    """What a describer's window can show."""

    trains: Collection[str]

    def __contains__(self, text: object) -> bool:
        whole = str(text).removeprefix("(").removesuffix(")")
        return text == EMPTY or whole in self.trains or all(each in self.trains for each in str(text).split(" "))

    def __iter__(self) -> Iterator[str]:
        return iter((EMPTY, *self.trains))

    def __len__(self) -> int:
        return len(self.trains) + 1


def control_subjects(line: Line, trains: Collection[str]) -> Mapping[str, Collection[str]]:
    kinds: list[tuple[str, Collection[str], Collection[str]]] = [
        ("mode", line.stops, MODES),
        ("hand-back", line.stops, ("none", "asked")),
        ("link", line.stops, ("up", "lost")),
        ("stored", _routes(line), ("no", "stored")),
        ("signal-mode", _signals(line), ("automatic", "manual", "next-train")),
        ("train-mode", trains, ("automatic", "manual")),
        ("hold", trains, HOLDS),
        ("describer", all_windows(line), _Descriptions(trains)),
    ]
    found = {f"{kind} {name}": states for kind, names, states in kinds for name in names}
    return found | {"setter": ("running", "stopped")}

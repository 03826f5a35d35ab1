"""A fault step, from its YAML."""

from collections.abc import Collection, Mapping, Sequence

from channels.vital.architecture import Architecture
from channels.wire.frame import KINDS
from channels.wire.nodes import NAMES
from interlock.logic.program import Program
from interlock.readers.yaml_tree import Node
from interlock.station.lamps import lamps_of
from interlock.station.model import Station
from scenarios.faults.fault import CATALOGUE, Fault
from scenarios.faults.links import links_under
from scenarios.files.commands import named


def read_fault(node: Node, number: int, cycles: int | None, program: Program, architecture: Architecture) -> Fault:
    kind = node.entries()["fault"].choice("fault", CATALOGUE)
    keys = node.keys(["at", "fault", *CATALOGUE[kind].required], [*CATALOGUE[kind].optional, "for"])

    def end(key: str) -> int | None:
        return NAMES.index(channel_name(keys[key], architecture, also=["field"])) if key in keys else None

    fault = Fault(
        number,
        kind,
        cycles,
        channels=_channels(keys["channel"], architecture) if "channel" in keys else 0,
        relay=keys["relay"].choice("relay", program.map.bits) if "relay" in keys else "",
        value=keys["value"].whole(0, 1) if "value" in keys else 0,
        source=end("from"),
        target=end("to"),
        rate=float(keys["rate"].number(0, 1)) if "rate" in keys else 1.0,
        frame=KINDS.index(keys["frame"].choice("kind of frame", KINDS)) if "frame" in keys else None,
    )
    if fault.group == "field":
        return _in_the_field(fault, keys, program.station, architecture)
    if fault.group == "link" and not any(links_under(fault, architecture.size)):
        raise node.error(f"no such frame ever goes that way under {architecture.name}. Check 'from', 'to' and 'frame'.")
    return fault


def _in_the_field(fault: Fault, keys: Mapping[str, Node], station: Station, architecture: Architecture) -> Fault:
    for what, known in equipment(station).items():
        if what in keys:
            name = named(keys[what], what, known)
            lamp = keys["lamp"].choice(f"lamp of signal {name}:", lamps_of(station, name)) if "lamp" in keys else ""
            return fault._replace(equipment=f"{what} {name}", lamp=lamp)
    return fault._replace(channels=architecture.everyone)


def equipment(station: Station) -> Mapping[str, Collection[str]]:
    return {"points": station.points, "track": station.tracks, "signal": station.signals}


def channel_name(node: Node, architecture: Architecture, also: Sequence[str] = ()) -> str:
    name = node.text()
    if name in NAMES[architecture.size : -1]:
        has = ", ".join(architecture.channels)
        raise node.error(f"{architecture.name} has no channel {name}, only {has}. Change this or the architecture.")
    return node.choice("channel", [*architecture.channels, *also])


def _channels(node: Node, architecture: Architecture) -> int:
    names = {channel_name(each, architecture) for each in (node.value if isinstance(node.value, list) else [node])}
    if not names:
        raise node.error("the list of channels is empty. Name at least one.")
    return sum(1 << NAMES.index(name) for name in names)

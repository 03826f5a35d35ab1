"""A fault step, from its YAML."""

import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence

from channels.vital.architecture import Architecture
from channels.wire.frame import KINDS
from channels.wire.nodes import FIELD, NAMES, listed
from interlock.errors import unknown
from interlock.logic.circuit import Relay, contacts
from interlock.logic.program import Program
from interlock.logic.relays import sample
from interlock.readers.yaml_tree import Node
from interlock.station.lamps import lamps_of
from interlock.station.model import Station
from scenarios.faults.catalogue import CATALOGUE, NETWORKS, why_not
from scenarios.faults.equations import usual_contact
from scenarios.faults.fault import Fault
from scenarios.faults.links import links_under
from scenarios.files.commands import named

MAX_LATE_CYCLES = 1000


class FaultReader:
    def __init__(
        self, program: Program, architecture: Architecture, seed: int, networks: int, cycles: Callable[[Node], int]
    ) -> None:
        self._program, self._architecture, self._seed, self._networks = program, architecture, seed, networks
        self._cycles = cycles

    def read(self, node: Node, number: int) -> Fault:
        architecture, kind = self._architecture, node.entries()["fault"].choice("fault", CATALOGUE)
        keys = node.keys(["at", "fault", *CATALOGUE[kind].required], [*CATALOGUE[kind].optional, "for"])
        if reason := why_not(kind, architecture):
            raise node.error(f"{reason}, so it cannot have the fault {kind}. Change this or the architecture.")

        def end(key: str) -> int | None:
            return NAMES.index(channel_name(keys[key], architecture, also=["field"])) if key in keys else None

        fault = Fault(
            number,
            kind,
            self._span(keys["for"], 10**9) if "for" in keys else None,
            channels=self._channels(keys["channel"]) if "channel" in keys else 0,
            relay=self._relay(keys["relay"], kind) if "relay" in keys else "",
            value=keys["value"].whole(0, 1) if "value" in keys else None,
            source=end("from"),
            target=end("to"),
            rate=float(keys["rate"].number(0, 1)) if "rate" in keys else 1.0,
            frame=KINDS.index(keys["frame"].choice("kind of frame", KINDS)) if "frame" in keys else None,
            factor=float(keys["factor"].number(0, 1000)) if "factor" in keys else 1.0,
            late=self._span(keys["by"], MAX_LATE_CYCLES) if "by" in keys else 1,
            groups=self._groups(keys["groups"]) if "groups" in keys else (),
            network=keys["network"].choice("network", NETWORKS) if "network" in keys else "",
        )
        if fault.group == "link" and not any(links_under(fault, architecture.size)):
            raise node.error(
                f"no such frame ever goes that way under {architecture.name}. Check 'from', 'to' and 'frame'."
            )
        if fault.network and self._networks == 1:
            raise keys["network"].error("this run has only one network. Add 'networks: 2', or leave this key out.")
        if kind == "voter-frozen" and fault.channels and not architecture.dual:
            raise keys["channel"].error(f"{architecture.name} has only one voter. Leave this key out.")
        if CATALOGUE[kind].relays == "equations":
            return self._in_an_equation(fault, keys)
        return self._in_the_field(fault, keys) if fault.group == "field" else fault

    def _span(self, node: Node, most: int) -> int:
        cycles = self._cycles(node)
        if not 0 < cycles <= most:
            raise node.error(f"this must be more than 0 s, and at most the limit of {most:,} cycles. Or leave it out.")
        return cycles

    def _relay(self, node: Node, kind: str) -> str:
        program, name = self._program, node.choice("relay", self._program.map.bits)
        if (among := CATALOGUE[kind].relays) == "inputs":
            raw = sample(Relay(name)).name
            what, known, name = "input", program.circuit.inputs, raw if raw in program.map.bits else name
        elif among == "outputs":
            what, known = "output", program.circuit.outputs
        elif among == "equations":
            what, known = "relay with an equation", [each for each in program.order if self._contacts(each, first=True)]
        else:
            return name
        if name not in known:
            raise node.error(f"{kind} needs another kind of relay: {unknown(what, name, known)}")
        return name

    def _contacts(self, relay: str, *, first: bool = False) -> list[str]:
        found = contacts(self._program.circuit.equations[self._program.order[relay]].expr)
        return [name for name in [next(found, "")] if name] if first else list(dict.fromkeys(found))

    def _in_an_equation(self, fault: Fault, keys: Mapping[str, Node]) -> Fault:
        """With no relay named, the seed chooses where the data is damaged."""
        program, relay = self._program, fault.relay
        if not relay:
            relays = [each for each in program.order if self._contacts(each, first=True)]
            dice = hashlib.blake2b(f"{self._seed}/{fault.number}".encode(), digest_size=8).digest()
            relay = relays[int.from_bytes(dice) % len(relays)]
        if "contact" in keys:
            return fault._replace(contact=keys["contact"].choice(f"contact of {relay}:", self._contacts(relay)))
        return fault._replace(relay=relay, contact=usual_contact(program.circuit.equations[program.order[relay]].expr))

    def _in_the_field(self, fault: Fault, keys: Mapping[str, Node]) -> Fault:
        station = self._program.station
        for what, known in equipment(station).items():
            if what in keys:
                name = named(keys[what], what, known)
                lamp = keys["lamp"].choice(f"lamp of signal {name}:", lamps_of(station, name)) if "lamp" in keys else ""
                return fault._replace(equipment=f"{what} {name}", lamp=lamp)
        return fault._replace(channels=self._architecture.everyone)

    def _channels(self, node: Node, also: Sequence[str] = ()) -> int:
        given = node.value if isinstance(node.value, list) else [node]
        names = {channel_name(each, self._architecture, also) for each in given}
        if not names:
            raise node.error("the list of channels is empty. Name at least one.")
        return sum(1 << NAMES.index(name) for name in names)

    def _groups(self, node: Node) -> tuple[int, ...]:
        """The channels that no group names make one more. The field, unless it is named, still reaches them all."""
        groups, seen = [], 0
        for group in (self._channels(each, [NAMES[FIELD]]) for each in node.items()):
            if group & seen:
                raise node.error(f"{listed(group & seen)} is in two groups. Keep one.")
            groups.append(group)
            seen |= group
        groups += filter(None, [self._architecture.everyone & ~seen])
        if len(groups) < 2:
            raise node.error("a partition needs at least two groups, as [[A, B], [C, D]].")
        return tuple(groups)


def equipment(station: Station) -> Mapping[str, Collection[str]]:
    return {"points": station.points, "track": station.tracks, "signal": station.signals}


def channel_name(node: Node, architecture: Architecture, also: Sequence[str] = ()) -> str:
    name = node.text()
    if name in NAMES[architecture.size : -1]:
        has = ", ".join(architecture.channels)
        raise node.error(f"{architecture.name} has no channel {name}, only {has}. Change this or the architecture.")
    return node.choice("channel", [*architecture.channels, *also])

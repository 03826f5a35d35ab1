"""One fault as a scenario orders it."""

from typing import NamedTuple

from channels.wire.frame import KINDS
from channels.wire.nodes import EACH, listed
from scenarios.faults.catalogue import CATALOGUE, Trait


class Fault(NamedTuple):
    number: int
    kind: str
    cycles: int | None = None  # how long it lasts, if not until repaired
    channels: int = 0
    relay: str = ""
    value: int | None = None
    source: int | None = None  # None for any
    target: int | None = None
    rate: float = 1.0
    frame: int | None = None
    equipment: str = ""  # as a subject: "points 21"
    lamp: str = ""
    factor: float = 1.0
    late: int = 1  # in cycles
    groups: tuple[int, ...] = ()
    contact: str = ""
    network: str = ""
    since: int = 0  # the cycle in which it was injected

    @property
    def group(self) -> str:
        return CATALOGUE[self.kind].group

    def has(self, trait: Trait) -> bool:
        return trait in CATALOGUE[self.kind].traits

    @property
    def where(self) -> str:
        relay = f"relay {self.relay}{'' if self.value is None else f' = {self.value}'}" if self.relay else ""
        match self.group:
            case "field":
                return f"{self.equipment or 'the station'}{f', {self.lamp} lamp' if self.lamp else ''}"
            case "network" if self.groups:
                return " | ".join(map(listed, self.groups))
            case "network":
                return f"the broker{f' of network {self.network}' if self.network else ''}"
            case "link":
                source, target = (
                    "any node" if node is None else listed(1 << node) for node in (self.source, self.target)
                )
                frames = "frames" if self.frame is None else f"{KINDS[self.frame]} frames"
                return f"{f'{self.rate * 100:g}% of ' if self.rate < 1 else ''}{frames} from {source} to {target}"
            case "output":
                return relay or (f"the system of {listed(self.channels)}" if self.channels else "the output stage")
            case "common":
                return f"{relay} loses {self.contact}"
        channels = f"channel{'s' * (len(EACH[self.channels]) > 1)} {listed(self.channels)}"
        return ", ".join(filter(None, [channels, relay, f"× {self.factor:g}" if self.kind == "clock-drift" else ""]))

    def __str__(self) -> str:
        return f"{self.kind}: {self.where}"


class Orders(NamedTuple):
    """All that a channel's rig needs to know of the scenario."""

    seed: int
    faults: tuple[Fault, ...]  # those at work
    starts: tuple[int, ...]  # for each channel, how often it has been started again

    def struck(self, what: str) -> int:
        """The channels that have a fault of this kind, or with this trait."""
        mask = 0
        for fault in self.faults:
            mask |= fault.channels if what == fault.kind or what in CATALOGUE[fault.kind].traits else 0
        return mask

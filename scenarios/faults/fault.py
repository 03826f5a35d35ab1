"""The catalogue of faults, and one fault as a scenario orders it."""

from collections.abc import Mapping
from typing import NamedTuple

from channels.wire.frame import KINDS
from channels.wire.nodes import EACH, listed


class FaultKind(NamedTuple):
    group: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    summary: str


_LINK_KEYS = ("from", "to", "rate", "frame")

CATALOGUE: Mapping[str, FaultKind] = {
    "crash": FaultKind("channel", ("channel",), (), "The channel dies. In a live run its process gets SIGKILL."),
    "hang": FaultKind("channel", ("channel",), (), "It stands still, and wakes with old state when the fault ends."),
    "bit-flip": FaultKind("channel", ("channel", "relay"), (), "One relay is inverted once, after the logic has run."),
    "stuck-bit": FaultKind("channel", ("channel", "relay", "value"), (), "One relay always reads 0, or always 1."),
    "drop": FaultKind("link", (), _LINK_KEYS, "Frames are lost, in one direction of a link."),
    "corrupt": FaultKind("link", (), _LINK_KEYS, "One byte of each frame is damaged, in one direction of a link."),
    "broker-crash": FaultKind("network", (), (), "No frame gets through. The embedded broker gets SIGKILL."),
    "points-jam": FaultKind("field", ("points",), (), "The points stall in mid-throw, and can only go back."),
    "lost-detection": FaultKind("field", ("points",), (), "The points lie as they do, and are detected neither way."),
    "shunt-loss": FaultKind("field", ("track",), (), "A train on the track goes unseen."),
    "false-occupancy": FaultKind("field", ("track",), (), "The track reads occupied."),
    "lamp-out": FaultKind("field", ("signal",), ("lamp",), "One lamp of a signal fails, or all of them."),
    "power-cut": FaultKind(
        "field", (), ("signal",), "The station loses power, and cold starts after. Or one signal does."
    ),
}
KILLING = ("crash", "power-cut")
SILENCING = (*KILLING, "hang")


class Fault(NamedTuple):
    number: int
    kind: str
    cycles: int | None = None  # how long it lasts, if not until repaired
    channels: int = 0
    relay: str = ""
    value: int = 0
    source: int | None = None  # None for any
    target: int | None = None
    rate: float = 1.0
    frame: int | None = None
    equipment: str = ""  # as a subject: "points 21"
    lamp: str = ""

    @property
    def group(self) -> str:
        return CATALOGUE[self.kind].group

    @property
    def where(self) -> str:
        if self.group == "field":
            return f"{self.equipment or 'the station'}{f', {self.lamp} lamp' if self.lamp else ''}"
        if self.group == "network":
            return "the broker"
        if self.group == "link":
            source, target = ("any node" if node is None else listed(1 << node) for node in (self.source, self.target))
            frames = "frames" if self.frame is None else f"{KINDS[self.frame]} frames"
            return f"{f'{self.rate * 100:g}% of ' if self.rate < 1 else ''}{frames} from {source} to {target}"
        channels = f"channel{'s' * (len(EACH[self.channels]) > 1)} {listed(self.channels)}"
        relay = f", relay {self.relay}{f' = {self.value}' if self.kind == 'stuck-bit' else ''}" if self.relay else ""
        return channels + relay

    def __str__(self) -> str:
        return f"{self.kind}: {self.where}"


class Orders(NamedTuple):
    """All that a channel's rig needs to know of the scenario."""

    seed: int
    faults: tuple[Fault, ...]  # those at work
    starts: tuple[int, ...]  # for each channel, how often it has been started again

    def struck(self, *kinds: str) -> int:
        """The channels that have a fault of one of these kinds."""
        mask = 0
        for fault in self.faults:
            mask |= fault.channels if fault.kind in kinds else 0
        return mask

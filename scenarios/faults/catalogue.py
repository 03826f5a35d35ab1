"""Every kind of fault: its class, its keys, and what it does."""

from collections.abc import Mapping
from typing import NamedTuple

from channels.vital.architecture import Architecture


class FaultKind(NamedTuple):
    group: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    summary: str


def _channel(summary: str, *keys: str, optional: tuple[str, ...] = ()) -> FaultKind:
    return FaultKind("channel", ("channel", *keys), optional, summary)


def _link(summary: str, *keys: str) -> FaultKind:
    return FaultKind("link", (), ("from", "to", "rate", "frame", *keys), summary)


CATALOGUE: Mapping[str, FaultKind] = {
    "crash": _channel("The channel dies. In a live run its process gets SIGKILL."),
    "hang": _channel("It stands still, and wakes with old state when the fault ends."),
    "bit-flip": _channel("One relay is inverted once, after the logic has run.", "relay"),
    "stuck-bit": _channel("One relay always reads 0, or always 1.", "relay", "value"),
    "wrong-data": _channel(
        "Its station data is damaged: one contact of one equation is inverted.", optional=("relay",)
    ),
    "clock-drift": _channel("Its own clock runs fast or slow, by a factor.", "factor"),
    "skip-step": _channel("It leaves out the step of its cycle that takes in the peers' inputs."),
    "babble": _channel("It floods the bus."),
    "two-faced": _channel("It sends each peer different, well-formed frames."),
    "drop": _link("Frames are lost, in one direction of a link."),
    "corrupt": _link("One byte of each frame is damaged."),
    "delay": _link("Frames come late: by one cycle, or 'by' so many seconds.", "by"),
    "repeat": _link("Frames come twice."),
    "reorder": _link("A frame is overtaken by the next."),
    "insert": _link("A well-formed frame from a node that does not exist comes as well."),
    "masquerade": _link("A stranger's frame, in the sender's name and with every bit on, comes first."),
    "input-stuck": FaultKind("input", ("channel", "relay", "value"), (), "One input of one channel always reads so."),
    "input-chatter": FaultKind(
        "input", ("channel", "relay"), ("value",), "In every other cycle it reads so, or else the wrong way."
    ),
    "output-stuck": FaultKind("output", ("relay", "value"), (), "One output's driver stays on, or off."),
    "voter-frozen": FaultKind(
        "output", (), ("channel",), "The voter repeats its last result. In 2x2oo2 'channel' picks one system's."
    ),
    "changeover-stuck": FaultKind("output", (), (), "The changeover relay of 2x2oo2 no longer moves."),
    "broker-crash": FaultKind(
        "network", (), ("network",), "No frame gets through, or none on network L or R. An embedded broker is killed."
    ),
    "partition": FaultKind("network", ("groups",), (), "The links between groups of channels are cut, both ways."),
    "logic-bug": FaultKind("common", ("relay",), ("contact",), "Every copy of a relay's equation loses a condition."),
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
NETWORKS = ("L", "R")


def why_not(kind: str, architecture: Architecture) -> str:
    """Why an architecture cannot have a kind of fault, if it cannot."""
    if kind in ("two-faced", "partition") and architecture.size == 1:
        return f"{architecture.name} has only one channel"
    if kind == "changeover-stuck" and not architecture.dual:
        return f"{architecture.name} has no changeover relay"
    return ""
